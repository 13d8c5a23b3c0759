import { readFileSync, writeFileSync } from 'node:fs';
import { codeOf, ExitStatus, fileProblem, InputError } from '../common/errors.ts';
import { print, printJson } from './output.ts';

const STARTER = new URL('../topologies/examples/starter.yaml', import.meta.url);

/** `batonnet init`: writes a topology to start from. */
export function init(file: string, { force, json }: { force?: boolean; json?: boolean }): number {
  try {
    writeFileSync(file, readFileSync(STARTER), { flag: force ? 'w' : 'wx' });
  } catch (error) {
    if (codeOf(error) === 'EEXIST')
      throw new InputError(`${file} already exists. Give another name, or add --force to replace it.`);
    throw new InputError(`Cannot write ${file}: ${fileProblem(error)}.`);
  }
  if (json) printJson({ file });
  else print(`Wrote ${file}. Edit it, then give it to the command "run".`);
  return ExitStatus.done;
}

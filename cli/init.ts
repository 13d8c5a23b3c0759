import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { codeOf, ExitStatus, fileProblem, InputError } from '../common/errors.ts';
import { print, printJson } from './parts/output.ts';
import { alreadyExists } from './parts/write-file.ts';

const STARTER = new URL('../topologies/examples/starter.yaml', import.meta.url);
const SCHEMA = new URL('../topology.schema.json', import.meta.url);

/** `batonnet init`: writes a topology to start from. */
export function init(file: string, { force, json }: { force?: boolean; json?: boolean }): number {
  const text = `# yaml-language-server: $schema=${schemaFor(file)}\n${readFileSync(STARTER, 'utf8')}`;
  try {
    writeFileSync(file, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw alreadyExists(file);
    throw new InputError(`Cannot write ${file}: ${fileProblem(error)}.`);
  }
  if (json) printJson({ file });
  else print(`Wrote ${file}. Edit it, then give it to the command "run".`);
  return ExitStatus.done;
}

/** A relative path holds wherever the project is moved, but only if Batonnet moves with it. */
function schemaFor(file: string): string {
  const path = relative(dirname(file), fileURLToPath(SCHEMA));
  return /^\.\.|[^\w./-]/.test(path) ? SCHEMA.href : `./${path}`;
}

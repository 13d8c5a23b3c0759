import { readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BatonnetError, ExitStatus } from '../common/errors.ts';
import { writeNew, writeWhole } from '../reports/folder/write.ts';
import { print, printJson } from './parts/output.ts';
import { alreadyExists, cannotWriteFile } from './parts/write-file.ts';

const STARTER = new URL('../topologies/examples/starter.yaml', import.meta.url);
const SCHEMA = new URL('../topology.schema.json', import.meta.url);

/** `batonnet init`: writes a topology to start from. */
export function init(file: string, { force, json }: { force?: boolean; json?: boolean }): number {
  const text = `# yaml-language-server: $schema=${schemaFor(file)}\n${readFileSync(STARTER, 'utf8')}`;
  try {
    if (!writeNew(file, text)) {
      if (!force) throw alreadyExists(file);
      // A device has nothing to lose, and must not be replaced by a file.
      if (statSync(file, { throwIfNoEntry: false })?.isFile()) writeWhole(realpathSync(file), text);
      else writeFileSync(file, text);
    }
  } catch (error) {
    throw error instanceof BatonnetError ? error : cannotWriteFile(file, error);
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

import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../common/errors.ts';
import { readBytes } from '../topologies/loader/source.ts';
import { readArtifact, setArtifact } from './folder/artifact.ts';
import { RESULTS_FILE } from './folder/out-folder.ts';
import type { Results } from './results.ts';
import { damagesOfRun } from './stored/check.ts';
import { checkFormat, refuseDamaged, RESTORE } from './stored/damage.ts';

/** Reads saved results. `path` is a run's folder, or its results.json under any name. */
export function readResults(path: string): Results {
  const { data, file } = readSaved(path);
  if (isReproduction(data))
    throw new InputError(
      `${file} holds a paper's reproduction, not one run. Draw it with "report", by itself.`,
    );
  return runIn(data, file);
}

/** By either of two fields that a run lacks, so that one which has lost the other is not taken for a run. */
export function isReproduction(data: unknown): data is object {
  return ['paper', 'parts'].some((field) => Object.hasOwn(Object(data), field));
}

/** A run's results, with the files that are stored beside them. */
export function runIn(data: unknown, file: string): Results {
  const results = checkResults(data, file);
  setArtifact(results, readArtifact(results, dirname(file)));
  return results;
}

/** What a folder's results.json holds, not yet checked. */
export function readSaved(path: string): { data: unknown; file: string } {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, RESULTS_FILE) : path;
  return { data: parse(file), file };
}

export function checkResults(data: unknown, file: string): Results {
  checkFormat(data, file);
  refuseDamaged(file, damagesOfRun(data));
  return data as Results;
}

function parse(file: string): unknown {
  const bytes = readBytes(file);
  if (bytes.length === 0)
    throw new InputError(`${file} is empty, as it may be after a full disk. Run the experiment again.`);
  // PowerShell saves what "run --json" prints as UTF-16.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new InputError(`${file} is not JSON in UTF-8: ${messageOf(error)}. ${RESTORE}`);
  }
}

import { createWriteStream, existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { onInterrupt } from '../../common/cleanup.ts';
import { type BatonnetError, fileProblem, InputError } from '../../common/errors.ts';
import { draftOf, lackOfRoom } from '../../reports/folder/write.ts';
import { filesMatching } from '../../traces/input/patterns.ts';

/** Not even --force replaces one of the `logs` that the file is made from. */
export function checkOut(path: string, logs: string[], force: boolean | undefined): void {
  if (path === '-') throw new InputError('--out is for a file, not for standard output. Give it a name.');
  if (existsSync(path) && logs.flatMap(filesMatching).some((log) => identityOf(log) === identityOf(path)))
    throw new InputError(`${path} is the log itself, which would be lost. Give --out another name.`);
  if (existsSync(path) && !force) throw alreadyExists(path);
}

export function alreadyExists(path: string): InputError {
  return new InputError(`${path} already exists. Give another name, or add --force to replace it.`);
}

/** Unless there is no room, the name that the user gave is at fault. */
export function cannotWriteFile(path: string, error: unknown): BatonnetError {
  return lackOfRoom(path, error) ?? new InputError(`Cannot write ${path}: ${fileProblem(error)}.`);
}

/** Through a rename, because half a log would read as a whole one. A device or a pipe is written as it is. */
export async function writeFile(content: Readable, path: string, { gzip }: { gzip: boolean }): Promise<void> {
  const isSpecial = existsSync(path) && !statSync(path).isFile();
  // A link stays, and the file that it leads to is replaced.
  const target = existsSync(path) && !isSpecial ? realpathSync(path) : path;
  const draft = isSpecial ? path : draftOf(target);
  const removeDraft = async (): Promise<void> => {
    if (!isSpecial && existsSync(draft)) rmSync(draft);
  };
  const withdraw = onInterrupt(removeDraft);
  try {
    await pipeline([content, ...(gzip ? [createGzip()] : []), createWriteStream(draft)]);
    if (!isSpecial) renameSync(draft, target);
  } catch (error) {
    await removeDraft();
    throw cannotWriteFile(path, error);
  } finally {
    withdraw();
  }
}

function identityOf(path: string): string {
  const { dev, ino } = statSync(path);
  return `${dev} ${ino}`;
}

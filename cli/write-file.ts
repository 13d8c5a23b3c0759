import { createWriteStream, existsSync, lstatSync, renameSync, rmSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { onInterrupt } from '../common/cleanup.ts';
import { fileProblem, InputError } from '../common/errors.ts';

export function refuseIfExists(path: string, force: boolean | undefined): void {
  if (existsSync(path) && !force) throw alreadyExists(path);
}

export function alreadyExists(path: string): InputError {
  return new InputError(`${path} already exists. Give another name, or add --force to replace it.`);
}

/** Through a rename, because half a log would read as a whole one. A device, a pipe or a link is written as it is. */
export async function writeFile(content: Readable, path: string, { gzip }: { gzip: boolean }): Promise<void> {
  const isSpecial = existsSync(path) && !lstatSync(path).isFile();
  const draft = isSpecial ? path : `${path}.partial`;
  const removeDraft = async (): Promise<void> => {
    if (!isSpecial && existsSync(draft)) rmSync(draft);
  };
  const withdraw = onInterrupt(removeDraft);
  try {
    await pipeline([content, ...(gzip ? [createGzip()] : []), createWriteStream(draft)]);
    if (!isSpecial) renameSync(draft, path);
  } catch (error) {
    await removeDraft();
    throw new InputError(`Cannot write ${path}: ${fileProblem(error)}.`);
  } finally {
    withdraw();
  }
}

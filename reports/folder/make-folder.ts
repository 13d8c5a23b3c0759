import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../../common/errors.ts';

/** Makes a folder and those above it, and adds the new ones to `made`. Node's own `recursive` option spins for ever under /proc. */
export function makeFolder(path: string, made: string[] = []): void {
  const parent = dirname(path);
  if (parent !== path && !existsSync(parent)) makeFolder(parent, made);
  try {
    mkdirSync(path);
    made.push(path);
  } catch (error) {
    const isThere = codeOf(error) === 'EEXIST' && statSync(path).isDirectory();
    if (!isThere) throw error;
  }
}

import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../../common/errors.ts';

/** Makes a folder and those above it. Node's own `recursive` option spins for ever under /proc. */
export function makeFolder(path: string): void {
  const parent = dirname(path);
  if (parent !== path && !existsSync(parent)) makeFolder(parent);
  try {
    mkdirSync(path);
  } catch (error) {
    const isThere = codeOf(error) === 'EEXIST' && statSync(path).isDirectory();
    if (!isThere) throw error;
  }
}

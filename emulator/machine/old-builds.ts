import { readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';

/** A build that is out of date may still be in use by a long run, or by another copy or Node. */
const KEEP_MS = 7 * 24 * 3600 * 1000;

/** A removed build that is still wanted is made again. */
export function removeOldBuilds(root: string, names: RegExp): void {
  for (const name of readdirSync(root).filter((name) => names.test(name))) {
    const changedMs = statSync(join(root, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - changedMs > KEEP_MS) rmSync(join(root, name), { recursive: true, force: true });
  }
}

/** A build is as old as its last use. */
export function keepInUse(path: string): string {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // It is another user's.
  }
  return path;
}

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { USER_CACHE_DIR } from '../../emulator/machine/project.ts';
import { archivedLogs } from '../../traces/archive/logs.ts';

export const FETCHED_DIR = join(USER_CACHE_DIR, 'logs');

export function isFetched(name: string, bytes: number): boolean {
  const path = join(FETCHED_DIR, name);
  return existsSync(path) && statSync(path).size === bytes;
}

/** What `workload.trace` takes for a log. Undefined unless all of it has been fetched. */
export function fetchedPathOf(name: string): string | undefined {
  if (!Object.hasOwn(archivedLogs, name)) return undefined;
  const { files, pattern } = archivedLogs[name];
  return Object.entries(files).every(([file, bytes]) => isFetched(file, bytes))
    ? join(FETCHED_DIR, pattern)
    : undefined;
}

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const PROGRAM_FOLDERS = ['/usr/local/sbin', '/usr/sbin', '/usr/bin'];

export interface Executable {
  path: string;
  /** The variables that it needs, to find its libraries. */
  env: Record<string, string>;
}

/** Finds an extra program: one that is installed, or else one that scripts/unpack.js has put in `toolsFolder`. */
export function findExtra(command: string, toolsFolder: string): Executable | undefined {
  const findUnder = (root: string): string | undefined =>
    PROGRAM_FOLDERS.map((folder) => join(root, folder, command)).find(existsSync);
  const installed = findUnder('/');
  if (installed) return { path: installed, env: {} };
  const path = findUnder(join(toolsFolder, command));
  if (path === undefined) return undefined;
  const lib = join(toolsFolder, command, 'usr/lib');
  const libraries = existsSync(lib) ? [lib, ...readdirSync(lib).map((folder) => join(lib, folder))] : [];
  return { path, env: { LD_LIBRARY_PATH: libraries.join(':') } };
}

export function versionOf({ path, env }: Executable, versionFlag: string): string {
  const { stdout, stderr } = spawnSync(path, [versionFlag], { encoding: 'utf8', env });
  return versionIn(`${stdout}${stderr}`);
}

export function versionIn(printed: string): string {
  return /\d+\.\d+\S*/.exec(printed)?.[0] ?? 'unknown';
}

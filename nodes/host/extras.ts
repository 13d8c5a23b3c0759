import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Programs that only some topologies need. Each has a Debian package of its name. */
export type Extra = 'nginx' | 'haproxy';

export interface Found {
  program: string;
  /** What its environment needs. */
  env: Record<string, string>;
}

/** One that is installed, or else one that scripts/unpack.js has put in `toolsFolder`. */
export function findExtra(name: Extra, toolsFolder: string): Found | undefined {
  const folders = ['/usr/local/sbin', '/usr/sbin', '/usr/bin'];
  const installed = folders.map((folder) => join(folder, name)).find(existsSync);
  if (installed) return { program: installed, env: {} };
  const program = join(toolsFolder, name, 'usr/sbin', name);
  if (!existsSync(program)) return undefined;
  const lib = join(toolsFolder, name, 'usr/lib');
  const libraries = existsSync(lib) ? [lib, ...readdirSync(lib).map((folder) => join(lib, folder))] : [];
  return { program, env: { LD_LIBRARY_PATH: libraries.join(':') } };
}

/** Of a program that prints it for `-v`. */
export function versionOf({ program, env }: Found): string {
  const { stdout, stderr } = spawnSync(program, ['-v'], { encoding: 'utf8', env });
  return versionIn(`${stdout}${stderr}`);
}

export function versionIn(printed: string): string {
  return /\d+\.\d+\S*/.exec(printed)?.[0] ?? 'unknown';
}

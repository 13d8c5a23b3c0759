import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { HostError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import { apacheInstall } from '../../nodes/backend/apache-install.ts';
import { notLinuxRemedy } from './remedies.ts';
import { setupCommand } from '../../reports/setup-command.ts';

/**
 * An ordinary user's PATH lacks sbin, where the network tools are. Under npm it starts with packages'
 * programs, and one of those is another `nft`.
 */
export const TOOL_PATH = [
  ...(process.env.PATH ?? '').split(delimiter),
  '/usr/local/sbin',
  '/usr/sbin',
  '/sbin',
]
  .filter((folder) => folder !== '' && !folder.endsWith('node_modules/.bin'))
  .join(delimiter);

/** None of the user's settings, so that none can change a result. */
export const PLAIN_ENVIRONMENT = { PATH: TOOL_PATH, LC_ALL: 'C' };

/** Each program that emulation may need, and its Debian package. */
export const TOOL_PACKAGES = {
  sh: 'dash',
  unshare: 'util-linux',
  nsenter: 'util-linux',
  mount: 'mount',
  ip: 'iproute2',
  tc: 'iproute2',
  nft: 'nftables',
  apache2: 'apache2-bin',
  cc: 'build-essential',
};
export type Tool = keyof typeof TOOL_PACKAGES;

export function requireLinux(): void {
  if (process.platform !== 'linux') {
    throw new HostError(`Emulation needs Linux. ${notLinuxRemedy()}`);
  }
  if (process.arch !== 'x64' && process.arch !== 'arm64') {
    throw new HostError(`Emulation needs an x86-64 or arm64 processor, and this is ${process.arch}.`);
  }
}

export function requireTools(tools: Tool[]): void {
  const missing = tools.filter((tool) => !isInstalled(tool));
  if (missing.length === 0) return;
  const packages = [...new Set(missing.map((tool) => TOOL_PACKAGES[tool]))].join(' ');
  throw new HostError(
    `Cannot find ${listOf(missing, 'and')}. Run "${setupCommand()}", or: sudo apt-get install ${packages}`,
  );
}

function isInstalled(tool: Tool): boolean {
  if (tool === 'apache2') return apacheInstall.isComplete();
  return TOOL_PATH.split(delimiter).some((folder) => existsSync(join(folder, tool)));
}

export function apacheVersion(): string {
  const { stdout } = spawnSync(apacheInstall.program, ['-v'], { encoding: 'utf8' });
  return versionIn(stdout ?? '');
}

/** The version in what a program prints for `-v`. */
export function versionIn(printed: string): string {
  return /\d+\.\d+\S*/.exec(printed)?.[0] ?? 'unknown';
}

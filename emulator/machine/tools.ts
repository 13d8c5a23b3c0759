import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { HostError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import { findApache } from '../../nodes/backend/servers/apache-install.ts';
import type { Executable } from '../../nodes/host/extras.ts';
import { EMULATION_PACKAGES } from '../../scripts/setup/emulation-packages.js';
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

/** What a remedy tells the user to install. Set-up takes a shell for granted, and installs less than build-essential. */
const PACKAGES = {
  ...EMULATION_PACKAGES,
  sh: { apt: 'dash', dnf: 'bash' },
  cc: { apt: 'build-essential', dnf: 'gcc' },
  mke2fs: { apt: 'e2fsprogs', dnf: 'e2fsprogs' },
};
const PACKAGE_MANAGERS = ['apt-get', 'dnf'] as const;
export type Tool = keyof typeof PACKAGES;
/** Every cluster of namespaces needs these. */
export const BASIC_TOOLS: Tool[] = ['sh', 'unshare', 'nsenter', 'taskset', 'mount', 'ip', 'bridge'];
/** How to do without a program. */
const WORKAROUNDS: Partial<Record<Tool, string>> = {
  apache2: 'backends.server: builtin needs no Apache.',
  nft: 'mechanism: relay needs no nft.',
};

export function requireLinux(): void {
  if (process.platform !== 'linux') {
    throw new HostError(`Emulation needs Linux. ${notLinuxRemedy()}`);
  }
  if (process.arch !== 'x64' && process.arch !== 'arm64') {
    throw new HostError(`Emulation needs an x86-64 or arm64 processor, and this is ${process.arch}.`);
  }
}

export function requireTools(tools: Tool[]): void {
  const missing = tools.filter((tool) => !findTool(tool));
  if (missing.length === 0) return;
  const manager = PACKAGE_MANAGERS.find((name) => existsSync(`/usr/bin/${name}`));
  const packages = [
    ...new Set(missing.map((tool) => PACKAGES[tool][manager === 'dnf' ? 'dnf' : 'apt'])),
  ].join(' ');
  const remedy = manager
    ? `Run "${setupCommand()}", or: sudo ${manager} install ${packages}`
    : `Install this system's packages for what Debian calls ${packages}, or use the container of docs/install.md.`;
  const workarounds = missing.flatMap((tool) => WORKAROUNDS[tool] ?? []);
  throw new HostError([`Cannot find ${listOf(missing, 'and')}. ${remedy}`, ...workarounds].join('\n'));
}

export function findTool(tool: Tool): Executable | undefined {
  // Apache is of no use without its modules, and Fedora calls it httpd.
  const path =
    tool === 'apache2'
      ? findApache()?.program
      : TOOL_PATH.split(delimiter)
          .map((folder) => join(folder, tool))
          .find(existsSync);
  return path ? { path, env: {} } : undefined;
}

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { HostError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import { findApache } from '../../nodes/backend/servers/apache-install.ts';
import { versionOf } from '../../nodes/host/extras.ts';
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

/** Each program that emulation may need, and its package under each package manager. */
const PACKAGES = {
  sh: { 'apt-get': 'dash', dnf: 'bash' },
  unshare: { 'apt-get': 'util-linux', dnf: 'util-linux' },
  nsenter: { 'apt-get': 'util-linux', dnf: 'util-linux' },
  mount: { 'apt-get': 'mount', dnf: 'util-linux' },
  ip: { 'apt-get': 'iproute2', dnf: 'iproute' },
  bridge: { 'apt-get': 'iproute2', dnf: 'iproute' },
  nft: { 'apt-get': 'nftables', dnf: 'nftables' },
  apache2: { 'apt-get': 'apache2-bin', dnf: 'httpd' },
  cc: { 'apt-get': 'build-essential', dnf: 'gcc' },
};
const PACKAGE_MANAGERS = ['apt-get', 'dnf'] as const;
export type Tool = keyof typeof PACKAGES;
/** Every cluster of namespaces needs these. */
export const BASIC_TOOLS: Tool[] = ['sh', 'unshare', 'nsenter', 'mount', 'ip', 'bridge'];
/** How to do without a program. */
const WAYS_ROUND: Partial<Record<Tool, string>> = {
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
  const missing = tools.filter((tool) => !isInstalled(tool));
  if (missing.length === 0) return;
  const manager = PACKAGE_MANAGERS.find((name) => existsSync(`/usr/bin/${name}`));
  const packages = [...new Set(missing.map((tool) => PACKAGES[tool][manager ?? 'apt-get']))].join(' ');
  const remedy = manager
    ? `Run "${setupCommand()}", or: sudo ${manager} install ${packages}`
    : `Install this system's packages for what Debian calls ${packages}, or use the container of docs/install.md.`;
  const waysRound = missing.flatMap((tool) => WAYS_ROUND[tool] ?? []);
  throw new HostError([`Cannot find ${listOf(missing, 'and')}. ${remedy}`, ...waysRound].join('\n'));
}

export function isInstalled(tool: Tool): boolean {
  if (tool === 'apache2') return findApache() !== undefined;
  return TOOL_PATH.split(delimiter).some((folder) => existsSync(join(folder, tool)));
}

export function apacheVersion(): string {
  const install = findApache();
  return install ? versionOf({ program: install.program, env: {} }) : 'unknown';
}

import { existsSync, readFileSync } from 'node:fs';
import { release } from 'node:os';
import { MB } from '../../common/numbers.ts';
import { sysctlFile } from '../network/sysctls.ts';

// What to do on the systems where emulation does not work as they come.

const WITHOUT_EMULATION = 'The simulator, the model, "check" and "trace" work here as they are.';
const SEE_CONTAINER = 'see "macOS and Windows" in docs/install.md.';
const WSL2 =
  'WSL2\'s older kernels lack parts of nftables. In PowerShell, run "wsl --update" and "wsl --shutdown". ' +
  'If that is not enough, use a virtual machine with Debian or Ubuntu.';
const WSL1 =
  'WSL 1 has no Linux kernel. In PowerShell: wsl --set-version NAME 2, with the name from "wsl --list".';

const APPARMOR_RULE = 'kernel.apparmor_restrict_unprivileged_userns';
const DEBIAN_RULE = 'kernel.unprivileged_userns_clone';
const AS_ROOT_OR = 'Run Batonnet as root or with --runtime docker, or ';
/** How many of each kind that we use a user may have. At the limit, the kernel says that there is no space left. */
const NAMESPACE_COUNTS = ['user', 'net', 'mnt', 'pid', 'uts'].map((kind) => `user.max_${kind}_namespaces`);
const TOO_FEW_NAMESPACES =
  'Each host takes a network namespace, and this machine allows too few. Use fewer hosts or the simulator, or raise the limit:\n' +
  '  sudo sysctl user.max_net_namespaces=10000';
const LARGE_BUFFER_BYTES = 4 * MB;

export const REAL_KERNEL_REMEDY = 'Batonnet needs a real Linux kernel, not a sandbox such as gVisor.';

export function modulesRemedy(modules: string): string {
  return `The kernel may lack a module. Try: sudo modprobe -a ${modules}`;
}

export function notLinuxRemedy(): string {
  const orWsl = process.platform === 'win32' ? ' Or use WSL2: "wsl --install".' : '';
  return `Run Batonnet in its container: ${SEE_CONTAINER}${orWsl} ${WITHOUT_EMULATION}`;
}

/** Adds to a remedy what a user of WSL must know. Its kernels have "microsoft" in their names, and WSL 1's has a capital. */
export function forThisKernel(remedy: string): string {
  const note = release().includes('Microsoft') ? WSL1 : isWsl2() ? WSL2 : undefined;
  return note === undefined || remedy.includes('WSL') ? remedy : `${remedy}\n${note}`;
}

export function kernelForwarderRemedy(): string {
  const how = isWsl2()
    ? "WSL2's kernels are built without it."
    : 'If the kernel has it, this loads it: sudo modprobe -a nf_tables nft_fwd_netdev';
  return `frontend.forwarder: kernel needs the module nft_fwd_netdev. ${how}\nfrontend.forwarder: userspace, the default, needs none, and is charged the same modelled costs.`;
}

/** Names the setting that forbids namespaces, if one does. `complaint` is what the failed command said. */
export function namespacesRemedy(complaint: string): string {
  if (complaint.includes('No space left on device')) return namespaceCountRemedy();
  if (valueOf(APPARMOR_RULE) === '1')
    return `AppArmor, as on Ubuntu 24.04, keeps them from ordinary users. ${AS_ROOT_OR}${settingRemedy([`${APPARMOR_RULE}=0`])}`;
  if (valueOf(DEBIAN_RULE) === '0')
    return `A setting keeps them from ordinary users. ${AS_ROOT_OR}${settingRemedy([`${DEBIAN_RULE}=1`])}`;
  return forThisKernel(
    'Run Batonnet as root, as a user who may make user namespaces, or with --runtime docker. ' +
      `In a container, be an ordinary user, and turn off seccomp, AppArmor and the masking of /proc: ${SEE_CONTAINER}`,
  );
}

function namespaceCountRemedy(): string {
  const settings = NAMESPACE_COUNTS.filter((name) => valueOf(name) === '0').map((name) => `${name}=10000`);
  if (settings.length === 0) return TOO_FEW_NAMESPACES;
  return (
    `This machine allows none of that kind, even to root. If it is not yours, ask its administrator to ${settingRemedy(settings)}\n` +
    WITHOUT_EMULATION
  );
}

/** Undefined if packet sockets can have large buffers. */
export function socketBuffersRemedy(): string | undefined {
  if (process.getuid?.() === 0 || Number(valueOf('net.core.rmem_max')) >= LARGE_BUFFER_BYTES)
    return undefined;
  return `Without root, sockets have small buffers here, which "sudo sysctl net.core.rmem_max=${64 * MB}" raises.`;
}

function settingRemedy(settings: string[]): string {
  return (
    `allow them until the next boot:\n  sudo sysctl ${settings.join(' ')}\n` +
    `To allow them for good, put ${settings.join(' and ')} in /etc/sysctl.d/60-batonnet.conf.`
  );
}

function isWsl2(): boolean {
  return release().includes('microsoft');
}

function valueOf(sysctl: string): string | undefined {
  return existsSync(sysctlFile(sysctl)) ? readFileSync(sysctlFile(sysctl), 'utf8').trim() : undefined;
}

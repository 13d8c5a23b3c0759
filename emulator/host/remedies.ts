import { existsSync, readFileSync } from 'node:fs';
import { release } from 'node:os';
import { sysctlFile } from '../sysctls.ts';

// What to do on the systems where emulation does not work as they come.

const WITHOUT_EMULATION = 'The simulator, the model, "check" and "trace" work here as they are.';
const WSL2 =
  'WSL2\'s older kernels lack traffic control and parts of nftables. In PowerShell, run "wsl --update" and "wsl --shutdown". ' +
  'If that is not enough, use a virtual machine with Debian or Ubuntu.';
const WSL1 =
  'WSL 1 has no Linux kernel. In PowerShell: wsl --set-version NAME 2, with the name from "wsl --list".';

export const REAL_KERNEL_REMEDY = 'Batonnet needs a real Linux kernel, not a sandbox such as gVisor.';

export function modulesRemedy(modules: string): string {
  return `The kernel needs this. Try: sudo modprobe -a ${modules}`;
}

export function notLinuxRemedy(): string {
  const how =
    process.platform === 'darwin'
      ? 'On macOS, run Batonnet inside a Linux virtual machine: "brew install lima", "limactl start", then "lima". ' +
        'Docker Desktop is not enough, because the hosts must share a kernel with Batonnet.'
      : process.platform === 'win32'
        ? 'On Windows, run Batonnet inside WSL2: "wsl --install".'
        : 'Run Batonnet in a Linux virtual machine.';
  return `${how} ${WITHOUT_EMULATION}`;
}

/** Adds to a remedy what a user of WSL must know. Its kernels have "microsoft" in their names, and WSL 1's has a capital. */
export function forThisKernel(remedy: string): string {
  const note = release().includes('Microsoft') ? WSL1 : release().includes('microsoft') ? WSL2 : undefined;
  return note === undefined || remedy.includes(note) ? remedy : `${remedy}\n${note}`;
}

/** Names the setting that forbids namespaces, if one does. */
export function namespacesRemedy(): string {
  const locks = [
    ['kernel.apparmor_restrict_unprivileged_userns', '1', '0', 'AppArmor, as on Ubuntu 24.04,'],
    ['kernel.unprivileged_userns_clone', '0', '1', 'A setting'],
    ['user.max_user_namespaces', '0', '10000', 'A setting'],
  ];
  for (const [name, locked, open, cause] of locks) {
    if (!existsSync(sysctlFile(name)) || readFileSync(sysctlFile(name), 'utf8').trim() !== locked) continue;
    return (
      `${cause} keeps them from ordinary users. Run Batonnet as root or with --runtime docker, or allow them until the next boot:\n` +
      `  sudo sysctl ${name}=${open}\n` +
      `To allow them for good, put ${name}=${open} in /etc/sysctl.d/60-batonnet.conf.`
    );
  }
  return forThisKernel(
    'Run Batonnet as root, as a user who may make user namespaces, or with --runtime docker. A container needs --privileged.',
  );
}

import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { quoted } from '../../../../emulator/runtimes/script.ts';
import { BIN, folderWith, PROJECT, SCRATCH } from '../../../support/cli.ts';
import { findKernel, KERNEL_DIR, writeInitramfs } from './initramfs.ts';

const INIT = fileURLToPath(new URL('init.sh', import.meta.url));
/** The ordinary user. QEMU writes the guest's files with our own rights, so unless we are root it must be us. */
export const USER_ID = process.getuid() || 1000;
/** With the features that V8 finds on most machines, so that the command's bundle suits both. Those taken out are slow in software. */
const CPU = 'max,-erms,-fsrm,-smap,-smep,-la57,-pku,-pks';
const SYSTEM_FOLDERS = ['/usr', '/etc', '/bin', '/sbin', '/lib', '/lib64'];
/** A student's, which has no sbin. */
const USER_PATH = `${dirname(process.execPath)}:/usr/local/bin:/usr/bin:/bin`;

/**
 * Boots Debian's stock kernel under QEMU, in software and with no network device. The guest sees this machine's
 * programs and the checkout read-only, and the folders that `folderWith` makes, at their own paths.
 */
export async function bootGuest() {
  const kernel = findKernel();
  const consoleFile = join(folderWith(), 'console');
  const share = (tag, path, more) => [
    '-virtfs',
    `local,path=${path},mount_tag=${tag},security_model=none,${more}`,
  ];
  const options = [
    ...['-accel', 'tcg,thread=multi', '-cpu', CPU, '-smp', '2', '-m', '3G'],
    ...['-nodefaults', '-no-reboot', '-display', 'none', '-nic', 'none'],
    ...['-serial', `file:${consoleFile}`, '-serial', 'stdio'],
    ...share('machine', '/', 'readonly=on,multidevs=remap'),
    ...share('scratch', SCRATCH, 'readonly=off'),
    ...['-kernel', kernel.image, '-initrd', writeInitramfs(kernel, mountScript(kernel))],
    // Guards against attacks only cost time here. With no random addresses, QEMU can reuse the code that it has translated.
    ...['-append', 'console=ttyS0 quiet panic=-1 mitigations=off init_on_alloc=0 tsc=reliable norandmaps'],
  ];
  giveScratchToUser();
  // It must end when we do.
  const qemu = spawn('setpriv', ['--pdeathsig', 'KILL', 'qemu-system-x86_64', ...options]);
  const ended = text(qemu.stderr).then((complaint) => {
    const printed = readFileSync(consoleFile, { encoding: 'utf8', flag: 'a+' });
    throw new Error(`The guest has ended. QEMU and its console said:\n${complaint}${printed}`);
  });
  ended.catch(() => {}); // whatever waits for the guest reports it

  const waiting = new Map();
  createInterface(qemu.stdout).on('line', (line) => {
    const [, key, status] = /^(.*?)(?: (\d+))?$/.exec(line);
    waiting.get(key)?.(Number(status));
  });
  const answerTo = (key) => Promise.race([new Promise((resolve) => waiting.set(key, resolve)), ended]);
  await answerTo('ready');

  /** Runs a command, as the ordinary user unless `asRoot`. Gives its status and output. */
  async function run(command, { cwd = folderWith(), env = {}, input = '', asRoot = false } = {}) {
    const variables = { PATH: USER_PATH, HOME: '/home/student', ...env };
    const words = [
      ...(asRoot ? [] : ['setpriv', `--reuid=${USER_ID}`, `--regid=${USER_ID}`, '--clear-groups']),
      ...['env', '-i', ...Object.entries(variables).map((pair) => pair.join('=')), ...command],
    ];
    const job = folderWith({
      stdin: input,
      script: `cd ${quoted(cwd)} && exec ${words.map(quoted).join(' ')}`,
    });
    giveScratchToUser();
    qemu.stdin.write(`${job}\n`);
    const status = await answerTo(job);
    const [stdout, stderr] = ['stdout', 'stderr'].map((name) => readFileSync(join(job, name), 'utf8'));
    return { status, stdout, stderr };
  }

  return {
    release: kernel.release,
    run,
    batonnet: (args, options) => run([process.execPath, BIN, ...args], options),
    close: () => qemu.kill('SIGKILL'),
  };
}

function giveScratchToUser() {
  if (process.getuid() === 0) execFileSync('chown', ['-R', String(USER_ID), SCRATCH]);
}

/** The guest's root is in memory, so that its user can reach a checkout in any folder, such as root's home. */
function mountScript({ modulesRoot }) {
  const options = 'trans=virtio,version=9p2000.L,msize=512000';
  const nodePrefix = dirname(dirname(process.execPath));
  const folders = [...new Set([...SYSTEM_FOLDERS, nodePrefix, PROJECT, KERNEL_DIR])];
  const bind = (folder) => {
    const inside = quoted(`/new${folder}`);
    return `mkdir -p ${inside}; mount --bind ${quoted(`/machine${realpathSync(folder)}`)} ${inside}`;
  };
  const scratch = quoted(`/new${SCRATCH}`);
  return [
    'mkdir /machine /new',
    `mount -t 9p -o ro,cache=loose,${options} machine /machine`,
    'mount -t tmpfs -o mode=755 root /new',
    'mkdir -p /new/proc /new/sys /new/dev /new/run /new/var; mkdir -m 1777 /new/tmp; ln -s /run /new/var/run',
    ...folders.map(bind),
    `mkdir -p ${scratch}; mount -t 9p -o ${options} scratch ${scratch}`,
    // Not chroot, in which nobody may make a user namespace.
    `exec switch_root /new /bin/sh ${quoted(INIT)} ${quoted(modulesRoot)} ${USER_ID}`,
  ].join('\n');
}

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { TOOLS_DIR } from '../../../../emulator/machine/project.ts';
import { TOOL_PATH } from '../../../../emulator/machine/tools.ts';
import { folderWith } from '../../../support/cli.ts';

/** An unpacked kernel package. */
export const KERNEL_DIR = process.env.GUEST_KERNEL ?? join(TOOLS_DIR, 'kernel');
/** Just what mounts this machine's files. The kernel loads every other module when it is first needed. */
const BOOT_MODULES = ['virtio_pci', '9pnet_virtio', '9p'];

const outputOf = (program, args, options) =>
  execFileSync(program, args, { env: { PATH: TOOL_PATH }, maxBuffer: 2 ** 28, ...options });

/** The kernel's file, and the folder that has its lib/modules. */
export function findKernel() {
  const image = readdirSync(join(KERNEL_DIR, 'boot')).find((name) => name.startsWith('vmlinuz-'));
  const release = image.slice('vmlinuz-'.length);
  const modulesRoot = [KERNEL_DIR, join(KERNEL_DIR, 'usr')].find((root) =>
    existsSync(join(root, 'lib/modules', release)),
  );
  // Installing the package would have made this index.
  if (!existsSync(join(modulesRoot, 'lib/modules', release, 'modules.dep')))
    outputOf('depmod', ['--basedir', modulesRoot, release]);
  return { image: join(KERNEL_DIR, 'boot', image), release, modulesRoot };
}

/** Writes an initramfs that loads the boot modules and then runs `script` as process 1. Gives its path. */
export function writeInitramfs({ release, modulesRoot }, script) {
  const lookUp = ['--dirname', modulesRoot, '--set-version', release, '--show-depends', '--all'];
  const plan = String(outputOf('modprobe', [...lookUp, ...BOOT_MODULES]));
  const modules = [...new Set([...plan.matchAll(/^insmod (\S+)/gm)].map(([, file]) => file))];

  const root = folderWith();
  for (const file of ['/bin/busybox', ...modules]) cpSync(file, join(root, basename(file)));
  const init = [
    '#!/busybox sh',
    'set -e',
    '/busybox mkdir /bin; /busybox --install -s /bin; PATH=/bin',
    ...modules.map((file) => `insmod /${basename(file)}`),
    script,
  ];
  writeFileSync(join(root, 'init'), init.join('\n'), { mode: 0o755 });

  const archive = outputOf('cpio', ['--create', '--format=newc', '--quiet'], {
    cwd: root,
    input: readdirSync(root).join('\n'),
  });
  return join(folderWith({ initramfs: archive }), 'initramfs');
}

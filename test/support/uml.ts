import { build } from 'esbuild';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TOOL_PATH } from '../../emulator/host/tools.ts';
import { quoted } from '../../emulator/runtimes/script.ts';
import { folderWith, start } from './cli.ts';

const LIMIT_MS = 8 * 60 * 1000;
/** The one folder of this machine that the guest may write to, by its path in there. */
const SHARED = '/run/shared';

/**
 * Boots User-Mode Linux on this machine's files, read-only and with no network, and runs a program in there as
 * root. The program reads jobs.json and writes results.json, whose value this gives.
 */
export async function runUnderUml(program, jobs) {
  const folder = folderWith({ 'jobs.json': JSON.stringify(jobs), init: initScript() });
  chmodSync(join(folder, 'init'), 0o755);
  // Loading modules one by one is very slow in there.
  await build({
    entryPoints: [fileURLToPath(program)],
    outfile: join(folder, 'guest.mjs'),
    bundle: true,
    platform: 'node',
    format: 'esm',
  });

  const { status, signal, stdout, stderr } = await boot(folder);
  const resultsFile = join(folder, 'results.json');
  if (!existsSync(resultsFile)) {
    throw new Error(
      `User-Mode Linux gave no results: it ended with ${signal ?? status}.\n` +
        'It needs x86-64, the package user-mode-linux, ptrace, and a TMPDIR that allows programs. It said:\n' +
        `${stdout}${stderr}`,
    );
  }
  return JSON.parse(readFileSync(resultsFile, 'utf8'));
}

function boot(folder) {
  const kernelArgs = ['mem=1G', 'rootfstype=hostfs', 'ro', 'quiet', 'con=null', 'con0=null,fd:1'];
  return start([...kernelArgs, `uml_dir=${folder}`, `init="${folder}/init"`], {
    // It must end when we do. It is detached because it signals its whole process group as it ends.
    launcher: ['setpriv', '--pdeathsig', 'TERM', 'linux.uml'],
    detached: true,
    timeout: LIMIT_MS,
    // Its memory is a file, which a container's /dev/shm is too small for.
    env: { PATH: TOOL_PATH, HOME: folder, TMPDIR: folder },
  }).done;
}

function initScript() {
  return `#!/bin/sh -e
export PATH=${quoted(TOOL_PATH)} TMPDIR=/run
trap 'sync; echo o > /proc/sysrq-trigger; sleep 10' EXIT
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t tmpfs run /run
mkdir /run/lib ${SHARED}
mount -t hostfs -o "$(dirname "$0")" shared ${SHARED}
ln -s /usr/lib/uml/modules /run/lib/modules
modprobe -d /run -a veth bridge sch_tbf sch_netem
cd ${SHARED}
${quoted(process.execPath)} guest.mjs
`;
}

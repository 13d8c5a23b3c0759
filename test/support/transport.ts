import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildFolder } from '../../emulator/machine/build.ts';
import { TOOL_PATH } from '../../emulator/machine/tools.ts';
import { batonnet, folderWith, PROJECT } from './cli.ts';

const folder = folderWith();
const program = join(folder, 'nodes.mjs');
copyFileSync(join(await buildFolder(), 'addon.node'), join(folder, 'addon.node'));
await build({
  entryPoints: [join(PROJECT, 'test/support/transport-nodes.ts')],
  outfile: program,
  bundle: true,
  platform: 'node',
  format: 'esm',
});

/** Plays a scenario of transport-nodes.ts between two processes, on a loopback of their own. */
export async function playOn(transport, scenario, ringBytes) {
  const user = process.getuid() === 0 ? [] : ['--user', '--map-root-user'];
  const launcher = [
    'unshare',
    ...user,
    '--net',
    'sh',
    '-ec',
    'ip link set lo up; exec timeout 100 "$@"',
    'sh',
    process.execPath,
    program,
  ];
  const { status, stdout, stderr } = await batonnet([transport, String(ringBytes), scenario], {
    launcher,
    cwd: folderWith(),
    env: { PATH: TOOL_PATH },
  });
  if (status !== 0) throw new Error(`${scenario} exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { TOOLS_DIR } from '../../../emulator/machine/project.ts';
import { folderWith, PROJECT, start } from '../../support/cli.ts';

/** Installs conda-forge's Node of that version under build/, once. Gives a function that runs a command with it. */
export function otherNode(version) {
  const prefix = join(TOOLS_DIR, `node-${version}`);
  const stamp = join(prefix, 'installed');
  if (!existsSync(stamp)) {
    const args = ['create', '--yes', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
    const { error, status, stderr } = spawnSync('micromamba', [...args, `nodejs=${version}`], {
      encoding: 'utf8',
    });
    if (error)
      throw new Error(
        'These tests get other versions of Node with micromamba. Install it, and put it on the PATH.',
      );
    if (status !== 0) throw new Error(`micromamba could not install Node ${version}:\n${stderr}`);
    writeFileSync(stamp, '');
  }
  // What the npm that started these tests has set would lead the other npm back to this Node and this checkout.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|NODE$)/.test(name));
  const env = { ...Object.fromEntries(inherited), PATH: join(prefix, 'bin') + delimiter + process.env.PATH };
  return (cwd, ...command) => start([], { launcher: command, cwd, env }).done;
}

/** Another Node would rebuild the checkout's native packages, so it gets a copy. */
export function copyOfCheckout({ withPackages }) {
  const copy = folderWith();
  const leftOut = ['.git', 'build', 'results', 'test', ...(withPackages ? [] : ['node_modules'])];
  for (const name of readdirSync(PROJECT).filter((name) => !leftOut.includes(name)))
    cpSync(join(PROJECT, name), join(copy, name), { recursive: true, verbatimSymlinks: true });
  return copy;
}

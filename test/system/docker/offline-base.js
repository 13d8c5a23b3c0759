// The private engine has no network, so there the top Dockerfile can install nothing. This makes it a base that
// already has what set-up would fetch: the checkout's packages, the libraries that they load, and fonts.
import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { EXTRA_PROGRAMS } from '../../../emulator/machine/extras.ts';
import { folderWith, PROJECT } from '../../support/cli.ts';

const NATIVE = ['canvas/build/Release/canvas.node', 'pcap/build/Release/pcap_binding.node'];
const FROM_CHECKOUT = [
  'node_modules',
  ...new Set(EXTRA_PROGRAMS.map(({ command }) => `build/tools/${command}`)),
];
const FONTS = ['/etc/fonts', '/usr/share/fontconfig', '/usr/share/fonts/truetype/dejavu'];

const outputOf = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });

/** Adds them to an image from scripts/docker-base.js, and gives the result a name. */
export function buildOfflineBase(from, name) {
  const libraries = outputOf('ldd', ...NATIVE.map((file) => join(PROJECT, 'node_modules', file)))
    .match(/(?<==> )\/\S+/g)
    // /lib is a link to /usr/lib, and must stay one.
    .flatMap((file) => [join(realpathSync(dirname(file)), basename(file)), realpathSync(file)]);
  const context = folderWith({
    Dockerfile: `FROM ${from}
      ADD system.tar /
      ADD checkout.tar /opt/batonnet/
      RUN echo 'node:x:1000:1000::/home/node:/bin/bash' >> /etc/passwd`,
  });
  outputOf('tar', '-cf', join(context, 'system.tar'), ...new Set(libraries), ...FONTS);
  outputOf('tar', '-cf', join(context, 'checkout.tar'), '-C', PROJECT, ...FROM_CHECKOUT);
  outputOf('docker', 'build', '--tag', name, context);
}

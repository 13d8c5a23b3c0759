// Set-up's steps, in order. If one fails, it says so, and those that can still work are done.
import { spawnSync } from 'node:child_process';
import { installBrowser } from './browser.js';
import { readFlags } from './flags.js';
import { buildNativePackage, CANVAS, PCAP } from './native-packages.js';
import { needsHeadersPackage } from './node-headers.js';
import { installNodePackages } from './node-packages.js';
import { succeeds } from './programs.js';
import { HOST_LACKS, PROJECT_DIR } from './project.js';
import { installSystemPackages } from './system-packages.js';

const flags = readFlags(process.argv.slice(2));
const wantsAll = !flags.figures && !flags.monitor;
const wantsEmulation = wantsAll && process.platform === 'linux';
const wantsCanvas = wantsAll || flags.figures;
// pcap has no build for Windows, so there it is tried only if asked for.
const wantsPcap = flags.monitor || (wantsAll && process.platform !== 'win32');

function requireThat(isDone) {
  if (!isDone) process.exitCode = HOST_LACKS;
}

const purposes = [
  'figures',
  ...(wantsEmulation ? ['emulation', 'logs'] : []),
  ...(wantsPcap ? ['pcap'] : []),
  ...(flags.tests ? ['tests'] : []),
  ...(flags.netem ? ['netem'] : []),
  ...(flags.latex ? ['latex'] : []),
  ...(needsHeadersPackage() ? ['nodeHeaders'] : []),
];
requireThat((await installSystemPackages(purposes)) !== 'lacking');
if (flags.browser) requireThat(await installBrowser());

if (!(await installNodePackages())) process.exit(HOST_LACKS);

// Most of Batonnet works without these two, so each is required only by its own flag.
if (wantsCanvas) requireThat((await buildNativePackage(CANVAS)) || !flags.figures);
if (wantsPcap) requireThat((await buildNativePackage(PCAP)) || !flags.monitor);

// The first command bundles the code. Here it does so for every user of a copy that only we can write to.
succeeds(process.execPath, 'bin/batonnet', '--version');

if (wantsEmulation) {
  // It prints its own line, and only if there is something to build.
  const options = { cwd: PROJECT_DIR, stdio: ['ignore', 'ignore', 'inherit'] };
  requireThat(spawnSync(process.execPath, ['--import=tsx', 'scripts/build.ts'], options).status === 0);
}

// The two npm packages that have C++ in them.
import { spawnSync } from 'node:child_process';
import { folderOf } from './node-packages.js';
import { npm } from './npm.js';
import { say, sayFailure } from './progress.js';
import { PROJECT_DIR } from './project.js';
import { installSystemPackages } from './system-packages.js';

export const CANVAS = {
  name: 'canvas',
  purpose: 'figures',
  loss: 'reports will have no figures',
  // This downloads a binary if it can, and compiles one if not.
  npmArgs: ['run', 'install'],
};

export const PCAP = {
  name: 'pcap',
  purpose: 'the monitor',
  loss: '"batonnet monitor" will not work',
  // npm has node-gyp, and puts it on the PATH of what it runs.
  npmArgs: ['exec', '--call', 'node-gyp rebuild'],
};

/** Builds it unless it loads. One that was built for another Node may not. Gives whether it loads afterwards. */
export async function buildNativePackage(native) {
  const { name, purpose, loss } = native;
  if (loadProblem(name) === undefined) return true;

  // First without the system's packages, which need root: it may have all that it needs, or download its binary.
  say(`building the package ${name}, for ${purpose}`);
  let attempt = await build(native);
  if (attempt.ok) return true;

  const packages = await installSystemPackages([name]);
  if (packages === 'installed') {
    say(`building the package ${name} with them`);
    attempt = await build(native);
    if (attempt.ok) return true;
  }
  // With packages missing, the compiler's complaints would only bury the remedy.
  if (packages === 'lacking') say(`${name} cannot be built without the missing packages, so ${loss}.`);
  else sayFailure(attempt.output, `${name} did not build, so ${loss}. Its messages are above.`);
  return false;
}

async function build({ name, npmArgs }) {
  const cwd = folderOf(name);
  if (cwd === undefined) return { ok: false, output: `npm did not install ${name}.` };
  let started = 0;
  const progressOf = (line) => line.includes('CXX(target)') && `compiling file ${++started}`;
  const built = await npm(npmArgs, { cwd, progressOf });
  if (!built.ok) return built;
  const problem = loadProblem(name);
  return { ok: problem === undefined, output: built.output + problem };
}

/** What Node says when it cannot load the package, or undefined if it can. */
function loadProblem(name) {
  const { status, stderr } = spawnSync(process.execPath, ['-e', `require('${name}')`], {
    cwd: PROJECT_DIR,
    encoding: 'utf8',
  });
  return status === 0 ? undefined : stderr;
}

import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { TEST_DATA } from './cli.ts';

// The only reasons to skip a test. Each is found without Batonnet's code, so that no fault of ours can pass for one.

/** `test`, or if the machine lacks something, a `test.skip` whose title says what. */
export function unless(lack, test) {
  return lack ? (title, body) => test.skip(`${title} (${lack})`, body) : test;
}

export const lacksRoot = () => process.getuid() !== 0 && 'needs root';

export const lacksSecondCore = () => availableParallelism() < 2 && 'needs two cores';

export const lacksTestData = () => !TEST_DATA && 'BATONNET_TEST_DATA is not set';

export const lacksPrivateMounts = () =>
  spawnSync('unshare', ['-rm', 'sh', '-c', 'mount -t tmpfs none "$0" && nsenter --version', tmpdir()])
    .status !== 0 && 'cannot mount a tmpfs in a private namespace';

export const lacksLatex = () => spawnSync('pdflatex', ['--version']).status !== 0 && 'needs pdflatex';

const CGROUPS = '/sys/fs/cgroup';
const CONTROLLERS = ['cpu', 'memory'];

export function lacksCgroups() {
  const controllersFile = join(CGROUPS, 'cgroup.controllers');
  const isV2 = existsSync(controllersFile);
  if (!isV2) return CONTROLLERS.map((name) => lacksWriting(join(CGROUPS, name))).find(Boolean);
  // Only the top cgroup, which has no type, may both hold the tests' runner and limit its children.
  const isInTop =
    /^0::\/$/m.test(readFileSync('/proc/self/cgroup', 'utf8')) && !existsSync(join(CGROUPS, 'cgroup.type'));
  if (!isInTop)
    return 'under cgroups v2 the tests share a cgroup with their runner; "npm run test:netem" tries limits';
  const present = readFileSync(controllersFile, 'utf8').split(/\s/);
  const absent = CONTROLLERS.find((name) => !present.includes(name));
  return absent ? `cgroups have no ${absent} controller` : lacksWriting(CGROUPS);
}

export const lacksRealStorage = () => lacksRoot() || lacksCgroups() || lacksWriting('/dev/loop-control');

function lacksWriting(folder) {
  try {
    accessSync(folder, constants.W_OK);
    return false;
  } catch (error) {
    if (!['ENOENT', 'EACCES', 'EROFS'].includes(error.code)) throw error;
    return `cannot write to ${folder}: ${error.code}`;
  }
}

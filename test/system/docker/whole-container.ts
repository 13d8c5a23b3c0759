import test from 'ava';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, PROJECT, start } from '../../support/cli.ts';
import { buildOfflineBase } from './offline-base.js';

// The container that holds all of Batonnet, built from the top Dockerfile and run as the manual says.

const read = (file) => readFileSync(join(PROJECT, file), 'utf8');
/** The one place that declares the container's privileges. */
const FLAGS = JSON.parse(read('.devcontainer/devcontainer.json')).runArgs;
const IMAGE = `batonnet-test-whole-${process.pid}`;
const OFFLINE_BASE = `${IMAGE}-base`;
/** with-engine.sh gives this name to the base that it makes for its private engine. */
const IS_OFFLINE = process.env.BATONNET_DOCKER_BASE === 'batonnet-test-base';
const IS_ROOT = process.getuid() === 0;

const docker = (...args) => start(args, { launcher: ['docker'] }).done;

/** Root leaves the image's own user. Anyone else adds --user, as the manual says for Linux. */
function runIn(folder, flags, ...command) {
  if (IS_ROOT) chmodSync(folder, 0o777);
  const user = IS_ROOT ? [] : [`--user=${process.getuid()}:${process.getgid()}`];
  return docker('run', '--rm', ...flags, ...user, '-v', `${folder}:/work`, IMAGE, ...command);
}

test.before(async (t) => {
  t.timeout(15 * 60_000, 'With a network, the build installs everything.');
  if (IS_OFFLINE) buildOfflineBase(process.env.BATONNET_DOCKER_BASE, OFFLINE_BASE);
  const base = IS_OFFLINE ? ['--build-arg', `BASE=${OFFLINE_BASE}`] : [];
  const { status, stdout, stderr } = await docker('build', ...base, '--tag', IMAGE, PROJECT);
  t.is(status, 0, stdout + stderr);
});
test.after.always(() => docker('image', 'rm', IMAGE, OFFLINE_BASE));

test.serial("the manual's command has the dev container's flags", (t) => {
  t.deepEqual(read('docs/install.md').match(/^docker run .*$/gm), [
    `docker run --rm -it ${FLAGS.join(' ')} -v "\${PWD}:/work" batonnet`,
  ]);
});

test.serial("the demo is emulated inside, and its report comes out to the user's folder", async (t) => {
  const folder = folderWith();
  const { status, stderr } = await runIn(folder, FLAGS);
  t.is(status, 0, stderr);
  const report = join(folder, 'results', readdirSync(join(folder, 'results'))[0]);
  const { points } = JSON.parse(readFileSync(join(report, 'results.json'), 'utf8'));
  t.is(points.length, 2);
  for (const point of points) {
    t.like(point, { engine: 'emulate', errors: 0, corrupt: 0 });
    t.true(point.requests > 0);
  }
  t.true(readdirSync(join(report, 'figures')).some((file) => file.endsWith('.png')));
  t.not(statSync(report).uid, 0);
});

test.serial('nothing inside has a capability, or can gain one', async (t) => {
  const { stdout } = await runIn(folderWith(), FLAGS, 'cat', '/proc/self/status');
  t.regex(stdout, /^CapEff:\s0+\nCapBnd:\s0+\n[^]*^NoNewPrivs:\s1$/m);
});

// AppArmor's flag is not here, because it matters only on hosts that have AppArmor.
for (const needed of ['seccomp', 'systempaths']) {
  test.serial(`without the flag for ${needed}, no cluster starts`, async (t) => {
    const fewer = FLAGS.filter((flag) => !flag.includes(needed));
    const { status, stderr } = await runIn(folderWith(), fewer);
    t.is(status, 3);
    t.regex(stderr, /Operation not permitted|[Pp]ermission denied/);
  });
}

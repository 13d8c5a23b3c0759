import test from 'ava';
import { execFileSync } from 'node:child_process';
import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { buildExperiment } from 'batonnet';
import { GB } from '../../common/numbers.ts';
import { buildFolder } from '../../emulator/machine/build.ts';
import { checkCapacity } from '../../emulator/machine/capacity.ts';
import { keepInUse, removeOldBuilds } from '../../emulator/machine/old-builds.ts';
import { launchCommand } from '../../emulator/machine/programs.ts';
import { PLAIN_ENVIRONMENT } from '../../emulator/machine/tools.ts';
import { batonnet, BIN, folderWith } from '../support/cli.ts';

test("V8 accepts the node programs' bytecode", async (t) => {
  const programsFolder = await buildFolder();
  const [node, ...flags] = launchCommand({ node: process.execPath, programsFolder }, 'backend').slice(0, -2);
  const check = `new vm.Script(fs.readFileSync('backend.js', 'utf8'), { cachedData: fs.readFileSync('backend.bytecode') }).cachedDataRejected`;
  const options = { cwd: programsFolder, env: PLAIN_ENVIRONMENT, encoding: 'utf8' };
  t.is(execFileSync(node, [...flags, '-p', check], options), 'false\n');
});

test('a cluster that needs more threads or memory than there is room for is refused', (t) => {
  const check = (backends, of, room) => () =>
    checkCapacity(buildExperiment({ backends }).points[0].topology, [
      { of, room, name: 'the limit', remedy: 'Raise it.' },
    ]);
  t.throws(check({ count: 96 }, 'threads', 4096), {
    message:
      /^A cluster of 99 hosts needs at least [\d,]+ threads, and the limit leaves room for 4,096\. .*builtin/,
  });
  t.notThrows(check({ count: 96, server: 'builtin' }, 'threads', 4096));
  t.throws(check({ count: 96 }, 'bytes', GB), { message: /of memory, and the limit leaves room for 1 GB/ });
  t.notThrows(check({ count: 4 }, 'bytes', GB));
});

test('a cluster that is too large for "ulimit -n" is refused before it starts', async (t) => {
  const cwd = folderWith({ 'a.yaml': { backends: { count: 96 } } });
  const launcher = ['sh', '-c', 'ulimit -n 256; exec "$@"', 'sh', process.execPath, BIN];
  const { status, stderr } = await batonnet(['exec', 'a.yaml', 'client1', '--', 'true'], { cwd, launcher });
  t.is(status, 3);
  t.regex(stderr, /needs at least \d+ descriptors, and "ulimit -n" leaves room for 256\. Raise it\./);
});

test('a shard runs although a point of another would not fit', async (t) => {
  const workload = { zipf: { files: 4, size: '1KB' }, requests: 20 };
  const cwd = folderWith({
    'a.yaml': { hardware: 'native', workload, sweep: { 'backends.count': [1, 96] } },
  });
  const launcher = ['sh', '-c', 'ulimit -n 256; exec "$@"', 'sh', process.execPath, BIN];
  const run = (...flags) => batonnet(['run', 'a.yaml', '--json', ...flags], { cwd, launcher });
  t.like(await run(), { status: 3, stdout: '' });
  const { points } = JSON.parse((await run('--shard', '1/2')).stdout);
  t.like(points, [{ params: { 'backends.count': 1 }, requests: 20 }]);
});

test('a build that was used lately is kept, however long ago it was made', (t) => {
  const folder = folderWith({ 'nodes-used/a': '', 'nodes-unused/a': '' });
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), 0, 0);
  keepInUse(join(folder, 'nodes-used'));
  removeOldBuilds(folder, /^nodes-/);
  t.deepEqual(readdirSync(folder), ['nodes-used']);
});

test("a refusal for Apache's threads says how many each starts, which depends on the policy", (t) => {
  const check = (policy) => () =>
    checkCapacity(buildExperiment({ policy, backends: { count: 96 } }).points[0].topology, [
      { of: 'threads', room: 4096, name: 'the limit', remedy: 'Raise it.' },
    ]);
  t.throws(check('wrr'), { message: /Each Apache starts 146 threads/ });
  t.throws(check('rr'), { message: /Each Apache starts 170 threads/ });
});

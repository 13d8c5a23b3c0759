import test from 'ava';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { batonnet, BIN, folderWith, PROJECT } from '../../support/cli.ts';

// "npm run test:slurm" runs these.

const SWEEP = {
  engine: 'simulate',
  workload: { zipf: {}, requests: 2000 },
  sweep: { 'backends.count': [1, 2, 3, 4] },
};

function besideSlurm(args, cwd) {
  const launcher = [
    'sh',
    join(PROJECT, 'test/system/slurm/with-slurm.sh'),
    join(PROJECT, 'build/tools/slurm'),
    folderWith(),
    process.execPath,
    BIN,
  ];
  return batonnet(args, { cwd, launcher });
}

test('a sweep on Slurm equals the same sweep run here', async (t) => {
  const cwd = folderWith({ "it's here.yaml": SWEEP });
  const args = ['run', "it's here.yaml", '--json', '--set', 'policy={ name: wrr, tLow: 5 }'];
  const { status, stdout, stderr } = await besideSlurm(
    [...args, '--slurm', '--shards', '3', '--out', 'my 100%'],
    cwd,
  );
  t.is(status, 0, stderr);
  t.is(stdout, (await batonnet(args, { cwd })).stdout);
  t.deepEqual(readdirSync(join(cwd, 'my 100%/shards')), [
    '1',
    '1.log',
    '2',
    '2.log',
    '3',
    '3.log',
    'merge.log',
  ]);
});

test('a task that fails is named, and the others are kept', async (t) => {
  const cwd = folderWith({
    'a.yaml': { ...SWEEP, policy: { module: 'mine.js' }, sweep: { 'backends.count': [1, 2] } },
    'mine.js': 'export default () => ({ pick: () => 1 });',
  });
  const { status, stdout, stderr } = await besideSlurm(['run', 'a.yaml', '--slurm', '--json'], cwd);
  t.is(status, 1);
  t.regex(stderr, /Missing: backends.count=1\./);
  t.deepEqual(
    JSON.parse(stdout).points.map(({ index }) => index),
    [1],
  );
});

test('with no Slurm, it says so', async (t) => {
  const cwd = folderWith({ 'a.yaml': SWEEP });
  t.like(await batonnet(['run', 'a.yaml', '--slurm'], { cwd, env: { PATH: cwd } }), {
    status: 3,
    stdout: '',
  });
  t.deepEqual(readdirSync(cwd), ['a.yaml']);
});

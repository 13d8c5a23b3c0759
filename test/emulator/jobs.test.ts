import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { usableCores } from '../../emulator/machine/spare-cores.ts';
import { AWAIT, batonnet, folderWith } from '../support/cli.ts';
import { lacksSecondCore, unless } from '../support/lacks.ts';

const withTwoCores = unless(lacksSecondCore(), test);
const WORKLOAD = { zipf: { files: 20, size: '1KB' }, warmup: 0, requests: 60 };
const ONE_BY_ONE = {
  slowdown: 1,
  clients: { count: 1, connections: 1 },
  backends: { count: 2 },
  workload: WORKLOAD,
  sweep: { policy: ['rr', 'lb'] },
};

async function run(topology, flags, files = {}) {
  const cwd = folderWith({ ...files, 'a.yaml': topology });
  const ended = await batonnet(['run', 'a.yaml', '--json', ...flags], { cwd });
  return { ...ended, cwd, points: ended.status === 0 ? JSON.parse(ended.stdout).points : undefined };
}

withTwoCores('with --jobs 2, two points run at once, each on cores of its own', async (t) => {
  // Neither server starts until the other cluster's has noted its cores.
  const script = `${AWAIT}
    grep Cpus_allowed: /proc/self/status > cores-$(readlink /proc/self/ns/net | tr -dc 0-9)
    await '[ $(cat cores-* | wc -l) = 2 ]'
    exec ${process.execPath} -e 'http.createServer((_, reply) => reply.end()).listen(process.env.PORT)'`;
  const backends = { count: 1, command: 'sh serve.sh' };
  const topology = {
    ...ONE_BY_ONE,
    hardware: 'native',
    backends,
    workload: { ...WORKLOAD, check: 'status' },
  };
  const { cwd, points, stderr } = await run(topology, ['--jobs', '2'], { 'serve.sh': script });
  t.like(points, [{ requests: 60 }, { requests: 60 }], stderr);
  const masks = readdirSync(cwd)
    .filter((name) => name.startsWith('cores-'))
    .map((name) => BigInt(`0x${readFileSync(join(cwd, name), 'utf8').split(':')[1].replace(/[\s,]/g, '')}`));
  t.is(masks[0] & masks[1], 0n);
  t.is(points[0].fidelity.cores, masks[0].toString(2).replaceAll('0', '').length);
  t.regex(points[0].warnings.join(), /results are those of the \d+ cores? that --jobs left it/);
});

withTwoCores(
  'points give the same counts side by side as one by one, and too many jobs are noted',
  async (t) => {
    const [alone, together] = [
      await run(ONE_BY_ONE, ['--jobs', '1']),
      await run(ONE_BY_ONE, ['--jobs', '9999']),
    ];
    const countsIn = ({ points }) =>
      points.map(({ hosts }) => hosts.map(({ requests, hitRatio }) => [requests, hitRatio]));
    t.deepEqual(countsIn(together), countsIn(alone));
    t.is(alone.points[0].fidelity.cores, undefined);
    t.true(together.points[0].fidelity.cores >= 1);
    t.regex(together.stderr, new RegExp(`So it emulates ${usableCores().length} at once, not 9999`));
  },
);

withTwoCores('a point that is left on its own has the same cores as those that had company', async (t) => {
  const both = await run(ONE_BY_ONE, ['--jobs', '2']);
  const last = await run(ONE_BY_ONE, ['--jobs', '2', '--shard', '2/2']);
  t.true(both.points[1].fidelity.cores >= 1);
  t.is(last.points[0].fidelity.cores, both.points[1].fidelity.cores);
});

test('a point that is far over capacity is named', async (t) => {
  const workload = { zipf: {}, rate: '1000000/s', duration: '100s' };
  const sweep = { 'backends.count': [1, 2] };
  const { status, stderr } = await run({ engine: 'simulate', workload, sweep }, ['--jobs', '1']);
  t.is(status, 1);
  t.regex(stderr, /backends\.count=1: workload\.rate is 1,000,000\/s/);
});

withTwoCores('a point that fails ends the later one beside it', async (t) => {
  const sweep = {
    case: {
      fails: { hardware: 'native', 'backends.command': 'sleep 1; exit 7' },
      endless: { 'workload.duration': '1h' },
    },
  };
  const { status, stderr } = await run(
    { slowdown: 1, backends: { count: 1 }, workload: { zipf: {}, rate: '5/s' }, sweep },
    ['--jobs', '2'],
  );
  t.is(status, 1);
  t.regex(stderr, /exited with status 7/);
});

test('--jobs must be a count, and does not go with the live view', async (t) => {
  t.like(await run(ONE_BY_ONE, ['--jobs', '0']), { status: 2 });
  t.regex((await run(ONE_BY_ONE, ['--jobs', '2', '--live'])).stderr, /one point at a time/);
});

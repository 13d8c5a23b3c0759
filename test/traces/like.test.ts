import test from 'ava';
import { join } from 'node:path';
import { mean } from '../../common/statistics.ts';
import { localityStats } from '../../traces/statistics/locality.ts';
import { requestCounts } from '../../traces/workload.ts';
import { batonnet, folderWith, logLine, TEST_DATA } from '../support/cli.ts';
import { lacksTestData, unless } from '../support/lacks.ts';
import { jobOf, simulated, topologyOf } from '../support/simulate.ts';

/** Each of 300 files is asked for five times in a burst, and one is asked for all along. */
const LOG = Array.from({ length: 3000 }, (_, at) => {
  const file = at % 2 ? 0 : 1 + 3 * Math.floor(at / 30) + ((at / 2) % 3);
  return logLine(`/${file}`, 20_000 + file);
}).join('\n');
const cwd = folderWith({ 'a.log': LOG });
const like = join(cwd, 'a.log');
const workloadOf = async (workload, seed) => (await jobOf({ workload, seed })).workload;
const missRatioCurveOf = (workload) => localityStats(workload).missRatioCurve;
const missesAt = (workload, bytes) =>
  missRatioCurveOf(workload).find((point) => point.bytes === bytes).missRatio;

test("it has the log's counts, sizes and bursts, in an order that only the seed decides", async (t) => {
  const [log, one, other] = [
    await workloadOf({ trace: like }),
    await workloadOf({ like }, 1),
    await workloadOf({ like }, 2),
  ];
  t.deepEqual([one.sizes, requestCounts(one)], [log.sizes, requestCounts(log)]);
  t.notDeepEqual(one.requests, other.requests);
  t.deepEqual(one.requests, (await workloadOf({ like, requests: 5 }, 1)).requests);
  // In a random order, nearly half of the requests would miss.
  t.true(Math.abs(missesAt(one, 2 ** 19) - missesAt(log, 2 ** 19)) < 0.01);
});

test('scale gives copies of the files, which miss alike in a cache so many times as large', async (t) => {
  const [log, scaled] = [await workloadOf({ trace: like }), await workloadOf({ like, scale: 4 })];
  t.deepEqual([scaled.sizes.length, scaled.requests.length], [4 * 301, 12_000]);
  t.true(Math.abs(missesAt(scaled, 2 ** 21) - missesAt(log, 2 ** 19)) < 0.01);
  t.is((await workloadOf({ like, scale: 0.0001 })).sizes.length, 1);
});

test('requests makes it longer than the log, in rounds that differ', async (t) => {
  const { workload, plan, description } = await jobOf({ workload: { like, warmup: 1000, requests: 8000 } });
  const rounds = [0, 1, 2].map((round) => workload.requests.slice(3000 * round, 3000 * (round + 1)));
  t.is(plan.totalRequests, 9000);
  t.notDeepEqual(rounds[0], rounds[1]);
  t.deepEqual(rounds[0].toSorted(), rounds[2].toSorted());
  t.regex(description, /^Synthetic.*come round again/);
});

test('a log whose locality it cannot capture is warned of', async (t) => {
  // Files that are always asked for together share the cache with no others in the log, but do once they are apart.
  const lines = Array.from({ length: 4000 }, (_, at) => {
    const [phase, step] = [Math.floor(at / 200), at % 200];
    return phase % 2 ? logLine(`/large${step % 2}`, 400_000) : logLine(`/small${step % 50}`, 1000);
  });
  const warningsOf = async (log) => (await jobOf({ workload: { like: log } })).warnings.join();
  t.regex(
    await warningsOf(join(folderWith({ 'b.log': lines.join('\n') }), 'b.log')),
    /does not capture the locality/,
  );
});

test("under http/1.1 it warns that its pages are not the log's", async (t) => {
  t.regex((await jobOf({ workload: { like, protocol: 'http/1.1' } })).warnings.join(), /made-up pages/);
});

test('what only the log itself has is refused, and the scale of wide keeps its bound', (t) => {
  t.throws(() => topologyOf({ workload: { like, timing: 'recorded' } }), {
    message: /only a trace has recorded times/,
  });
  t.throws(() => topologyOf({ workload: { like, trace: like } }), { message: /trace and like. Keep one/ });
  t.throws(() => topologyOf({ workload: { like: 'none.log' } }), { message: /workload\.like: cannot use/ });
  t.throws(() => topologyOf({ workload: { preset: 'wide', scale: 3 } }), { message: /The most is 2/ });
});

test('its run is stored with its log, and cannot be joined with one of the log itself or of another scale', async (t) => {
  const hashOf = async (name, workload) => {
    const file = join(
      folderWith({ 't.yaml': { name: 't', engine: 'simulate', workload, figures: [] } }),
      't.yaml',
    );
    return JSON.parse((await batonnet(['run', file, '--out', name, '--json'], { cwd })).stdout).sweep.hash;
  };
  const hashes = [
    await hashOf('a', { like }),
    await hashOf('b', { like, scale: 2 }),
    await hashOf('c', { trace: like }),
  ];
  t.is(new Set(hashes).size, 3);
  t.is(JSON.parse((await batonnet(['run', 'b', '--json'], { cwd })).stdout).sweep.hash, hashes[1]);
});

unless(lacksTestData(), test)(
  'like the NASA log: miss ratios within a point, and throughput within 4%',
  async (t) => {
    const nasa = join(TEST_DATA, 'nasa-1995-08-01.log.gz');
    const seeds = [1, 2, 3];
    const wanted = missRatioCurveOf(await workloadOf({ trace: nasa }));
    for (const seed of seeds) {
      const curve = missRatioCurveOf(await workloadOf({ like: nasa }, seed));
      t.deepEqual(
        curve.filter(({ missRatio }, at) => Math.abs(missRatio - wanted[at].missRatio) > 0.01),
        [],
      );
    }
    for (const policy of ['wrr', 'lard-r'])
      for (const count of [4, 8]) {
        const cluster = { policy, frontend: { cpuSpeed: 'unlimited' }, backends: { count, cache: '2MB' } };
        const real = await simulated({ ...cluster, workload: { trace: nasa } });
        const runs = await Promise.all(
          seeds.map((seed) => simulated({ ...cluster, seed, workload: { like: nasa } })),
        );
        const ratio = mean(runs.map(({ throughput }) => throughput)) / real.throughput;
        t.true(Math.abs(ratio - 1) < 0.04, `${policy} on ${count}: ${ratio}`);
      }
  },
);

import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { KB, MB } from '../../common/numbers.ts';
import { seededRandom } from '../../common/random.ts';
import { localityStats } from '../../traces/statistics/locality.ts';
import { lruMisses } from '../../traces/statistics/lru-misses.ts';
import { whereLocalityPays } from '../../traces/statistics/payoff.ts';
import { batonnet, folderWith, logLine, TEST_DATA } from '../support/cli.ts';
import { lacksTestData, unless } from '../support/lacks.ts';
import { simulated } from '../support/simulate.ts';

const workloadOf = (sizes, requests) => ({
  sizes: Float64Array.from(sizes),
  requests: Uint32Array.from(requests),
});
const statsOf = async (args, cwd) =>
  JSON.parse((await batonnet(['trace', 'stats', ...args, '--json'], { cwd })).stdout);

function plainMisses({ sizes, requests }, capacity, { warmupRequests, largestCached }) {
  let [cached, misses] = [[], 0];
  requests.forEach((target, at) => {
    if (!cached.includes(target) && at >= warmupRequests) misses++;
    if (sizes[target] > Math.min(capacity, largestCached)) return;
    cached = [...cached.filter((other) => other !== target), target];
    while (cached.reduce((bytes, one) => bytes + sizes[one], 0) > capacity) cached.shift();
  });
  return misses;
}

test('one pass gives the misses of a plain LRU list at every size, with empty files and files that do not fit', (t) => {
  const capacities = [1, 5, 20, 64, 150, 400, 5000];
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom(seed, 'test');
    const sizes = Array.from({ length: 25 }, () => Math.floor(300 * random() ** 4));
    const workload = workloadOf(
      sizes,
      Array.from({ length: 300 }, () => 25 * random() ** 2),
    );
    const { missRatioCurve } = localityStats(workload);
    const plain = ({ bytes }) => ({
      bytes,
      missRatio: plainMisses(workload, bytes, { warmupRequests: 0, largestCached: Infinity }) / 300,
    });
    t.deepEqual(missRatioCurve, missRatioCurve.map(plain));
    const options = { warmupRequests: seed % 2 ? 40 : 0, largestCached: seed % 3 ? Infinity : 50 };
    t.deepEqual(
      lruMisses(workload, capacities, options),
      capacities.map((bytes) => plainMisses(workload, bytes, options)),
    );
  }
});

test('five files in a cycle: every request misses until all fit, and four others lie between two of a file', (t) => {
  const stats = localityStats(
    workloadOf(
      Array(5).fill(MB),
      Array.from({ length: 100 }, (_, at) => at % 5),
    ),
  );
  t.deepEqual(stats.missRatioCurve.slice(-2), [
    { bytes: 4 * MB, missRatio: 1 },
    { bytes: 5 * MB, missRatio: 0.05 },
  ]);
  t.deepEqual(stats.reuseDistances.slice(-2), [
    { targets: 4, share: 0 },
    { targets: 8, share: 1 },
  ]);
  t.is(stats.askedOnceShare, 0);
});

test('a log with no repeats, or of one tiny file, has a curve and no locality', async (t) => {
  const cwd = folderWith({
    'a.log': ['/a', '/b'].map((url) => logLine(url, 9)).join('\n'),
    'b.log': logLine('/a', 1),
  });
  for (const log of ['a.log', 'b.log']) {
    const stats = await statsOf([log], cwd);
    t.like(stats, { askedOnceShare: 1, reuseDistances: [], localityPays: null });
    t.is(stats.missRatioCurve.at(-1).missRatio, 1);
    const { status, stdout } = await batonnet(['trace', 'stats', log, '--out', `${log}.out`], { cwd });
    t.is(status, 0);
    t.regex(stdout, /cannot be said whether locality pays/);
  }
});

test('arrivals are counted by step, and the figures come with their values', async (t) => {
  const at = (time) => logLine('/a', 9).replace('06:00:00', time);
  const cwd = folderWith({ 'a.log': ['06:00:00', '06:00:04', '06:00:05', '06:05:00'].map(at).join('\n') });
  const { arrivals } = await statsOf(['a.log', '--out', 'out'], cwd);
  t.deepEqual(arrivals, { stepSeconds: 5, requests: [2, 1, ...Array(58).fill(0), 1] });
  t.regex(readFileSync(join(cwd, 'out/arrivals.csv'), 'utf8'), /^seconds,requests\n0,2\n5,1\n/);
  t.regex(readFileSync(join(cwd, 'out/miss-ratio.csv'), 'utf8'), /^bytes,missRatio\n/);
});

unless(lacksTestData(), test)("the NASA log's curve is what the simulator's LRU misses", async (t) => {
  const trace = join(TEST_DATA, 'nasa-1995-08-01.log.gz');
  const { missRatioCurve } = await statsOf([trace]);
  for (const bytes of [64 * KB, MB, 2 * MB, 12 * MB, 64 * MB]) {
    const cache = `${bytes}B`;
    // With one connection no two requests share a read.
    const { hitRatio, requests } = await simulated({
      backends: { count: 1, cache, replacement: 'lru', largestCached: cache },
      clients: { count: 1, connections: 1 },
      workload: { trace },
    });
    const { missRatio } = missRatioCurve.find((point) => point.bytes === bytes);
    t.is(Math.round(missRatio * requests), Math.round((1 - hitRatio) * requests), cache);
  }
});

test('locality pays only while the files do not fit in one cache', (t) => {
  const payoffFor = (sizes) => {
    const random = seededRandom(1, 'test');
    const workload = workloadOf(
      sizes,
      Array.from({ length: 40_000 }, () => sizes.length * random()),
    );
    return whereLocalityPays(workload, localityStats(workload).missRatioCurve);
  };
  const { upTo, withRoom } = payoffFor(Array(64).fill(MB));
  // A node has 56 of the 64 files.
  t.is(upTo.bytes, 56 * MB);
  t.true(Math.abs(upTo.sharingRequests - withRoom.sharingRequests - 8 / 64) < 0.01);
  t.is(upTo.sharingFiles, 64 / 40_000);
  t.is(payoffFor([10 * KB]).upTo, null);
});

unless(lacksTestData(), test)(
  'what it says of four nodes on the NASA log is what the simulator misses',
  async (t) => {
    const trace = join(TEST_DATA, 'nasa-1995-08-01.log.gz');
    for (const payoff of Object.values((await statsOf([trace])).localityPays))
      for (const [policy, missRatio] of [
        ['rr', payoff.sharingRequests],
        ['lb', payoff.sharingFiles],
      ]) {
        const cache = `${payoff.bytes}B`;
        const backends = { count: 4, cache, replacement: 'lru', largestCached: cache };
        const { hitRatio } = await simulated({
          policy,
          backends,
          clients: { count: 1, connections: 1 },
          workload: { trace },
        });
        t.true(
          Math.abs(1 - hitRatio - missRatio) < 0.01,
          `${policy}, ${cache}: ${1 - hitRatio}, ${missRatio}`,
        );
      }
  },
);

import test from 'ava';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as tick } from 'node:timers/promises';
import { allWarnings, buildExperiment, InputError, runExperiment, writeReport } from 'batonnet';
import { cautionsAbout } from '../../experiments/cautions/cautions.ts';
import { combineRuns } from '../../experiments/repeat.ts';
import { runInOrder } from '../../experiments/schedule.ts';
import { figuresOf } from '../../reports/figures/figures.ts';
import { comparedWith } from '../../reports/results.ts';
import { batonnet, folderWith, logLine } from '../support/cli.ts';
import { simulated, topologyOf } from '../support/simulate.ts';

const SMALL = { engine: 'simulate', backends: { cache: '4MB' }, workload: { zipf: {}, requests: 3000 } };
const run = (written) => runExperiment(buildExperiment({ ...SMALL, ...written }));

test('the same seed gives the same file, on a machine with no tools, and another seed does not', async (t) => {
  const cwd = folderWith({
    'a.yaml': { ...SMALL, engine: 'emulate', sweep: { policy: ['p2c', 'random', 'lard-r'] } },
  });
  const outputWith = async (...flags) =>
    (
      await batonnet(['run', 'a.yaml', '--engine', 'simulate', '--json', ...flags], {
        cwd,
        env: { PATH: cwd },
      })
    ).stdout;
  const [first, again, other] = await Promise.all([
    outputWith(),
    outputWith(),
    outputWith('--set', 'seed=2'),
  ]);
  t.is(first, again);
  const [rates, otherRates] = [first, other].map((text) =>
    JSON.parse(text).points.map(({ throughput }) => throughput),
  );
  t.is(new Set([...rates, ...otherRates]).size, 6);
});

test('repeat gives the mean of its seeds with a 95% interval, which the figure shows', async (t) => {
  const results = await run({ seed: 5, repeat: 3 });
  const [point] = results.points;
  const rates = (await run({ sweep: { seed: [5, 6, 7] } })).points.map(({ throughput }) => throughput);
  t.deepEqual(
    point.runs.map(({ throughput }) => throughput),
    rates,
  );
  const mean = (rates[0] + rates[1] + rates[2]) / 3;
  const deviation = Math.sqrt(rates.reduce((total, rate) => total + (rate - mean) ** 2, 0) / 2);
  t.like(point, { throughput: mean, requests: 9000 });
  t.true(Math.abs(point.interval95.throughput - (4.303 * deviation) / Math.sqrt(3)) < 1e-6);
  t.is(figuresOf(results)[0].series[0].marks[0].interval, point.interval95.throughput);
});

test('the hit ratio during failure has the interval of the seeds that had failures', (t) => {
  const combined = (...seeds) =>
    combineRuns(
      seeds.map(([failureHits, failureRequests]) => ({
        ...{ errorCauses: {}, fidelity: { reasons: [] }, hosts: [] },
        caches: { failureHits, failureRequests },
        failureHitRatio: failureHits / failureRequests,
      })),
      1,
    );
  // Each is 5 hits from half of its requests, of which they have 20 on average.
  const { failureHitRatio, interval95 } = combined([10, 10], [0, 0], [10, 30]);
  t.deepEqual([failureHitRatio, interval95.failureHitRatio], [0.5, (12.706 * 5) / 20]);
  t.is(combined([5, 10], [0, 0]).interval95.failureHitRatio, NaN);
});

test('repeat warns when the seed changes nothing', async (t) => {
  const trace = join(folderWith({ 'a.log': logLine('/a', 5) }), 'a.log');
  t.regex(
    allWarnings(await run({ repeat: 2, workload: { trace } })).join(),
    /Every seed gave the same result/,
  );
});

test('a program can write a report, and does not replace one unasked', async (t) => {
  const [results, folder] = [await run({ repeat: 2 }), folderWith()];
  await writeReport(results, folder);
  t.deepEqual(readdirSync(folder), [
    'batonnet-files.json',
    'figures',
    'report.html',
    'results.csv',
    'results.json',
    'results.md',
    'results.tex',
    'topology.yaml',
  ]);
  t.regex(readFileSync(join(folder, 'report.html'), 'utf8'), /Nothing, in the simulator/);
  t.regex(readFileSync(join(folder, 'results.csv'), 'utf8'), /,interval95.throughput,/);
  await t.throwsAsync(writeReport(results, folder), { instanceOf: InputError });
});

test('what an engine cannot honour is refused or named', (t) => {
  const refusals = [
    [{ engine: 'emulate', policy: 'lb-gc' }, /policy: lb-gc is an idealisation/],
    [{ engine: 'emulate', backends: { gms: true } }, /backends.gms: global memory is an idealisation/],
    [{ hardware: 'native' }, /hardware: native has no costs to simulate/],
  ];
  for (const [written, message] of refusals)
    t.throws(() => buildExperiment({ ...SMALL, ...written }), { message });
  const { warnings } = buildExperiment({
    ...SMALL,
    slowdown: 4,
    policy: { name: 'lb', staleness: '1s' },
    clients: { link: { delay: '2ms', jitter: '1ms', loss: '1%' } },
    backends: [{ weight: 2 }, {}],
  });
  const named = warnings.map((text) => /(\S+): this has no effect/.exec(text)[1]);
  t.deepEqual(named, [
    'backends.0.weight',
    'policy.staleness',
    'clients.link.jitter',
    'clients.link.loss',
    'slowdown',
  ]);
});

test('a large difference from the simulator is a warning', async (t) => {
  const [result, topology] = [await simulated(SMALL), topologyOf(SMALL)];
  const warningsFor = (changes) =>
    cautionsAbout(comparedWith({ ...result, ...changes }, result), topology).join();
  t.is(warningsFor({ throughput: 0.91 * result.throughput }), '');
  t.regex(warningsFor({ throughput: 0.89 * result.throughput }), /disagree/);
  t.regex(warningsFor({ hitRatio: result.hitRatio + 0.06 }), /disagree/);
});

function worksOf(specs, log, lanes) {
  return specs.map(({ ticks, kind = 'simulate', fails }, index) => ({
    kind,
    lanes,
    async run(signal) {
      log.push(`+${index}`);
      for (let done = 0; done < ticks && !signal.aborted; done++) await tick();
      log.push(`${signal.aborted ? 'x' : '-'}${index}`);
      if (fails || signal.aborted) throw new Error(`work ${index}`);
      return index;
    },
  }));
}

test('works share the lanes, but not with one of another kind, and results keep their order', async (t) => {
  const [log, results] = [[], []];
  const works = worksOf(
    [{ ticks: 9 }, { ticks: 1 }, { ticks: 1 }, { ticks: 1, kind: 'emulate' }, { ticks: 1 }],
    log,
    2,
  );
  await runInOrder(works, (result) => results.push(result));
  t.is(log.join(' '), '+0 +1 -1 +2 -2 -0 +3 -3 +4 -4');
  t.deepEqual(results, [0, 1, 2, 3, 4]);
});

test('a failure keeps the works before it, and stops those after it', async (t) => {
  const [log, results] = [[], []];
  const works = worksOf([{ ticks: 9 }, { ticks: 1, fails: true }, { ticks: 99 }, { ticks: 1 }], log, 3);
  await t.throwsAsync(
    runInOrder(works, (result) => results.push(result)),
    { message: 'work 1' },
  );
  t.is(log.join(' '), '+0 +1 +2 -1 x2 -0');
  t.deepEqual(results, [0]);
});

test('a program cannot pass what a file could not hold', (t) => {
  t.throws(() => buildExperiment({ ...SMALL, policy: () => ({ pick: () => 0 }) }), {
    message: /policy: a function is not plain data/,
  });
  t.throws(() => buildExperiment({ ...SMALL, sweep: { 'backends.count': [2, NaN] } }), {
    message: /backends.count.1: NaN/,
  });
});

test('each seed places hashed targets anew, and the busiest part stays that of each seed', async (t) => {
  const workload = { zipf: { files: 1, size: '8KB' }, warmup: 500, requests: 2000 };
  const { points } = await run({
    repeat: 8,
    workload,
    sweep: { policy: ['lb', 'ring', 'rendezvous', 'maglev'] },
  });
  for (const { hosts, busiest } of points) {
    t.true(hosts.filter(({ name, requests }) => name.startsWith('backend') && requests > 0).length > 1);
    t.true(busiest.part === 'CPU' && busiest.utilization > 0.9);
  }
});

test('a link that relay does not use is named, and a full one is the busiest part', async (t) => {
  const results = await run({
    backends: { link: { rate: '1Mbit' } },
    sweep: { mechanism: ['handoff', 'relay'] },
  });
  t.regex(results.warnings.join(), /backends.link: this has no effect, because under relay/);
  t.is(results.points[0].busiest.part, 'back-end link');
});

test('swept quantities are drawn to scale', async (t) => {
  const [figure] = figuresOf(await run({ backends: {}, sweep: { 'backends.cache': [0, '512KB', '4MB'] } }));
  t.deepEqual([figure.xLabel, figure.series[0].marks.map(({ x }) => x)], ['Cache size (MB)', [0, 0.5, 4]]);
});

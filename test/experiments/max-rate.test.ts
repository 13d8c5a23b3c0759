import test from 'ava';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { buildExperiment, InputError, runExperiment } from 'batonnet';
import { cautionsAbout } from '../../experiments/cautions/cautions.ts';
import { findMaxRate } from '../../experiments/max-rate.ts';
import { edgeOf, nextRate } from '../../experiments/next-rate.ts';
import { combineRuns } from '../../experiments/repeat.ts';
import { judged } from '../../experiments/slo.ts';
import { simulate } from '../../simulator/simulation.ts';
import { batonnet, folderWith, logLine } from '../support/cli.ts';
import { md1ShareWaitingAtMost } from '../support/queueing.ts';
import { jobOf, simulated, topologyOf } from '../support/simulate.ts';

/** One server that takes exactly 1 ms for each request. */
const md1 = (slo, workload, more = {}) => ({
  engine: 'simulate',
  hardware: { base: 'ideal', connect: '1ms' },
  admission: 'none',
  policy: 'rr',
  backends: { count: 1 },
  slo,
  workload: { zipf: { files: 1, size: '1KB' }, rate: 'max', ...workload },
  ...more,
});

const OPTIONS = { signal: new AbortController().signal, onProgress() {}, onNote() {} };
const inThisThread = async (job) => simulate(job);

/** A point as `runExperiment` gives it, but with no threads to start. `run` may stand in for the emulator. */
async function pointOf(written, run = inThisThread) {
  const topology = topologyOf(written);
  const runs = [];
  for (let round = 0; round < topology.repeat; round++) {
    const job = await jobOf({ ...written, seed: 1 + round });
    const isSearch = topology.workload.seeksMaxRate;
    runs.push(
      isSearch ? await findMaxRate(job, OPTIONS, run, inThisThread) : judged(simulate(job), job.topology),
    );
  }
  const point = combineRuns(runs, 1);
  return { ...point, warnings: cautionsAbout(point, topology).join('\n') };
}

test('the highest rate of M/D/1 is that of Pollaczek and Khinchine for the mean, and of Erlang for p99', async (t) => {
  let load = 0;
  while (md1ShareWaitingAtMost(4, load) > 0.99) load += 0.0001;
  // The mean is 1 + load / (2 (1 - load)), which is 2 at a load of 2/3.
  for (const [slo, expected] of [
    [{ mean: '2ms' }, 2000 / 3],
    [{ p99: '5ms' }, 1000 * load],
  ]) {
    const point = await pointOf(md1(slo, { warmup: 500, requests: 20_000 }, { repeat: 4 }));
    t.log(`${point.maxRate} ± ${point.interval95.maxRate}, against ${expected}`);
    t.true(Math.abs(point.maxRate / expected - 1) < 0.02);
    t.true(point.meetsSlo && point.interval95.maxRate > 0);
    t.is(point.warnings, '');
    for (const { seed, maxRate } of point.runs) {
      const { met, missed } = edgeOf(point.search.filter((trial) => trial.seed === seed));
      t.is(met.rate, maxRate);
      t.true(missed.rate < 1.012 * maxRate);
    }
  }
});

test('the point is the run at its maxRate, and so are its records', async (t) => {
  const written = md1({ p99: '5ms' }, { duration: '1s' }, { records: true });
  const folder = folderWith();
  const experiment = buildExperiment(written);
  const [point] = (await runExperiment(experiment, { recordsFolder: () => `${folder}/records` })).points;
  const again = await simulated(md1(undefined, { duration: '1s', rate: `${point.maxRate}/s` }));
  t.deepEqual(point.latencyDistribution, again.latencyDistribution);
  const rows = gunzipSync(readFileSync(`${folder}/${point.records}`))
    .toString()
    .trim()
    .split('\n');
  t.is(rows.length - 1, again.latencyDistribution.answered);
});

test('no rate over capacity is met, however loose the objective and short the run', async (t) => {
  for (const end of [{ requests: 50 }, { duration: '100ms' }]) {
    const { runs, search } = await pointOf(md1({ errors: '100%' }, end, { repeat: 8 }));
    t.true(
      runs.every(({ maxRate }) => maxRate > 700 && maxRate < 1015),
      JSON.stringify(runs.map((run) => run.maxRate)),
    );
    t.true(search.every(({ rate }) => rate < 2000));
  }
});

test('a slow node that the policy keeps busy does not put the cluster over capacity', async (t) => {
  // The nodes can serve 3,100 a second, and the slow one is hardly ever idle.
  const more = { policy: 'wrr', backends: [{ count: 3 }, { count: 1, cpuSpeed: 0.1 }] };
  for (let seed = 1; seed <= 4; seed++) {
    const job = await jobOf(
      md1({ p99: '1s' }, { rate: '2850/s', warmup: 1000, requests: 10_000 }, { ...more, seed }),
    );
    const { busiest, meetsSlo } = judged(simulate(job), job.topology);
    t.true(busiest.utilization > 0.98 && meetsSlo);
  }
});

test('work that a queue got done in the warm-up does not pass for capacity', async (t) => {
  const withRate = (rate, requests) => ({
    backends: { count: 2 },
    workload: { zipf: { files: 4, size: '1KB' }, rate, warmup: 500, requests },
  });
  const { throughput } = await simulated(withRate(undefined, 20_000));
  const { maxRate } = await pointOf({ ...withRate('max', 2000), slo: { p99: '50ms' } });
  t.true(Math.abs(maxRate / throughput - 1) < 0.03);
});

test('long round trips and a busy slow node do not hide the room that other nodes have', async (t) => {
  const more = {
    policy: 'wrr',
    clients: { link: { delay: '50ms' } },
    backends: [{ count: 3 }, { count: 1, cpuSpeed: 0.1 }],
  };
  const { maxRate } = await pointOf(md1({ p50: '1s' }, { warmup: 3000, requests: 10_000 }, more));
  t.true(maxRate > 2700 && maxRate < 3200);
});

test('an SLO that no rate meets gives 0, and says how low the search went and why', async (t) => {
  const idle = await pointOf(md1({ p99: '0.5ms' }, { requests: 500 }));
  t.like(idle, { maxRate: 0, meetsSlo: false });
  t.regex(
    idle.warnings,
    /the lowest, (1|0.99\d*)\/s: slo.p99 is 500 µs, and the run had 1 ms. .* all but idle/,
  );
  const short = await pointOf(md1({ p99: '0.5ms' }, { duration: '2s' }));
  t.regex(short.warnings, /the lowest, 50\/s: .* Raise workload.duration/);
});

test('a cluster with no limit is refused', async (t) => {
  const more = { hardware: 'ideal', clients: { link: { delay: '1ms' } } };
  await t.throwsAsync(pointOf(md1({ p99: '1s' }, { requests: 500 }, more)), {
    message: /has no limit/,
  });
});

test('a maxRate that cold caches may have set gets a warning', async (t) => {
  const warningsWith = async (warmup) =>
    (
      await pointOf({
        slo: { p99: '100ms' },
        workload: { zipf: { files: 100 }, rate: 'max', warmup, requests: 1000 },
      })
    ).warnings;
  t.regex(await warningsWith(0), /there is no warm-up/);
  t.regex(await warningsWith(100), /the queues fell .* Warm up for longer/);
});

test('the search looks past a miss by chance, and ends at its limits', (t) => {
  const plan = { start: 100, least: 1, most: 1000, firstStep: 1.1, precision: 0.01, lookBeyond: 0.03 };
  const highest = (meets) => {
    const trials = [];
    for (let rate; (rate = nextRate(trials, plan)) !== undefined;)
      trials.push({ rate, meetsSlo: meets(rate) });
    t.true(trials.length < 25);
    return edgeOf(trials).met?.rate;
  };
  for (const edge of [1.5, 37, 99.9, 100, 640]) {
    const found = highest((rate) => rate <= edge);
    t.true(found <= edge && found > edge / 1.012);
  }
  t.true(highest((rate) => rate <= 100 || (rate > 101.5 && rate < 104)) > 102);
  t.is(
    highest(() => true),
    1000,
  );
  t.is(
    highest(() => false),
    undefined,
  );
});

test("an emulated search starts from the simulator's answer, and carries the verdict on its miss", async (t) => {
  const written = md1({ p99: '5ms' }, { requests: 2000 });
  const { maxRate } = await pointOf(written);
  const flaggedAbove = (limit) => async (job) => {
    const ok = job.topology.workload.requestsPerSecond <= limit;
    return { ...simulate(job), engine: 'emulate', fidelity: { ok, reasons: ok ? [] : ['It was busy.'] } };
  };
  const sound = await pointOf({ ...written, engine: 'emulate' }, flaggedAbove(Infinity));
  t.deepEqual(
    sound.search.map(({ meetsSlo }) => meetsSlo),
    [true, false],
  );
  t.like(sound, { maxRate, fidelity: { ok: true, measures: { maxRate: true } } });
  t.regex(sound.warnings, /up to 5.0% above maxRate/);
  const { fidelity } = await pointOf({ ...written, engine: 'emulate' }, flaggedAbove(maxRate));
  t.like(fidelity, { ok: false, measures: { maxRate: false, throughput: true } });
  t.regex(fidelity.reasons[0], /^The miss at .* may be this machine's, .* It was busy/);
});

test('if the run that writes the records misses, a lower one writes them last', async (t) => {
  const recorded = [];
  const run = async ({ topology, ...job }) => {
    const result = simulate({ ...job, topology: { ...topology, records: undefined } });
    const isSpoilt = topology.records && recorded.push(topology.workload.requestsPerSecond) === 1;
    return { ...result, engine: 'emulate', ...(isSpoilt && { lowerBounds: ['latencyMs.p99'] }) };
  };
  const point = await pointOf(
    md1({ p99: '5ms' }, { requests: 2000 }, { engine: 'emulate', records: true }),
    run,
  );
  t.deepEqual(recorded.slice(1), [point.maxRate]);
  t.true(point.meetsSlo && point.maxRate < recorded[0]);
});

test('with a set rate, a point says whether it met the SLO, and names what it missed', async (t) => {
  const at = (rate, slo, more) => pointOf(md1(slo, { rate, requests: 4000, ...more }));
  t.like(await at('300/s', { p99: '5ms', errors: '0.1%' }), { meetsSlo: true, warnings: '' });
  const slow = await at('800/s', { p50: '5ms', p99: '5ms' });
  t.deepEqual(slow.sloMisses, ['latencyMs.p99']);
  t.regex(slow.warnings, /^The SLO is missed: slo.p99 is 5 ms, and the run had [\d.]+ ms\.$/);
  const timedOut = await at('600/s', { p50: '1s', max: '1s', errors: '0.1%' }, { timeout: '4ms' });
  t.deepEqual(timedOut.sloMisses, ['latencyMs.max', 'errors']);
  t.regex(timedOut.warnings, /rests on requests that got no answer; slo.errors is 0.1%, and [\d.]+% of/);
  t.deepEqual((await at('1300/s', { p99: '1h' })).sloMisses, ['capacity']);
  t.deepEqual((await at('1/min', { p99: '1h' }, { duration: '1ms' })).sloMisses, ['requests']);
  const few = await at('300/s', { p99: '1s', p999: '1s', errors: '0.1%' }, { requests: 300 });
  t.regex(few.warnings, /Only 300 .*: slo.p999 needs 3,000 and slo.errors needs 3,000/);
});

test('rate: max is refused with no slo, with the model, and with recorded times', (t) => {
  const refuses = (written, message) =>
    t.throws(() => buildExperiment(written), { instanceOf: InputError, message });
  refuses(md1(undefined, {}), /workload.rate: .* Add, say, slo/);
  refuses(
    md1({ p99: '1s' }, {}, { engine: 'model', architecture: 'distributed', policy: 'local' }),
    /the model has none/,
  );
  const trace = `${folderWith({ 'a.log': logLine('/', 1) })}/a.log`;
  refuses(md1({ p99: '1s' }, { zipf: undefined, trace, timing: 'recorded' }), /rate says when/);
});

test.serial('a real search ends with a rate that met the SLO, within capacity', async (t) => {
  const more = { engine: 'emulate', slowdown: 1, hardware: { base: 'ideal', connect: '20ms' } };
  const [point] = (await runExperiment(buildExperiment(md1({ p50: '10s' }, { requests: 20 }, more)))).points;
  t.like(point, { engine: 'emulate', meetsSlo: true, requests: 20, corrupt: 0 });
  t.is(point.maxRate, edgeOf(point.search).met.rate);
  t.true(point.simulated.maxRate <= 51);
  // A machine that stalls loses CPU time from so short a run, and the search may then go too far. But it must say so.
  t.true(point.maxRate <= (point.fidelity.measures.maxRate ? 51 : 60), `${point.maxRate}`);
});

test.serial('check and the shell do not take max for a closed loop', async (t) => {
  const cwd = folderWith({ 'a.yaml': md1({ p99: '5ms' }, {}) });
  t.regex((await batonnet(['check', 'a.yaml'], { cwd })).stdout, /open loop at the highest rate/);
  const { status, stderr } = await batonnet(['shell', 'a.yaml'], { cwd, input: 'load start\n' });
  t.is(status, 2);
  t.regex(stderr, /workload.rate is max/);
});

test('a search that does not wait for its last requests gives only a lower bound, and says why', async (t) => {
  const withDrain = (drain) => pointOf(md1({ mean: '5ms' }, { warmup: 500, duration: '5s', drain }));
  const [hasty, patient] = [await withDrain(0), await withDrain('1s')];
  t.deepEqual([hasty.lowerBounds, patient.lowerBounds], [['maxRate'], undefined]);
  t.true(hasty.maxRate < patient.maxRate);
  t.regex(hasty.warnings, /^A higher rate missed the SLO only because.* Raise workload.drain.$/);
  t.is(patient.warnings, '');
});

import test from 'ava';
import { InputError, OverloadError } from '../../common/errors.ts';
import { MB } from '../../common/numbers.ts';
import { findMaxRate } from '../../experiments/max-rate.ts';
import { SimulatedCluster } from '../../simulator/cluster.ts';
import { simulate, Simulation } from '../../simulator/simulation.ts';
import { inThread } from '../../simulator/threads/threads.ts';
import { folderWith, logLine } from '../support/cli.ts';
import { jobOf } from '../support/simulate.ts';

/** Room for about 2,000 requests. */
const inLittleRoom = (job) => new Simulation(job, new SimulatedCluster(job), undefined, MB).measure();
const flood = (more) => ({ zipf: { files: 2000, size: '8KB' }, rate: '100000/s', duration: '1s', ...more });
/** Clients give up so soon that few wait, and only the cluster has the requests. */
const impatient = flood({ timeout: '1ms' });
const UNLIMITED = { cpuSpeed: 'unlimited' };

const PILES = {
  'at the front-end': { workload: flood() },
  'after their clients have given up': { workload: impatient },
  'at the back-ends': { frontend: UNLIMITED, admission: 'none', workload: impatient },
  'for admission': { frontend: { ...UNLIMITED, queue: 1_000_000 }, workload: impatient },
  'on a slow link': { clients: { link: { rate: '1Mbit' } }, workload: impatient },
  'on a cut link': { faults: [{ at: '1ms', crash: 'frontend' }], workload: impatient },
  'in caches': {
    architecture: 'caches',
    hardware: 'ideal',
    origin: { link: { rate: '10kbit' } },
    workload: { ...impatient, zipf: { files: 1, size: '1MB' } },
  },
  'from retries and hedges': {
    clients: { retries: { count: 5, after: '10ms', budget: '1000%' }, hedge: '5ms' },
    workload: flood({ rate: '4000/s', duration: '5s' }),
  },
};

for (const [where, written] of Object.entries(PILES)) {
  test(`a run is refused when requests pile up ${where}`, async (t) => {
    const job = await jobOf(written);
    t.throws(() => inLittleRoom(job), {
      instanceOf: OverloadError,
      message: /^workload\.rate is [\d,]+\/s, and .* Lower workload\.rate/,
    });
  });
}

test('the error names the speed of a replayed log, and the timeout of a closed loop', async (t) => {
  const lines = Array.from({ length: 100 }, (_, at) =>
    logLine(`/${at}`, 1000).replace(/:\d\d /, `:${10 + (at >> 2)} `),
  );
  const trace = `${folderWith({ 'a.log': lines.join('\n') })}/a.log`;
  const log = await jobOf({
    workload: { trace, timing: 'recorded', speed: 100_000, loop: true, duration: '1s' },
  });
  t.throws(() => inLittleRoom(log), { message: /^workload\.speed is 100,000, .* Lower workload\.speed/ });
  const closed = await jobOf({
    clients: { connections: 100 },
    workload: { zipf: {}, timeout: '1ms', duration: '1s' },
  });
  t.throws(() => inLittleRoom(closed), { message: /Raise workload\.timeout/ });
});

test('long runs whose queues are bounded, and closed loops of many connections, give their results', async (t) => {
  const link = { rate: '100Mbit', delay: '1ms' };
  const workload = { zipf: {}, requests: 10_000 };
  for (const written of [
    { frontend: { ...UNLIMITED, queue: 100 }, workload: flood({ duration: '300ms' }) },
    { backends: { link }, clients: { hedge: '50ms' }, workload: { ...workload, rate: '100/s' } },
    { architecture: 'caches', policy: 'icp', workload: { ...workload, rate: '100/s' } },
    { clients: { connections: 5000 }, workload },
  ]) {
    const job = await jobOf(written);
    t.deepEqual(inLittleRoom(job), simulate(job));
  }
});

test('an overload keeps its class on leaving its thread, so the emulator does not take it for "no prediction"', async (t) => {
  const job = await jobOf({ workload: flood({ rate: '1000000/s', duration: '100s' }) });
  const error = await t.throwsAsync(inThread('simulate', job), { instanceOf: OverloadError });
  t.false(error instanceof InputError);
});

test('a search counts a rate that is given up as over capacity, and fails only if all are', async (t) => {
  const job = await jobOf({
    hardware: { base: 'ideal', connect: '1ms' },
    backends: { count: 1 },
    slo: { p99: '1s' },
    workload: { zipf: { files: 1, size: '1KB' }, rate: 'max', requests: 1000 },
  });
  const options = { signal: new AbortController().signal, onProgress() {}, onNote() {} };
  const searchWithRoomFor = (mostRate) => {
    const run = async (trial) => {
      if (trial.topology.workload.requestsPerSecond > mostRate) throw new OverloadError('No room.');
      return simulate(trial);
    };
    return findMaxRate(job, options, run, run);
  };
  const { maxRate, search, lowerBounds } = await searchWithRoomFor(500);
  t.true(maxRate > 490 && maxRate <= 500);
  t.is(lowerBounds, undefined);
  t.like(search[0], { meetsSlo: false, sloMisses: ['capacity'] });
  await t.throwsAsync(searchWithRoomFor(0), { instanceOf: OverloadError });
});

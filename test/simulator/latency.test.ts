import test from 'ava';
import { Latencies } from '../../cluster/counters/latencies.ts';
import { readsIn } from '../../cluster/job/journal.ts';
import { planStart } from '../../cluster/job/plan.ts';
import { cautionsAbout } from '../../experiments/cautions/cautions.ts';
import { writeJournal } from '../../simulator/simulation.ts';
import { batonnet, folderWith, logLine } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';
import { md1Mean, md1Percentile } from '../support/queueing.ts';
import { jobOf, simulated, topologyOf } from '../support/simulate.ts';

const ONE_FILE = { files: 1, size: '1KB' };
/** Round-robin over nodes that take 1 ms for a request, and nothing else. */
const simple = (workload, more) => ({
  policy: 'rr',
  admission: 'none',
  hardware: { base: 'ideal', connect: '1ms' },
  backends: { count: 1 },
  workload: { zipf: ONE_FILE, ...workload },
  ...more,
});
const warningsOf = async (written) => cautionsAbout(await simulated(written), topologyOf(written)).join('\n');
const isNear = (value, right, share) => Math.abs(value / right - 1) <= share;

test('one queue is M/D/1, whichever cost holds the time', async (t) => {
  const latencyWith = async (hardware, requests, more) =>
    (
      await simulated(
        simple(
          { rate: '800/s', warmup: 1000, requests },
          { hardware: { base: 'ideal', ...hardware }, ...more },
        ),
      )
    ).latencyMs;
  const long = await latencyWith({ connect: '1ms' }, 1_000_000);
  t.true(isNear(long.mean, md1Mean(0.8), 0.03), `${long.mean}`);
  for (const [name, share] of Object.entries({ p50: 0.5, p90: 0.9, p99: 0.99 }))
    t.true(isNear(long[name], md1Percentile(0.8, share), 0.03), `${name} ${long[name]}`);

  const short = await latencyWith({ connect: '1ms' }, 5000);
  for (const [hardware, more] of [
    [{ transmitPerKB: '1ms' }],
    [{ teardown: '1ms' }],
    [{ frontendConnection: '1ms' }],
    [{ slow: { send: '1ms' } }, { mechanism: 'relay' }],
    [{ slow: { receive: '1ms' } }, { mechanism: 'relay' }],
    [{ connect: '1ms' }, { architecture: 'dispatcher' }],
    [{ connect: '1ms' }, { communication: 'fast' }],
  ]) {
    const { mean, p99 } = await latencyWith(hardware, 5000, more);
    t.true(
      isNear(mean, short.mean, 1e-6) && isNear(p99, short.p99, 1e-6),
      JSON.stringify([hardware, more, mean]),
    );
  }
});

test('with ideal hardware, latency is only what the links take', async (t) => {
  for (const mechanism of ['handoff', 'relay']) {
    const { latencyMs } = await simulated({
      hardware: 'ideal',
      mechanism,
      clients: { link: { delay: '5ms' } },
      workload: { zipf: { files: 100, size: '4KB' }, requests: 1000 },
    });
    t.deepEqual([latencyMs.mean, latencyMs.max], [20, 20]);
  }
});

test('the requests that are under way when the duration ends are waited for, under load', async (t) => {
  // One node in 20 takes 100 ms, and gets 20 requests a second. So its nth waits about n times 50 ms.
  const backends = [{ count: 19 }, { count: 1, cpuSpeed: 0.01 }];
  const run = (drain) => simulated(simple({ rate: '400/s', duration: '5s', drain }, { backends }));
  const whole = await run('20s');
  t.is(whole.lowerBounds, undefined);
  t.true(whole.unfinished > 40);
  t.is(whole.latencyDistribution.answered, whole.requests + whole.unfinished);
  t.is(
    whole.latencyDistribution.counts.reduce((a, b) => a + b),
    whole.latencyDistribution.answered,
  );
  t.true(isNear(whole.latencyMs.p99, 4000, 0.1) && isNear(whole.latencyMs.max, 5000, 0.1));

  const cut = await run(0);
  t.like(cut, { requests: whole.requests, latencyDistribution: { unfinished: whole.unfinished } });
  t.deepEqual(cut.lowerBounds, ['latencyMs.mean', 'latencyMs.p99', 'latencyMs.p999', 'latencyMs.max']);
  t.is(cut.latencyMs.p50, whole.latencyMs.p50);
  for (const name of ['mean', 'p99', 'max']) t.true(cut.latencyMs[name] < whole.latencyMs[name]);
  t.regex(
    await warningsOf(simple({ rate: '400/s', duration: '5s', drain: '1ms' }, { backends })),
    /raise workload.drain/,
  );

  // Ten connections take turns at ten blocks each. Were the load to stop, the last requests would be quicker.
  const hardware = { base: 'ideal', transmitPerKB: '1ms', block: '1KB' };
  const closed = await simulated(
    simple(
      { zipf: { files: 1, size: '10KB' }, warmup: 20, duration: '150ms' },
      { hardware, clients: { connections: 10 } },
    ),
  );
  t.true(isNear(closed.latencyMs.mean, 100, 1e-6), `${closed.latencyMs.mean}`);
});

test('a failed request ranks last, however soon it failed', (t) => {
  const latencies = new Latencies();
  for (let ms = 1; ms <= 80; ms++) latencies.answered.record(ms);
  for (let failure = 0; failure < 20; failure++) latencies.failed.record(0.5);
  t.true(isNear(latencies.percentile(0.5).ms, 50, 0.002));
  t.deepEqual(
    [0.5, 0.8, 0.81].map((share) => latencies.percentile(share).isLowerBound),
    [false, false, true],
  );
  t.deepEqual([latencies.percentile(0.99).ms, latencies.mean()], [80, { ms: 40.5, isLowerBound: true }]);
});

test('timeouts make p99 at least the timeout', async (t) => {
  const written = simple({ rate: '1100/s', duration: '2s', timeout: '50ms' });
  const { latencyMs, lowerBounds } = await simulated(written);
  t.true(isNear(latencyMs.p99, 50, 1e-6) && lowerBounds.includes('latencyMs.p99'));
  t.regex(await warningsOf(written), /over the cluster's capacity.*until requests failed/);
});

test('an open loop over capacity is named, and one within it is not', async (t) => {
  const pages = { protocol: 'http/1.1', pages: { objects: 9, perConnection: 3 }, duration: '30s' };
  const kinds = [
    [1000, (rate) => simple({ rate, duration: '3s' })],
    [1000, (rate) => simple({ rate, requests: 3000 })],
    [1000, (rate) => simple({ rate, duration: '2s', warmup: 4000 })],
    // A connection pays once, and each of its 30 requests for its bytes.
    [1000, (rate) => simple({ rate, ...pages }, { hardware: { base: 'ideal', transmitPerKB: '1ms' } })],
    // One request at a time is admitted, so each node is half idle.
    [
      1000,
      (rate) => simple({ rate, duration: '3s', timeout: '50ms' }, { admission: 1, backends: { count: 2 } }),
    ],
    // Only one node is overloaded.
    [
      200,
      (rate) => simple({ rate, duration: '10s' }, { backends: [{ count: 9 }, { count: 1, cpuSpeed: 0.02 }] }),
    ],
    // The backlog takes two round trips to fill up.
    [
      1000,
      (rate) => simple({ rate, duration: '3s', warmup: '20%' }, { clients: { link: { delay: '100ms' } } }),
    ],
  ];
  for (const [capacity, topologyAt] of kinds) {
    t.regex(await warningsOf(topologyAt(`${1.2 * capacity}/s`)), /over the cluster's capacity/);
    t.notRegex(await warningsOf(topologyAt(`${0.8 * capacity}/s`)), /offered rate/);
  }
});

test('a run says that the admission limit held back a policy that is not LARD, and admission: none lifts it', async (t) => {
  // The fourth node can serve 20 of its 50 requests a second. Its queue comes to fill the limit, and all wait.
  const written = (more) =>
    simple(
      { rate: '200/s', duration: '20s', timeout: '500ms' },
      { backends: [{ count: 3 }, { count: 1, cpuSpeed: 0.02 }], ...more },
    );
  const [limited, free] = [await simulated(written({ admission: 'auto' })), await simulated(written())];
  t.true(limited.throughput < 75 && isNear(free.throughput, 150, 0.05) && free.heldBackRatio === 0);
  t.regex(await warningsOf(written({ admission: 'auto' })), /admission limit of 219 requests held back/);
  t.notRegex(await warningsOf(written()), /admission/);
  t.notRegex(await warningsOf(written({ admission: 5, policy: 'lard-r' })), /admission/);

  // Two at a time, and each takes 10 ms on a node of its own.
  const two = { admission: 2, backends: { count: 4, cpuSpeed: 0.1 }, clients: { connections: 8 } };
  t.true(isNear((await simulated(simple({ requests: 1000 }, two))).throughput, 200, 1e-6));
  t.is(topologyOf({ admission: 7 }).clients.connections, 7);
});

test('a log that ends before the duration is named', async (t) => {
  const log = Array.from({ length: 500 }, () => logLine('/a', 100)).join('\n');
  const { points } = await resultsOf(
    {
      ...simple({ zipf: undefined, trace: 'a.log', rate: '100/s' }),
      engine: 'simulate',
      sweep: { 'workload.duration': ['3s', '10s'] },
    },
    { 'a.log': log },
  );
  t.deepEqual(points[0].warnings, []);
  t.regex(points[1].warnings.join(), /^The workload ended before the 10 s of workload.duration/);
});

test("a simulated warm-up passes on an open loop's backlog, and where its arrivals were", async (t) => {
  const job = await jobOf(simple({ rate: '2000/s' }));
  const { carried, arrivals } = writeJournal({ ...job, plan: planStart({ totalRequests: 2000 }) });
  // In the second that they take to arrive, half are served.
  t.true(isNear(carried.length / 2, 1000, 0.1));
  // Each of the two hosts has drawn a gap before each of its arrivals, and before its next.
  t.is(arrivals[0] + arrivals[2], 2002);
  t.is(Math.min(arrivals[1], arrivals[3]), 0);
});

test('a simulated warm-up passes on the disk time that its requests still need', async (t) => {
  const timesLeft = async (link, rate) => {
    const job = await jobOf(
      simple(
        { zipf: { files: 100_000, alpha: 0, size: '100KB' }, rate },
        {
          hardware: { base: 'ideal', diskLatency: '10ms', block: '1MB' },
          backends: { count: 1, cache: 0, link },
        },
      ),
    );
    const { reads, carried } = writeJournal({ ...job, plan: planStart({ totalRequests: 20 }) });
    t.is(reads.length / 3, carried.length / 2);
    return readsIn(reads).map(([, , leftMs]) => leftMs);
  };
  // A full disk is in the middle of one read, and has not begun the others.
  const [begun, ...waiting] = await timesLeft(undefined, '1000/s');
  t.true(begun > 0 && begun < 10);
  t.deepEqual(new Set(waiting), new Set([Infinity]));
  // A reply takes 8 s of this link, so all that were read still wait for it.
  const behindLink = await timesLeft({ rate: '100kbit' }, '10/s');
  t.true(behindLink.filter((leftMs) => leftMs === 0).length >= 10);
});

test('latencies that really are 0 are shown', async (t) => {
  const workload = { zipf: { files: 1 }, rate: '100/s', requests: 100 };
  const cwd = folderWith({ 'free.yaml': { engine: 'simulate', hardware: 'ideal', workload, figures: [] } });
  t.regex((await batonnet(['run', 'free.yaml'], { cwd })).stdout, /mean ms[^]* 0\.00 /);
});

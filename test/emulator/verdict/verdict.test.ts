import test from 'ava';
import { Observation } from '../../../cluster/counters/observation.ts';
import { Histogram } from '../../../common/histogram.ts';
import { allowedCores } from '../../../nodes/host/real-cores.ts';
import { AutoSlowdown, Corrections } from '../../../emulator/run/auto-slowdown.ts';
import { subjectsOf } from '../../../emulator/verdict/measures.ts';
import { Verdict } from '../../../emulator/verdict/verdict.ts';
import { loadExperiment } from '../../../topologies/loader/load.ts';
import { DEMO } from '../../support/cli.ts';

const OPEN = ['workload.rate=1000/s'];
const topologyWith = (settings) => loadExperiment(DEMO, settings).points[0].topology;

/** From pairs of a time and how often it came. */
function histogramOf(pairs = []) {
  const histogram = new Histogram();
  for (const [ms, count] of pairs) for (let one = 0; one < count; one++) histogram.record(ms);
  return histogram.toData();
}

/** The verdict on ten seconds of 10,000 requests, with the machine this busy in each second. */
function verdictOn({
  busy,
  endedBy = (second) => 1000 * second,
  settings = [],
  latencies = [[100, 10_000]],
  holdups,
  throttledMs,
  slowdown = 1,
  ...counters
}) {
  let hostIdleMs = 0;
  const snapshots = [0, ...(busy ?? Array(10).fill(0.05))].map((share, second) => ({
    atMs: 1000 * second,
    hostIdleMs: (hostIdleMs += 1000 * slowdown * (1 - share)),
    ended: endedBy(second),
    samples: {},
  }));
  const frontend = {
    counters: { ended: 10_000, answered: 10_000, tcpSegments: 100_000, ...counters },
    latencies: { answered: histogramOf(latencies), failed: histogramOf(), unfinished: histogramOf() },
    holdups: histogramOf(holdups),
  };
  Object.assign(snapshots.at(-1), { throttledMs, samples: { frontend } });
  return new Verdict(new Observation(snapshots, slowdown), topologyWith(settings));
}

const fidelityOn = (seen) => verdictOn(seen).fidelityOf(subjectsOf(topologyWith(seen.settings)));
const flaggedIn = (seen) =>
  Object.entries(fidelityOn(seen).measures).flatMap(([name, stands]) =>
    stands ? [] : name.split('.').at(-1),
  );

test('a quiet machine passes', (t) => {
  const seen = {
    cpuSeconds: 5,
    programCpuSeconds: 5,
    workSeconds: 5,
    lateMs: 10_000,
    tcpRetransmits: 3,
    realDiskMs: 5000,
  };
  t.like(fidelityOn(seen), { ok: true, reasons: [], doubts: undefined });
  t.deepEqual(flaggedIn(seen), []);
});

const SIGNS = [
  [{ busy: Array(10).fill(0.82) }, /CPU was 82% busy/],
  [{ busy: [0, 0, 0, 0, 0, 0, 0, 1, 1, 1] }, /for 30% of the time/],
  [
    { busy: [1, 1, 0, 0, 0, 0, 0, 0, 0, 0], endedBy: (second) => Math.min(10_000, 3000 * second) },
    /for 60% of the requests/,
  ],
  [{ programCpuSeconds: 9.5 }, /frontend used 95% of the one core/],
  [{ busiestThreadSeconds: 9 }, /thread of the proxy on frontend used 90%/],
  [{ throttledMs: 3000 }, /CPU quota.* ran out in 30%/],
  [{ lateMs: 200_000 }, /added 20 ms to the mean latency of 100 ms/],
  [{ hostDrops: 1 }, /dropped 1 packet/],
  [{ tcpRetransmits: 500 }, /sent 500 segments again/],
  [
    { realDiskMs: 200_000 },
    /disk, and not the throttle, set the pace: its reads took 20 ms for each request/,
  ],
  [{ refusingMs: 2 }, /so frontend refused new connections/],
  [{ overThreadLimit: 2 }, /2 requests waited for one of Apache's/],
];

for (const [seen, reason] of SIGNS) {
  test(`the verdict gives its reason: ${reason.source}`, (t) => {
    const { ok, reasons, measures } = fidelityOn(seen);
    t.deepEqual([ok, reasons.length, measures.throughput], [false, 1, false]);
    t.regex(reasons[0], reason);
  });
}

test('retransmissions that a link asked for are not flagged', (t) => {
  t.true(fidelityOn({ tcpRetransmits: 500, settings: ['clients.link.loss=1%'] }).ok);
});

test('the median may fall while throughput stands, and flags a run only if that is about it', (t) => {
  // Hits take 2 ms, of which 1 ms is real work, and misses 100 ms.
  const seen = {
    workSeconds: 10,
    latencies: [
      [2, 6000],
      [100, 4000],
    ],
  };
  t.deepEqual(flaggedIn(seen), ['p50']);
  t.true(fidelityOn(seen).ok);
  t.regex(fidelityOn(seen).doubts[0], /added 1 ms to the median of 2 ms. To mend that, set slowdown to 9/);
  t.false(fidelityOn({ ...seen, settings: OPEN }).ok);
  t.false(fidelityOn({ ...seen, settings: ['slo.p50=5ms'] }).ok);
  t.true(subjectsOf(topologyWith([]), ['latencyMs.p999']).includes('p999'));
});

test('holdups spoil only the percentiles that so many of them reach', (t) => {
  t.deepEqual(flaggedIn({ holdups: [[30, 200]] }), ['p99', 'p999', 'max']);
  t.deepEqual(flaggedIn({ holdups: [[30, 5]] }), ['max']);
});

test("an open loop's throughput does not fall with its latency", (t) => {
  t.true(flaggedIn({ lateMs: 70_000 }).includes('throughput'));
  t.false(flaggedIn({ lateMs: 700_000, settings: OPEN }).includes('throughput'));
});

test('neither fixed costs nor work that a link hides count as added to a request', (t) => {
  t.deepEqual(flaggedIn({ cpuSeconds: 1000, workSeconds: 1 }), []);
  // Each reply of 1 MB takes 80 ms on the link, and 20 ms of real work.
  const large = { workSeconds: 200, bodyBytes: 1e10, tcpSegments: 1e7 };
  t.deepEqual(flaggedIn({ ...large, settings: ['backends.link.rate=100Mbit'] }), []);
  t.true(flaggedIn(large).includes('throughput'));
});

const autoFor = (settings, lengthMs = 10_000, predicted, more) => {
  const topology = topologyWith(settings);
  const subjects = subjectsOf(topology);
  return new AutoSlowdown({ topology, subjects, lengthMs, predicted, cores: 2, correction: 1, ...more });
};

test('auto slows down for what the cluster does, and not for other programs', (t) => {
  const cores = allowedCores().length;
  const next = (seen, lengthMs) => {
    const auto = autoFor([], lengthMs);
    return auto.afterWhole(verdictOn(seen), 0) && auto.slowdown;
  };
  t.is(next({ busy: Array(10).fill(1), cpuSeconds: 9 * cores }), 2);
  t.is(next({ busy: Array(10).fill(1), cpuSeconds: 0.1 }), undefined);
  t.true(next({ lateMs: 100_000 }) > 2);
  const beside = { busy: Array(10).fill(0.4), lateMs: 100_000 };
  t.is(next(beside), undefined);
  t.regex(fidelityOn(beside).reasons[0], /Other programs used 40%/);
  t.true(next({ ...beside, workSeconds: 100 }) > 2);
  // It would take hours, so the run ends as it is.
  t.is(next({ lateMs: 100_000 }, 3_600_000), undefined);
});

const LIGHT = { throughput: 300, requests: 1, bodyBytes: 8000, latencyMs: { mean: 200, p50: 200, p99: 200 } };

test('an attempt on more cores is no faster than the one that did not pass', (t) => {
  t.is(autoFor([], 10_000, LIGHT).slowdown, 1);
  t.is(autoFor([], 10_000, LIGHT, { failedSlowdown: 2 }).slowdown, 2);
});

test('all attempts for the sake of latency share five minutes, and only one whole run is thrown away', (t) => {
  const lateAt = (slowdown) => verdictOn({ lateMs: 70_000, slowdown });
  const auto = autoFor([]);
  let [spentMs, attempts] = [0, 1];
  // However slow the run, each look at it finds it too late, after a third of it.
  while (auto.afterPart(lateAt(auto.slowdown), (spentMs += (10_000 * auto.slowdown) / 3))) attempts++;
  t.true(attempts > 2);
  t.true(spentMs + (2 / 3) * 10_000 * auto.slowdown <= 300_000);

  const once = autoFor([], 1000);
  t.regex(once.afterWhole(lateAt(1), 0), /may have added/);
  t.is(once.afterWhole(lateAt(once.slowdown), 0), undefined);
});

test('the quick requests that end first are not taken for all', (t) => {
  // Hits take 2 ms, of which 1 ms is real work. 200 misses wait at the disks, and none has been timed yet.
  const hits = { workSeconds: 10, latencies: [[2, 10_000]] };
  for (const settings of [[], OPEN]) {
    t.truthy(autoFor(settings).afterPart(verdictOn({ ...hits, settings, started: 10_002 }), 0));
    t.falsy(autoFor(settings).afterPart(verdictOn({ ...hits, settings, started: 10_200 }), 0));
  }
  t.true(flaggedIn({ ...hits, started: 10_002 }).includes('throughput'));
  t.false(flaggedIn({ ...hits, started: 10_200 }).includes('throughput'));
});

test('a slowdown that is named allows for work taking longer when requests are rare', (t) => {
  const namedAt = (slowdown, latencyMs) =>
    verdictOn({ slowdown, workSeconds: 10 * slowdown, latencies: [[latencyMs, 10_000]] }).slowdownToMend(
      'p50',
    );
  // 1,000 requests a second are 111 at slowdown 9, and 56 at 18.
  t.is(namedAt(1, 2), 9);
  t.is(namedAt(1, 1.5), 2 * 18 - 1);
  // This run has had rare requests already.
  t.is(namedAt(20, 2), Math.ceil(20 * 1.3 * (1 / 0.15)));
});

test('a faster prediction, larger replies or a shorter latency each ask for more slowdown', (t) => {
  t.is(autoFor([], 10_000, LIGHT).slowdown, 1);
  for (const change of [
    { throughput: 10_000 },
    { bodyBytes: 1e7 },
    { latencyMs: { ...LIGHT.latencyMs, mean: 2 } },
  ])
    t.true(autoFor([], 10_000, { ...LIGHT, ...change }).slowdown > 4);
});

test('a short median slows an open loop, unless the wait would be absurd', (t) => {
  const quickHits = { ...LIGHT, latencyMs: { ...LIGHT.latencyMs, p50: 1 } };
  t.true(autoFor(OPEN, 10_000, quickHits).slowdown > 4);
  t.is(autoFor([], 10_000, quickHits).slowdown, 1);
  t.is(autoFor(OPEN, 600_000, quickHits).slowdown, 1);
  // Five minutes allow 20, which is nearly enough.
  t.is(autoFor(OPEN, 15_000, quickHits).slowdown, 20);
});

test('a large cluster may be slowed beyond 64, by its rate before it runs out of requests', (t) => {
  const large = ['backends.count=250'];
  const ending = {
    ...LIGHT,
    requests: 30_000,
    throughput: 20_000,
    latencyMs: { mean: 110, p50: 100, p99: 1000 },
  };
  const steady = { ...ending, throughput: 16_209 / 0.11 };
  t.is(autoFor(large, 2000, ending).slowdown, autoFor(large, 2000, steady).slowdown);
  t.true(autoFor(large, 2000, steady).slowdown > 100);
});

test('a slowdown that was too low raises the next guess, for the same mechanism', (t) => {
  const correctionAfter = (change, mechanism = 'handoff') => {
    const corrections = new Corrections();
    const measured = {
      requests: 1000,
      bodyBytes: 0,
      slowdown: 8,
      hosts: [{ cpuSeconds: 3 }],
      fidelity: { ok: true },
    };
    corrections.learn(topologyWith([`mechanism=${mechanism}`]), 2, { ...measured, ...change });
    return corrections.of(topologyWith([]));
  };
  t.true(correctionAfter({}) > 2 && correctionAfter({}) < 4);
  t.is(correctionAfter({ hosts: [{ cpuSeconds: 1000 }] }), 4);
  for (const change of [{ slowdown: 2 }, { fidelity: { ok: false } }, { hosts: [{ cpuSeconds: 0 }] }])
    t.is(correctionAfter(change), 1);
  t.is(correctionAfter({}, 'relay'), 1);
});

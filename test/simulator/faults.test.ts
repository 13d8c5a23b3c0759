import test from 'ava';
import { seededRandom } from '../../common/random.ts';
import { sum } from '../../common/numbers.ts';
import { cautionsAbout } from '../../experiments/cautions/cautions.ts';
import { timelineFigures } from '../../reports/figures/timeline.ts';
import { SimulatedCluster } from '../../simulator/cluster.ts';
import { Simulation } from '../../simulator/simulation.ts';
import { jobOf, simulated, topologyOf } from '../support/simulate.ts';

const LOADED = {
  backends: { cache: '2MB' },
  workload: { zipf: { size: '16KB' }, warmup: 15_000, duration: '5s' },
};
const between = ({ timeline }, from, to) => timeline.filter(({ seconds }) => seconds > from && seconds <= to);
const total = (steps, of) => sum(steps.map(of));
const story = ({ events }) => events.map(({ by, kind, host }) => [by, kind, host].filter(Boolean).join(' '));

test('a crashed back-end is missed by its heartbeats, costs only its own requests, and gets work again', async (t) => {
  const faults = [
    { at: '1s', crash: 'backend2' },
    { at: '3s', restart: 'backend2' },
  ];
  const result = await simulated({ ...LOADED, faults });
  t.deepEqual(story(result), [
    'crash backend2',
    'frontend missed backend2',
    'restart backend2',
    'frontend found backend2',
  ]);
  const missedAt = result.events[1].seconds;
  t.true(missedAt > 1.3 && missedAt < 1.6);
  t.is(result.errors, result.events[1].load);
  t.is(
    total(between(result, 1.1, 3), ({ served }) => served[1]),
    0,
  );
  t.true(total(between(result, 3, 5), ({ served }) => served[1]) > 100);

  const slower = await simulated({ ...LOADED, faults, heartbeat: { interval: '300ms' } });
  t.true(slower.events[1].seconds > 2);
  const figures = timelineFigures({
    plannedPoints: 1,
    points: [{ ...result, index: 0, params: {}, topology: topologyOf({}) }],
  });
  t.deepEqual(
    figures.map(({ series, moments }) => [series.length, moments.map(({ x }) => x)]),
    [
      [1, [1, 3]],
      [1, [1, 3]],
      [1, [1, 3]],
      [4, [1, 3]],
    ],
  );
});

test('a standby keeps the hit ratio only because it has the map', async (t) => {
  const [withMap, without] = await Promise.all(
    ['1s', '1h'].map((mapInterval) =>
      simulated({
        ...LOADED,
        frontend: { standby: true },
        heartbeat: { mapInterval },
        faults: [{ at: '1s', crash: 'frontend' }],
      }),
    ),
  );
  const hitsAfter = (result) => total(between(result, 2, 3), ({ hitRatio }) => hitRatio) / 10;
  t.true(between(withMap, 1.8, 1.9)[0].throughput > 0);
  t.true(hitsAfter(withMap) > 0.97 && hitsAfter(without) < 0.9);
});

test('a drained back-end loses no request, and one beyond the count can be added', async (t) => {
  const result = await simulated({
    ...LOADED,
    faults: [
      { at: '1s', drain: 'backend1' },
      { at: '3s', add: 'backend5' },
    ],
  });
  const served = (node, from, to) => total(between(result, from, to), (step) => step.served[node]);
  t.deepEqual([result.errors, served(0, 2, 5), served(4, 0, 3)], [0, 0, 0]);
  t.true(served(4, 3, 5) > 0);
});

test('a fault that the run does not reach, and a false alarm, are warned of', async (t) => {
  const written = {
    ...LOADED,
    faults: [
      { at: '1s', reshape: 'backend1', internalLink: { rate: '8kbit' } },
      { at: '9s', crash: 'backend1' },
    ],
  };
  const warnings = cautionsAbout(await simulated(written), topologyOf(written)).join('\n');
  t.regex(warnings, /before 1 of its 2 faults/);
  t.regex(warnings, /missed \w+, which had not failed/);
});

test('whatever fails, every request ends once, and no load is left behind', async (t) => {
  for (let seed = 1; seed <= 80 * Number(process.env.FUZZ ?? 1); seed++) {
    const random = seededRandom(seed, 'test');
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const architecture = pick('frontend', 'dispatcher', 'distributed');
    const standby = architecture === 'frontend' && pick(true, false);
    const hosts = [
      'backend1',
      'backend2',
      ...(architecture === 'distributed' ? [] : [architecture]),
      ...(standby ? ['standby'] : []),
    ];
    const faults = hosts.flatMap((host) => {
      const [begin, end] = pick(
        ['crash', 'restart'],
        ['cut', 'restore'],
        host.startsWith('back') ? ['drain', 'add'] : ['crash', 'restart'],
      );
      const ms = Math.floor(1000 * random());
      return random() < 0.4
        ? []
        : [
            { ms, [begin]: host },
            { ms: ms + pick(0, 200, 500, 1500), [end]: host },
          ];
    });
    const written = {
      ...{
        architecture,
        seed,
        frontend: { standby },
        mechanism: pick('handoff', 'handoff', 'relay'),
        communication: pick('slow', 'fast'),
      },
      persistent: pick('single', 'rehandoff', 'forward'),
      policy:
        architecture === 'distributed'
          ? { name: 'press', missThreshold: 0 }
          : pick('lard-ext', 'lard-r', 'wrr'),
      clients: { link: pick({}, { delay: '5ms', rate: '100Mbit' }) },
      backends: { count: 3, cache: '1MB' },
      workload: {
        zipf: { files: 50, size: pick('0B', '8KB', '70KB') },
        protocol: pick('http/1.0', 'http/1.1', 'http/1.1'),
        rate: '150/s',
        requests: 1200,
        timeout: '60s',
      },
      faults: faults.toSorted((a, b) => a.ms - b.ms).map(({ ms, ...what }) => ({ at: `${ms}ms`, ...what })),
      timeline: '1s',
    };
    const job = await jobOf(written);
    const cluster = new SimulatedCluster(job);
    const result = new Simulation(job, cluster).measure();
    const label = JSON.stringify(written);
    t.like(result, { requests: 1200 - result.errors, unfinished: 0 }, label);
    t.false('timed out' in result.errorCauses, label);
    for (const endMs = cluster.timeline.nowMs + 30_000; cluster.timeline.nextMs < endMs;)
      cluster.timeline.runNext();
    const loads = [...cluster.hosts.values()].flatMap(
      ({ node }) => node.central?.controller.loads ?? Object.values(node.distributed?.loads() ?? {}),
    );
    t.deepEqual(loads.filter(Boolean), [], label);
  }
});

test('a schedule that makes no sense is refused with its place and its fix', (t) => {
  const cases = [
    [[{ at: '1s', crash: 'backend9' }], /faults.0.crash: .* no host "backend9"/],
    [[{ at: '1s', restart: 'backend1' }], /is running. Crash it first/],
    [
      [
        { at: '2s', crash: 'backend1' },
        { at: '1s', restart: 'backend1' },
      ],
      /faults.1.at: it is before/,
    ],
    [[{ at: '1s', crash: 'client1' }], /cannot crash/],
    [[{ at: '1s', crash: 'backend1', cut: 'backend2' }], /Give each a line/],
    [[{ at: '1s', reshape: 'backend1' }], /needs either link or internalLink/],
    [[{ at: '1s', restore: 'backend1' }], /is whole/],
    [[{ at: '1s', crash: 'frontend' }], /would not end/],
    [[{ at: '1s', reshape: 'client1', link: { delay: '1s' } }], /heartbeat.patience to 6 s/],
    [{ at: '1s', crash: 'backend1' }, /is not a list/],
  ];
  for (const [faults, message] of cases)
    t.throws(() => topologyOf({ faults, workload: { zipf: {} } }), { message });
});

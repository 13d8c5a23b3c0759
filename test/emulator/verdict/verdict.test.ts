import test from 'ava';
import { Histogram } from '../../../common/histogram.ts';
import { fidelityProblems } from '../../../emulator/verdict/strain.ts';
import { allowedCores } from '../../../emulator/machine/cpu.ts';
import { Observation } from '../../../cluster/counters/observation.ts';
import { loadExperiment } from '../../../topologies/loader/load.ts';
import { DEMO } from '../../support/cli.ts';

/** The verdict on ten seconds of 10,000 requests of 100 ms each, with the host this busy in each second. */
function problems({ busy = Array(10).fill(0.5), settings = [], ...counters }) {
  const latencies = new Histogram();
  latencies.record(100);
  let hostIdleMs = 0;
  const snapshots = [0, ...busy].map((share, second) => ({
    atMs: 1000 * second,
    hostIdleMs: (hostIdleMs += 1000 * (1 - share)),
    samples: {},
  }));
  snapshots.at(-1).samples = {
    frontend: {
      counters: { ended: 10_000, tcpSegments: 100_000, ...counters },
      latencies: latencies.toData(),
    },
  };
  return fidelityProblems(new Observation(snapshots, 1), loadExperiment(DEMO, settings).points[0].topology);
}

test('a quiet host passes', (t) => {
  t.deepEqual(problems({ cpuSeconds: 5, programCpuSeconds: 5, lateMs: 10_000, tcpRetransmits: 3 }), []);
});

const SIGNS = [
  [{ busy: Array(10).fill(0.82) }, /CPU was 82% busy/],
  [{ busy: [0, 0, 0, 0, 0, 0, 0, 1, 1, 1] }, /for 30% of the time/],
  [{ programCpuSeconds: 9.5 }, /frontend used 95% of the one core/],
  [{ lateMs: 200_000 }, /timers ran 20 ms late/],
  [{ hostDrops: 1 }, /dropped 1 packet/],
  [{ tcpRetransmits: 500 }, /sent 500 segments again/],
  [{ overThreadLimit: 2 }, /2 requests waited for one of Apache's/],
];

for (const [seen, reason] of SIGNS) {
  test(`the verdict gives its reason: ${reason.source}`, (t) => {
    t.is(problems(seen).length, 1);
    t.regex(problems(seen)[0].reason, reason);
  });
}

test('retransmissions that a link asked for are not flagged', (t) => {
  t.deepEqual(problems({ tcpRetransmits: 500, settings: ['clients.link.loss=1%'] }), []);
});

test('slowing down is advised only if the cluster itself keeps the host busy', (t) => {
  const busy = Array(10).fill(1);
  t.is(problems({ busy, cpuSeconds: 9 * allowedCores().length })[0].slowBy, 2);
  t.is(problems({ busy, cpuSeconds: 0.1 })[0].slowBy, undefined);
});

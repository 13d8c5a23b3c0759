import { sum } from '../../../common/numbers.ts';
import { runTopology } from '../../support/cli.ts';
import { percentOff, report, skip } from '../support.ts';
import { NASA } from '../workloads.ts';

export async function persistent() {
  if (!NASA) return skip('persistent connections');
  const run = async (protocol, sweep) =>
    (await runTopology({ backends: NASA.backends, workload: { ...NASA.workload, protocol }, sweep })).points;
  const points = [
    ...(await run('http/1.1', { policy: ['lard-ext'], persistent: ['single', 'rehandoff', 'forward'] })),
    ...(await run('http/1.1', { policy: ['wrr'] })),
    ...(await run('http/1.0', { policy: ['lard-ext', 'wrr'] })),
  ];
  const rows = points.map(
    ({
      topology,
      params,
      throughput,
      hitRatio,
      simulated,
      difference,
      passedOnRatio = 0,
      fidelity,
      errors,
      corrupt,
    }) => [
      [topology.workload.protocol, ...Object.values(params)].join(', '),
      ...[throughput, simulated.throughput].map((rate) => rate.toFixed(0)),
      percentOff(throughput, simulated.throughput),
      ...[hitRatio, simulated.hitRatio, passedOnRatio].map((share) => (100 * share).toFixed(1)),
      Math.abs(difference.throughput) <= 0.1 && fidelity.ok && errors + corrupt === 0,
    ],
  );
  report(
    'The NASA log with 2 MB caches: the engines within 10%',
    ['', 'req/s', 'simulated', 'off by', 'hit %', 'simulated', 'passed on %'],
    rows,
  );
}

const LOADED = {
  backends: { cache: '2MB' },
  workload: { zipf: { size: '16KB' }, warmup: 20_000, warmupEngine: 'simulate', duration: '5s' },
};

export async function faults() {
  const pointOf = async (written) => (await runTopology({ ...LOADED, ...written })).points[0];
  const crash = await pointOf({
    faults: [
      { at: '1s', crash: 'backend2' },
      { at: '3s', restart: 'backend2' },
    ],
  });
  const takeover = await pointOf({
    frontend: { standby: true },
    faults: [{ at: '2s', crash: 'frontend' }],
    timeline: '50ms',
  });
  const at = ({ events }, kind) => events.find((event) => event.kind === kind).seconds;
  const between = ({ timeline }, from, to) =>
    timeline.filter(({ seconds }) => seconds > from && seconds <= to);
  const hitsIn = (steps) =>
    (100 * sum(steps.map((step) => step.hitRatio * step.throughput))) /
    sum(steps.map((step) => step.throughput));

  const missedAfter = at(crash, 'missed') - at(crash, 'crash');
  const onIt = crash.events.find(({ kind }) => kind === 'missed').load;
  const servedAgain = sum(between(crash, at(crash, 'restart'), Infinity).map(({ served }) => served[1]));
  const resumedAt = between(takeover, at(takeover, 'took over'), Infinity).find(
    ({ throughput }) => throughput > 0,
  ).seconds;
  const resumedAfter = resumedAt - at(takeover, 'crash');
  const [before, after] = [between(takeover, 0, 2), between(takeover, resumedAt, resumedAt + 2)].map(hitsIn);
  const corrupt = crash.corrupt + takeover.corrupt;
  report(
    'Faults under full load, on four back-ends',
    ['measure', 'result', 'asked'],
    [
      ['a crashed back-end is missed after, s', missedAfter.toFixed(2), 'under 1', missedAfter < 1],
      ['requests that failed', crash.errors, `its ${onIt} connections`, crash.errors <= onIt],
      ['requests that it served after its restart', servedAgain, 'some', servedAgain > 0],
      [
        "service resumes after the front-end's crash, s",
        resumedAfter.toFixed(2),
        'under 1',
        resumedAfter < 1,
      ],
      [
        'hit % in the 2 s after that',
        after.toFixed(1),
        `${before.toFixed(1)}, as before`,
        after > before - 1,
      ],
      ['corrupt replies', corrupt, 0, corrupt === 0],
      [
        'verdicts',
        [crash, takeover].map(({ fidelity }) => fidelity.reasons.join(' ') || 'ok').join(', '),
        'ok',
        crash.fidelity.ok && takeover.fidelity.ok,
      ],
    ],
  );
}

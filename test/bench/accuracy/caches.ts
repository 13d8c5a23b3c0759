import { folderWith, runTopology } from '../../support/cli.ts';
import { report, skip, timedCommand } from '../support.ts';
import { NASA } from '../workloads.ts';

const SCHEMES = ['standalone', 'icp', 'hash', 'robust', 'duplicated', 'ring-dns'];
const percent = (share) => (100 * share).toFixed(1);
const wide = (scale) => ({
  ...{ engine: 'simulate', architecture: 'caches', failures: true },
  backends: { count: 16, cache: `${4096 * scale}MB` },
  workload: { preset: 'wide', scale },
});

/** Each scheme, and its reference hit ratios in all and during failures. */
const REFERENCE = [
  ['standalone', 20.6, 22.8],
  ['icp', 53.7, 56.6],
  ['robust', 58.7, 23.5],
  [{ name: 'robust', localCaching: true }, 48.6, 30.5],
  ['duplicated', 57.2, 40.6],
  [{ name: 'duplicated', localCaching: true }, 48.0, 33.6],
];

export async function hashRouting() {
  const { points } = await runTopology({
    ...wide(0.1),
    repeat: 5,
    sweep: { policy: REFERENCE.map(([policy]) => policy) },
  });
  const rows = points.map(({ topology: { policy }, hitRatio, failureHitRatio }, index) => [
    policy.name + (policy.options.localCaching ? ' + local' : ''),
    ...[percent(hitRatio), REFERENCE[index][1], percent(failureHitRatio), REFERENCE[index][2]],
    Math.abs(100 * hitRatio - REFERENCE[index][1]) <= 2,
  ]);
  const gain = points[4].failureHitRatio - points[2].failureHitRatio;
  report(
    '16 caches at a scale of 0.1, 5 seeds: total hits within 2 points',
    ['', 'hit %', 'reference', 'in failure', 'reference'],
    [...rows, ['duplicated over robust', '', '', percent(gain), 'at least 10', gain >= 0.1]],
  );
}

/** SCHEMES=icp,hash runs only those. */
export async function fullSize() {
  const peer = {
    engine: 'simulate',
    backends: { count: 8 },
    workload: { preset: 'rice', requests: 10_000_000 },
  };
  const cwd = folderWith({ 'a.yaml': wide(1), 'peer.yaml': peer });
  const rows = [];
  for (const scheme of process.env.SCHEMES?.split(',') ?? SCHEMES) {
    const peerSeconds = (await timedCommand(['run', 'peer.yaml'], cwd)).seconds;
    const { seconds, megabytes, stdout } = await timedCommand(
      ['run', 'a.yaml', '--json', '--set', `policy=${scheme}`],
      cwd,
    );
    const [{ requests, hitRatio }] = JSON.parse(stdout).points;
    const times = seconds / requests / (peerSeconds / peer.workload.requests);
    rows.push([
      scheme,
      requests,
      percent(hitRatio),
      seconds.toFixed(0),
      times.toFixed(1),
      megabytes.toFixed(0),
      seconds < 120 && megabytes < 2048,
    ]);
  }
  report(
    "The paper's full size: under 120 s and 2 GB",
    ['', 'requests', 'hit %', 's', 'a request, times one of rice', 'MB'],
    rows,
  );
}

export async function caches() {
  if (!NASA) return skip('emulated caches');
  const base = {
    architecture: 'caches',
    backends: NASA.backends,
    workload: NASA.workload,
    origin: { link: { rate: '200Mbit', delay: '10ms' } },
  };
  const { points } = await runTopology({ ...base, clients: { connections: 64 }, sweep: { policy: SCHEMES } });
  const rows = points.map(
    ({ params, hitRatio, throughput, simulated, errors, corrupt, slowdown, fidelity }) => [
      ...[
        params.policy,
        percent(hitRatio),
        percent(simulated.hitRatio),
        throughput.toFixed(0),
        simulated.throughput.toFixed(0),
      ],
      ...[errors + corrupt, slowdown, fidelity.ok ? 'ok' : 'flagged'],
      Math.abs(hitRatio - simulated.hitRatio) <= 0.02 && errors + corrupt === 0,
    ],
  );
  report(
    'The NASA log on four emulated caches: hits within 2 points, and no errors',
    ['', 'hit %', 'simulated', 'req/s', 'simulated', 'errors', 'slowdown', 'verdict'],
    rows,
  );
}

import { folderWith, runTopology } from '../../support/cli.ts';
import { releaseCheckout } from '../release.ts';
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

/** The release's CPU time, as a multiple of ours. */
const LEAST_SPEED_UP = 2;
const MOST_MEGABYTES = 2048;

/** SCHEMES=icp,hash runs only those. */
export async function fullSize() {
  const release = await releaseCheckout();
  const cwd = folderWith({ 'a.yaml': wide(1) });
  const rows = [];
  for (const scheme of process.env.SCHEMES?.split(',') ?? SCHEMES) {
    const args = ['run', 'a.yaml', '--json', '--set', `policy=${scheme}`];
    const ours = await timedCommand(args, cwd);
    const theirs = await timedCommand(args, cwd, release);
    const [{ requests, hitRatio }] = JSON.parse(ours.stdout).points;
    const speedUp = theirs.cpuSeconds / ours.cpuSeconds;
    rows.push([
      scheme,
      requests,
      percent(hitRatio),
      ours.cpuSeconds.toFixed(0),
      theirs.cpuSeconds.toFixed(0),
      speedUp.toFixed(2),
      ours.megabytes.toFixed(0),
      theirs.megabytes.toFixed(0),
      speedUp >= LEAST_SPEED_UP && ours.megabytes < MOST_MEGABYTES,
    ]);
  }
  report(
    `The paper's full size: ${LEAST_SPEED_UP} times as fast as the release, in under 2 GB`,
    ['', 'requests', 'hit %', 'CPU s', 'the release', 'times as fast', 'MB', 'the release'],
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

import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { folderWith, PROJECT } from '../../support/cli.ts';
import { RELEASE, releaseCheckout } from '../release.ts';
import { isWithin, median, percentOff, report, timedCommand } from '../support.ts';

// How long a user waits for whole sweeps.

const TURNS = 3;
const LIGHT = {
  backends: { count: 4, cache: '4MB' },
  workload: { zipf: { files: 400, alpha: 0.8, size: '32KB' }, duration: '10s' },
  sweep: { policy: ['wrr', 'rr'] },
};
const WAYS = {
  'one point': ['--set', 'policy=wrr'],
  'two, --jobs 1': ['--jobs', '1'],
  'two, --jobs 2': ['--jobs', '2'],
  'two, by default': [],
};

export async function jobs() {
  const cwd = folderWith({ 'a.yaml': LIGHT });
  const runs = Object.fromEntries(Object.keys(WAYS).map((name) => [name, []]));
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [name, flags] of Object.entries(WAYS)) {
      const { seconds, stdout } = await timedCommand(['run', 'a.yaml', '--json', ...flags], cwd);
      runs[name].push({ seconds, points: JSON.parse(stdout).points });
    }
  }
  const secondsOf = (name) => median(runs[name].map(({ seconds }) => seconds));
  const rateOf = (name, point) => median(runs[name].map(({ points }) => points[point].throughput));
  const rows = Object.keys(WAYS).map((name, way) => {
    const pairs = runs[name][0].points.map((_, point) => [
      rateOf(name, point),
      rateOf('two, --jobs 1', point),
    ]);
    const passes = runs[name].every(({ points }) => points.every(({ fidelity }) => fidelity.ok));
    const times = secondsOf(name) / secondsOf('one point');
    return [
      name,
      secondsOf(name).toFixed(1),
      times.toFixed(2),
      pairs.map(([rate, alone]) => `${rate.toFixed(1)} (${percentOff(rate, alone)})`).join(', '),
      passes ? 'pass' : 'flagged',
      way < 2 ? '–' : passes && times < 1.25 && pairs.every((pair) => isWithin(...pair, 0.02)),
    ];
  });
  report(
    `Two light points side by side, as medians of ${TURNS}: little longer than one, and the same results`,
    ['', 'seconds', 'times one', 'req/s, against --jobs 1', 'verdicts'],
    rows,
  );
}

export async function start() {
  const checkouts = [await releaseCheckout(), PROJECT];
  const times = checkouts.map(() => []);
  // The first turn builds what a first run must, and is not counted.
  for (let turn = 0; turn <= TURNS; turn++) {
    for (const [at, cwd] of checkouts.entries()) {
      const startMs = performance.now();
      await promisify(execFile)('npm', ['start'], { cwd });
      if (turn > 0) times[at].push((performance.now() - startMs) / 1000);
    }
  }
  const [before, now] = times.map(median);
  report(
    `npm start after set-up, as medians of ${TURNS}: at most 0.6 of the time of ${RELEASE}`,
    ['', 'seconds', 'ratio'],
    [
      [RELEASE, before.toFixed(1), '1', '–'],
      ['this checkout', now.toFixed(1), (now / before).toFixed(2), now <= 0.6 * before],
    ],
  );
}

import { folderWith } from '../../support/cli.ts';
import { releaseCheckout } from '../release.ts';
import { median, report, timedCommand } from '../support.ts';
import { FREE_FRONTEND } from '../workloads.ts';

const ROUNDS = 3;
/** Requests a second, as a multiple of the release's. */
const LEAST_SPEED_UP = 1.5;
/** The time for a request on 1,000 back-ends, as a multiple of that on 8. */
const MOST_WIDE_GROWTH = 3;
const MOST_MEGABYTES = 500;

const RUNS = {
  idle: { requests: 1, count: 8 },
  small: { requests: 2e6, count: 8 },
  wide: { requests: 2e6, count: 1000 },
  large: { requests: 2e7, count: 8 },
};

/** Each run is timed on this checkout and then at once on the release, because a machine's speed drifts. */
async function timeRound(release) {
  const [ours, theirs] = [{}, {}];
  for (const [name, { requests, count }] of Object.entries(RUNS)) {
    const topology = {
      engine: 'simulate',
      frontend: FREE_FRONTEND,
      backends: { count },
      workload: { preset: 'rice', requests },
    };
    const cwd = folderWith({ 'a.yaml': topology });
    ours[name] = await timedCommand(['run', 'a.yaml'], cwd);
    theirs[name] = await timedCommand(['run', 'a.yaml'], cwd, release);
  }
  return { ours: figuresOf(ours), theirs: figuresOf(theirs) };
}

function figuresOf({ idle, small, wide, large }) {
  const net = ({ cpuSeconds }) => cpuSeconds - idle.cpuSeconds;
  return {
    idleSeconds: idle.cpuSeconds,
    rate: RUNS.large.requests / 1e6 / net(large),
    growth: net(large) / net(small),
    megabytes: large.megabytes,
    wideGrowth: net(wide) / net(small),
    wideMegabytes: wide.megabytes,
  };
}

function shown(values, decimals) {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)];
  return `${middle.toFixed(decimals)} (${least.toFixed(decimals)} to ${most.toFixed(decimals)})`;
}

export async function simulator() {
  const release = await releaseCheckout();
  // A checkout's first command makes its bundle.
  for (const checkout of [undefined, release]) await timedCommand(['--version'], folderWith({}), checkout);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push(await timeRound(release));

  const all = (side, key) => rounds.map((round) => round[side][key]);
  const both = (key, decimals) => [shown(all('ours', key), decimals), shown(all('theirs', key), decimals)];
  const middle = (key) => median(all('ours', key));
  const speedUps = rounds.map(({ ours, theirs }) => ours.rate / theirs.rate);
  report(
    `Simulator speed: rice, 8 nodes, lard-r, in CPU time less the ${middle('idleSeconds').toFixed(1)} s of a run with one request`,
    ['', `median of ${ROUNDS} (range)`, 'the release'],
    [
      ['million requests a second', ...both('rate', 2), '–'],
      [
        `against the release (at least ${LEAST_SPEED_UP})`,
        shown(speedUps, 2),
        '',
        median(speedUps) >= LEAST_SPEED_UP,
      ],
      ['time for 20 million against 2 million (about 10)', ...both('growth', 1), middle('growth') < 12],
      [
        `peak MB for 20 million (under ${MOST_MEGABYTES})`,
        ...both('megabytes', 0),
        Math.max(...all('ours', 'megabytes')) < MOST_MEGABYTES,
      ],
      [
        `time for 2 million on 1,000 back-ends against 8 (at most ${MOST_WIDE_GROWTH})`,
        ...both('wideGrowth', 1),
        middle('wideGrowth') <= MOST_WIDE_GROWTH,
      ],
      ['peak MB on 1,000 back-ends', ...both('wideMegabytes', 0), '–'],
    ],
  );
}

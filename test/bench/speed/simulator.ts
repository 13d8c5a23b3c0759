import { folderWith } from '../../support/cli.ts';
import { median, report, timedCommand } from '../support.ts';
import { FREE_FRONTEND } from '../workloads.ts';

const ROUNDS = 3;
/** In millions of requests a second. */
const TARGET = 2.5;

async function timed(requests, count = 8) {
  const topology = {
    engine: 'simulate',
    frontend: FREE_FRONTEND,
    backends: { count },
    workload: { preset: 'rice', requests },
  };
  return timedCommand(['run', 'a.yaml'], folderWith({ 'a.yaml': topology }));
}

/** The peer does the least that any such simulation must: three events a request on 8 queues, with no policy or cache. */
function peerRate(requests = 5_000_000) {
  const queues = Array.from({ length: 8 }, () => ({ dueMs: Math.random(), steps: 0 }));
  const startMs = performance.now();
  for (let done = 0; done < requests;) {
    let next = queues[0];
    for (const queue of queues) if (queue.dueMs < next.dueMs) next = queue;
    next.dueMs += Math.random();
    if (++next.steps % 3 === 0) done++;
  }
  return requests / (performance.now() - startMs) / 1000;
}

export async function simulator() {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [idle, small, wide] = [await timed(1), await timed(2e6), await timed(2e6, 1000)];
    // On either side of the long run, because a machine's speed drifts.
    const [before, large, after] = [peerRate(), await timed(2e7), peerRate()];
    const net = ({ seconds }) => seconds - idle.seconds;
    const [rate, peer] = [20 / net(large), (before + after) / 2];
    rounds.push({
      ...{ rate, peer, ofPeer: rate / peer, idleSeconds: idle.seconds },
      ...{ growth: net(large) / net(small), megabytes: large.megabytes },
      ...{ wideGrowth: net(wide) / net(small), wideMegabytes: wide.megabytes },
    });
  }
  const all = (key) => rounds.map((round) => round[key]);
  const middle = (key) => median(all(key));
  const shown = (key, decimals) => {
    const [mid, least, most] = [middle(key), Math.min(...all(key)), Math.max(...all(key))];
    return `${mid.toFixed(decimals)} (${least.toFixed(decimals)} to ${most.toFixed(decimals)})`;
  };
  report(
    `Simulator speed: rice, 8 nodes, lard-r, less the ${middle('idleSeconds').toFixed(1)} s of a run with one request`,
    ['', `median of ${ROUNDS} (range)`],
    [
      [`million requests a second (at least ${TARGET})`, shown('rate', 2), middle('rate') >= TARGET],
      ['the same of a bare event loop', shown('peer', 2), '–'],
      ['against the bare loop', shown('ofPeer', 2), '–'],
      ['time for 20 million against 2 million (about 10)', shown('growth', 1), middle('growth') < 12],
      ['peak MB for 20 million (under 500)', shown('megabytes', 0), Math.max(...all('megabytes')) < 500],
      ['time for 2 million on 1,000 back-ends against 8', shown('wideGrowth', 1), '–'],
      ['peak MB on 1,000 back-ends', shown('wideMegabytes', 0), '–'],
    ],
  );
}

import { folderWith } from '../support/cli.ts';
import { median, report, timedCommand } from './support.ts';
import { FREE_FRONTEND } from './workloads.ts';

const ROUNDS = 3;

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
  for (let round = 0; round < ROUNDS; round++)
    rounds.push({ idle: await timed(1), small: await timed(2e6), peer: peerRate(), large: await timed(2e7) });
  const [idle, small, large] = ['idle', 'small', 'large'].map((run) =>
    median(rounds.map((round) => round[run].seconds)),
  );
  const megabytes = Math.max(...rounds.map((round) => round.large.megabytes));
  const [rate, growth] = [20 / (large - idle), (large - idle) / (small - idle)];
  const peer = median(rounds.map((round) => round.peer));
  const wide = await timed(2e6, 1000);
  report(
    `Simulator speed: rice, 8 nodes, lard-r, less the ${idle.toFixed(1)} s of a run with one request`,
    ['', 'measured'],
    [
      [
        'million requests a second (at least 1.5)',
        `${rate.toFixed(2)}, ${(rate / peer).toFixed(2)} times a bare event loop`,
        rate >= 1.5,
      ],
      ['20 million against 2 million (about 10)', `${growth.toFixed(1)} times as long`, growth < 12],
      ['peak memory for 20 million (under 500 MB)', `${megabytes.toFixed(0)} MB`, megabytes < 500],
      [
        '2 million on 1,000 back-ends',
        `${((wide.seconds - idle) / (small - idle)).toFixed(1)} times as long as on 8, ${wide.megabytes.toFixed(0)} MB`,
        '–',
      ],
    ],
  );
}

import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../../support/cli.ts';
import { median, report, timedCommand } from '../support.ts';
import { FREE_FRONTEND } from '../workloads.ts';

const ROUNDS = 3;
const REQUESTS = 10_000_000;

async function timed(requests, records) {
  const topology = {
    ...{ engine: 'simulate', records, frontend: FREE_FRONTEND, backends: { count: 8 } },
    workload: { preset: 'rice', requests, warmup: 0 },
  };
  const cwd = folderWith({ 'a.yaml': topology });
  const run = await timedCommand(['run', 'a.yaml', '--out', 'out'], cwd);
  const fileBytes = records ? statSync(join(cwd, 'out/records/1.csv.gz')).size : 0;
  rmSync(cwd, { recursive: true });
  return { ...run, fileBytes };
}

export async function records() {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [idle, off, on] = [
      await timed(1, false),
      await timed(REQUESTS, false),
      await timed(REQUESTS, true),
    ];
    const ratio = (key) => (on[key] - idle[key]) / (off[key] - idle[key]);
    rounds.push({
      offSeconds: off.seconds - idle.seconds,
      wall: ratio('seconds'),
      cpu: ratio('cpuSeconds'),
      addedMegabytes: on.megabytes - off.megabytes,
      rowBytes: on.fileBytes / REQUESTS,
    });
  }
  const all = (key) => rounds.map((round) => round[key]);
  const shown = (key, decimals) => {
    const [middle, least, most] = [median(all(key)), Math.min(...all(key)), Math.max(...all(key))];
    return `${middle.toFixed(decimals)} (${least.toFixed(decimals)} to ${most.toFixed(decimals)})`;
  };
  report(
    'Ten million simulated records: rice, 8 nodes, lard-r, less the time of a run with one request',
    ['', `median of ${ROUNDS} (range)`],
    [
      ['seconds without records', shown('offSeconds', 1), '–'],
      ['time with them against without (at most 2)', shown('wall', 2), median(all('wall')) <= 2],
      ['the same in CPU time, of all threads', shown('cpu', 2), '–'],
      ['peak MB added (under 100)', shown('addedMegabytes', 0), Math.max(...all('addedMegabytes')) < 100],
      ['bytes a row in the file', shown('rowBytes', 1), '–'],
    ],
  );
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { exponential, seededRandom } from '../../../common/random.ts';
import { folderWith, runTopology } from '../../support/cli.ts';
import { median, report, timedCommand } from '../support.ts';

const TURNS = 3;
const CLUSTER = { hardware: 'native', policy: 'rr', backends: { count: 4 } };
const WORKLOAD = { zipf: { files: 100, size: '8KB' }, warmup: 0, duration: '12s' };
const FRONT_ENDS = {
  handoff: {},
  'handoff, queue: 100': { frontend: { queue: 100 } },
  relay: { mechanism: 'relay' },
};
/** Shares of the capacity, and for how long each is offered. */
const [FLOOD, CALM] = [
  { share: 2, seconds: 8 },
  { share: 0.5, seconds: 5 },
];
/** A request that fails or takes longer than this is not back to normal. */
const NORMAL_MS = 100;

async function pointOf(changes, rate) {
  const workload = { ...WORKLOAD, ...(rate && { rate: `${Math.round(rate)}/s` }) };
  // A closed loop has as many connections as may be admitted, so none of them meets a short queue.
  return (await runTopology({ ...CLUSTER, ...changes, workload })).points[0];
}

/** From the end of a flood until the last request that suffers from it was due. */
async function secondsToRecover(changes, capacity) {
  const random = seededRandom(1, 'arrivals');
  const lines = ['time,url,size'];
  for (let ms = 0; ms < 1000 * (FLOOD.seconds + CALM.seconds);) {
    lines.push(`${(1.7e9 + ms / 1000).toFixed(6)},/${lines.length % 100}.html,8192`);
    ms += exponential(random, 1000 / capacity / (ms < 1000 * FLOOD.seconds ? FLOOD : CALM).share);
  }
  const workload = { trace: 'log.csv', timing: 'recorded', warmup: 0 };
  const cwd = folderWith({
    'log.csv': lines.join('\n'),
    'a.yaml': { ...CLUSTER, ...changes, records: true, workload },
  });
  await timedCommand(['run', 'a.yaml', '--out', 'out'], cwd);
  const [headings, ...rows] = gunzipSync(readFileSync(join(cwd, 'out/records/1.csv.gz')))
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const [due, end, outcome] = ['dueMs', 'endMs', 'outcome'].map((name) => headings.indexOf(name));
  const suffering = rows.filter((row) => row[outcome] !== 'ok' || row[end] - row[due] > NORMAL_MS);
  return Math.max(0, suffering.reduce((last, row) => Math.max(last, row[due]), 0) / 1000 - FLOOD.seconds);
}

export async function overload() {
  const rows = [];
  for (const [name, changes] of Object.entries(FRONT_ENDS)) {
    const turns = [];
    for (let turn = 0; turn < TURNS; turn++) {
      const capacity = (await pointOf(changes)).throughput;
      const { throughput, errors, errorCauses } = await pointOf(changes, FLOOD.share * capacity);
      const refused = ((errorCauses.ECONNREFUSED ?? 0) + (errorCauses['status 503'] ?? 0)) / errors;
      turns.push({
        capacity,
        served: throughput / capacity,
        refused,
        seconds: await secondsToRecover(changes, capacity),
      });
    }
    const all = (key) => turns.map((turn) => turn[key]);
    const percents = (key) =>
      all(key)
        .map((share) => `${(100 * share).toFixed(0)}%`)
        .join(' ');
    rows.push([
      name,
      median(all('capacity')).toFixed(0),
      percents('served'),
      percents('refused'),
      all('seconds')
        .map((seconds) => seconds.toFixed(1))
        .join(' '),
      median(all('served')) >= 0.8 && median(all('seconds')) <= 2,
    ]);
  }
  report(
    `Offered twice its capacity, in ${TURNS} turns: it serves 80% of that capacity, and is back to normal in 2 s`,
    ['', 'capacity, req/s', 'served', 'refusals, of all errors', 'recovery, s'],
    rows,
  );
}

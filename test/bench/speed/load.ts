import { runTopology } from '../../support/cli.ts';
import { CONNECTIONS, FRONT_ENDS, loadWithWrk, NATIVE, SIZES, withFrontEnds } from './front-ends.ts';
import { median, report } from '../support.ts';

// Our own client, on the clusters of the benchmark "haproxy".

const TURNS = 3;
/** In requests: enough for V8 to compile the client's busiest code. */
const WARMUPS = { '8KB': 15_000, '64KB': 8000, '1MB': 1500 };
const OFFERED_SHARE = 0.8;
/** An open loop that is served less than this share of what it offers has collapsed. */
const LEAST_SERVED_SHARE = 0.95;

/** A closed loop, or with a rate an open one. */
async function loadWithClient(name, size, duration, rate) {
  const { points } = await runTopology({
    ...{ ...NATIVE, ...FRONT_ENDS[name] },
    clients: { ...NATIVE.clients, ...(!rate && { connections: CONNECTIONS }) },
    workload: { zipf: { files: 1, size }, warmup: WARMUPS[size], duration, rate: rate && `${rate}/s` },
  });
  return points[0];
}

export async function client() {
  const name = 'handoff, userspace';
  const rows = [];
  await withFrontEnds([name], async (clusters) => {
    await loadWithWrk(clusters[name], '8KB', 5);
    for (const size of Object.keys(SIZES)) {
      const turns = [];
      for (let turn = 0; turn < TURNS; turn++) {
        const { hosts, requests, errors, corrupt } = await loadWithClient(name, size, '3s');
        if (errors + corrupt > 0) throw new Error(`${errors} requests failed, and ${corrupt} were corrupt.`);
        const ours = (1000 * hosts.find((host) => host.name === 'client1').cpuSeconds) / requests;
        turns.push({ ours, wrk: (await loadWithWrk(clusters[name], size, 3)).clientMs });
      }
      const ratio = median(turns.map(({ ours, wrk }) => ours / wrk));
      const [ours, wrk] = ['ours', 'wrk'].map((who) => median(turns.map((turn) => turn[who])).toFixed(3));
      rows.push([size, ours, wrk, ratio.toFixed(2), ratio <= 2]);
    }
  });
  report(
    `A client's CPU time for a request, in ms: medians of ${TURNS} turns`,
    ['', 'ours', 'wrk', 'ratio'],
    rows,
  );
}

export async function openLoop() {
  const names = Object.keys(FRONT_ENDS);
  const turns = Object.fromEntries(names.map((name) => [name, []]));
  for (let turn = 0; turn < TURNS; turn++) {
    for (const name of names) {
      const closed = (await loadWithClient(name, '8KB', '5s')).throughput;
      const offered = Math.round(OFFERED_SHARE * closed);
      const { throughput, errors, corrupt, latencyMs } = await loadWithClient(name, '8KB', '5s', offered);
      turns[name].push({ closed, served: throughput / offered, failed: errors + corrupt, ...latencyMs });
    }
  }
  const rows = names.map((name) => {
    const all = (key) => turns[name].map((turn) => turn[key]);
    return [
      name,
      median(all('closed')).toFixed(0),
      all('served')
        .map((share) => `${(100 * share).toFixed(0)}%`)
        .join(' '),
      all('failed').join(' '),
      ...['p50', 'p99'].map((key) => median(all(key)).toFixed(1)),
      // A median would hide a collapse.
      turns[name].every(({ served, failed }) => served >= LEAST_SERVED_SHARE && failed === 0),
    ];
  });
  report(
    `An open loop of 8 KB at ${100 * OFFERED_SHARE}% of the closed loop's rate, in ${TURNS} turns`,
    ['', 'closed, req/s', 'served', 'errors', 'p50 ms', 'p99 ms'],
    rows,
  );
}

import { runTopology } from '../../support/cli.ts';
import { isWithin, percentOff, report, skip } from '../support.ts';
import { DEMO_WORKLOAD, NASA } from '../workloads.ts';

/** Requests a second from an independent simulation of the LARD paper's model. They only ever check a result. */
const CASES = [
  ['demo', DEMO_WORKLOAD, { wrr: 375, 'lard-r': 1266 }],
  ['NASA', NASA, { wrr: 380, 'lard-r': 778 }],
];

export async function throughput() {
  const rows = [];
  for (const [name, topology, references] of CASES) {
    if (!topology) {
      skip(name);
      continue;
    }
    const { points } = await runTopology({ ...topology, sweep: { policy: Object.keys(references) } });
    for (const { params, throughput, requests, errors, corrupt, slowdown, fidelity } of points) {
      const reference = references[params.policy];
      const met = isWithin(throughput, reference, 0.1) && errors + corrupt === 0 && fidelity.ok;
      const verdict = fidelity.ok ? 'ok' : 'flagged';
      rows.push([
        `${name}, ${params.policy}`,
        throughput.toFixed(0),
        reference,
        percentOff(throughput, reference),
        requests,
        errors + corrupt,
        slowdown,
        verdict,
        met,
      ]);
    }
  }
  const headings = [
    '4 back-ends',
    'req/s',
    'reference',
    'off by',
    'requests',
    'errors',
    'slowdown',
    'verdict',
  ];
  report('Emulated throughput: within 10% of the reference, with no errors', headings, rows);
}

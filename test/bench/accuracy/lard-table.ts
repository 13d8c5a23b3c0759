import { runTopology } from '../../support/cli.ts';
import { isWithin, percentOff, report, skip } from '../support.ts';
import { DEMO_WORKLOAD, FREE_FRONTEND, NASA } from '../workloads.ts';

const preset = (name) => ({ frontend: FREE_FRONTEND, workload: { preset: name } });
const ONE_FILE = {
  frontend: FREE_FRONTEND,
  workload: { zipf: { files: 1, size: '8KB' }, requests: 100_000 },
};

/** Requests a second, and misses in percent, from an independent simulation. They only ever check a result. */
const CASES = [
  ['one 8 KB file', ONE_FILE, 1, { wrr: [1075] }],
  ['demo', DEMO_WORKLOAD, 4, { wrr: [375, 50], lb: [1100], 'lard-r': [1266, 8] }],
  ['NASA', NASA, 1, { wrr: [97, 22.8], lb: [97], 'lard-r': [97, 22.8] }],
  ['NASA', NASA, 4, { wrr: [380, 25.8], lb: [755], 'lard-r': [778, 14.1] }],
  ['NASA', NASA, 8, { wrr: [705, 28.2], lb: [1871], 'lard-r': [2011, 13.4] }],
  ['rice', preset('rice'), 8, { wrr: [1264, 15.2], lb: [3399], 'lard-r': [3436, 4.7] }],
  ['rice', preset('rice'), 16, { wrr: [2421, 16.2], lb: [9245], 'lard-r': [10_021, 3.9] }],
  ['ibm', preset('ibm'), 8, { wrr: [5643, 3.7], lb: [8191], 'lard-r': [10_632, 1] }],
  ['ibm', preset('ibm'), 16, { wrr: [10_349, 4.2], lb: [15_476], 'lard-r': [22_141, 0.9] }],
];

export async function lard() {
  if (!NASA) skip('NASA');
  const rows = [];
  for (const [name, topology, count, references] of CASES.filter(([, topology]) => topology)) {
    const backends = { ...topology.backends, count };
    const { points } = await runTopology({
      ...topology,
      engine: 'simulate',
      backends,
      sweep: { policy: Object.keys(references) },
    });
    for (const { params, throughput, hitRatio } of points) {
      const [rate, misses = '–'] = references[params.policy];
      const met = isWithin(throughput, rate, params.policy === 'lb' || topology.workload.preset ? 0.1 : 0.05);
      rows.push([
        `${name}, ${params.policy}`,
        count,
        throughput.toFixed(0),
        rate,
        percentOff(throughput, rate),
        (100 - 100 * hitRatio).toFixed(1),
        misses,
        met,
      ]);
    }
  }
  report(
    'Simulated throughput: within 5% of the reference, or 10% for lb and the presets',
    ['', 'nodes', 'req/s', 'reference', 'off by', 'miss %', 'reference'],
    rows,
  );
}

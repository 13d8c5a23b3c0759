import { runTopology } from '../../support/cli.ts';
import { percentOff, report } from '../support.ts';

export async function agreement() {
  const { points } = await runTopology({
    backends: { cache: '1MB' },
    workload: {
      zipf: { files: 1000, alpha: 0.9, size: '8KB' },
      warmup: 2500,
      duration: '15s',
    },
    sweep: {
      mechanism: ['handoff', 'relay'],
      policy: ['wrr', 'lard-r', 'ring'],
      'backends.count': [2, 4, 8],
    },
  });
  const rows = points.map(
    ({ params, throughput, hitRatio, simulated, difference, slowdown, fidelity, errors, corrupt }) => [
      Object.values(params).join(', '),
      ...[throughput, simulated.throughput].map((rate) => rate.toFixed(0)),
      percentOff(throughput, simulated.throughput),
      ...[hitRatio, simulated.hitRatio].map((share) => (100 * share).toFixed(1)),
      slowdown,
      Math.abs(difference.throughput) <= 0.05 &&
        Math.abs(difference.hitRatio) <= 0.02 &&
        fidelity.ok &&
        errors + corrupt === 0,
    ],
  );
  report(
    'Emulated against simulated: throughput within 5%, and hits within 2 points',
    ['', 'req/s', 'simulated', 'off by', 'hit %', 'simulated', 'slowdown'],
    rows,
  );
}

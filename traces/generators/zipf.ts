import { streamOf } from '../../common/random.ts';
import { runningTotals } from '../../common/typed-arrays.ts';
import type { ZipfSpec } from '../specs.ts';
import type { DrawnWorkload } from '../workload.ts';

/** Files of one size, where the file of rank r is asked for in proportion to 1 / r^alpha. */
export function zipfWorkload({ files, alpha, sizeBytes }: ZipfSpec, seed: number): DrawnWorkload {
  const totals = runningTotals(Float64Array.from({ length: files }, (_, index) => (index + 1) ** -alpha));
  return {
    sizes: new Float64Array(files).fill(sizeBytes),
    cumulativeShares: totals.map((total) => total / totals[files - 1]),
    randomStream: streamOf(seed, 'zipf'),
  };
}

import { streamOf } from '../common/random.ts';
import type { ZipfSpec } from './specs.ts';
import type { DrawnWorkload } from './workload.ts';

/** Files of one size, where the file of rank r is asked for in proportion to 1 / r^alpha. */
export function zipfWorkload({ files, alpha, sizeBytes }: ZipfSpec, seed: number): DrawnWorkload {
  let total = 0;
  const runningTotals = Float64Array.from({ length: files }, (_, index) => (total += (index + 1) ** -alpha));
  return {
    sizes: new Float64Array(files).fill(sizeBytes),
    cumulativeShares: runningTotals.map((value) => value / total),
    randomStream: streamOf(seed, 'zipf'),
  };
}

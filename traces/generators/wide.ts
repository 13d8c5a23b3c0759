import { MB } from '../../common/numbers.ts';
import { normal, seededRandom, streamOf } from '../../common/random.ts';
import { sharedArray } from '../../common/typed-arrays.ts';
import type { ShuffledWorkload } from '../workload.ts';

// The workload of the paper on duplicated hash routing, from the WIDE project (its section 2.5).

export const WIDE = 'wide';
export const LARGEST_WIDE_SCALE = 2;
/** The object of rank r gets C / r^K requests, rounded down. */
const C = 50_000;
const K = 0.66;
/** Sizes are lognormal. */
const MU = 7.3;
const SIGMA = 1.7;
const LARGEST_BYTES = 100 * MB;

/** A scale of s has about s times the objects and the requests. */
export function wideWorkload(scale: number, seed: number): ShuffledWorkload {
  const most = C * scale ** K;
  const firstTargets = [0];
  const firstRequests = [0];
  for (let count = Math.floor(most); count > 0; count--) {
    const end = Math.floor((most / count) ** (1 / K));
    if (end <= firstTargets.at(-1)!) continue;
    firstRequests.push(firstRequests.at(-1)! + count * (end - firstTargets.at(-1)!));
    firstTargets.push(end);
  }

  const random = seededRandom(seed, 'sizes');
  const sizes = sharedArray(Float64Array, firstTargets.at(-1)!);
  for (let target = 0; target < sizes.length;) {
    const sizeBytes = Math.ceil(Math.exp(MU + SIGMA * normal(random)));
    if (sizeBytes <= LARGEST_BYTES) sizes[target++] = sizeBytes;
  }
  return {
    sizes,
    firstTargets: Float64Array.from(firstTargets),
    firstRequests: Float64Array.from(firstRequests),
    randomStream: streamOf(seed, 'order'),
  };
}

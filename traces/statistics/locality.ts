import { KB, sum } from '../../common/numbers.ts';
import { firstAbove, runningTotals } from '../../common/typed-arrays.ts';
import { type RecordedWorkload, requestCounts } from '../workload.ts';
import { lruMisses } from './lru-misses.ts';
import { forEachReuse } from './reuse.ts';

const SMALLEST_CACHE_BYTES = 64 * KB;
/** The curve has these multiples of each power of two, so that round sizes such as 48 MB are on it. */
const STEPS = [1, 1.25, 1.5, 1.75];

export interface LocalityStats {
  /** Of one LRU cache that starts empty, and keeps any file that fits. It ends once the cache holds the data set. */
  missRatioCurve: MissRatioPoint[];
  /** Of the requests that repeat a target: the share with fewer than so many other targets asked for in between. */
  reuseDistances: { targets: number; share: number }[];
  /** The share of the targets that are asked for only once. */
  askedOnceShare: number;
}

export interface MissRatioPoint {
  bytes: number;
  missRatio: number;
}

export function localityStats(workload: RecordedWorkload): LocalityStats {
  const { sizes, requests } = workload;
  const capacities = capacitiesFor(sum(sizes));
  const distances = Array.from({ length: Math.ceil(Math.log2(sizes.length)) + 1 }, (_, power) => 2 ** power);
  // Each repeat counts at the least capacity, and the least distance, that is enough for it.
  const byCapacity = new Float64Array(capacities.length);
  const byDistance = new Float64Array(distances.length);
  forEachReuse(workload, (targets, bytes) => {
    byCapacity[firstAbove(capacities, bytes - 1)]++;
    byDistance[32 - Math.clz32(targets - 1)]++;
  });
  const hits = runningTotals(byCapacity);
  const within = runningTotals(byDistance);
  const repeats = within.at(-1)!;

  // A file that is larger than a cache evicts nothing from it, which a reuse distance does not allow for.
  const largestBytes = sizes.reduce((most, size) => Math.max(most, size), 0);
  const missesIfSmall = lruMisses(workload, [...capacities.filter((bytes) => bytes < largestBytes)]);
  const missRatioCurve = Array.from(capacities, (bytes, at) => ({
    bytes,
    missRatio: (missesIfSmall[at] ?? requests.length - hits[at]) / requests.length,
  }));
  return {
    missRatioCurve,
    reuseDistances:
      repeats === 0 ? [] : distances.map((targets, at) => ({ targets, share: within[at] / repeats })),
    askedOnceShare: requestCounts(workload).filter((count) => count === 1).length / sizes.length,
  };
}

function capacitiesFor(dataSetBytes: number): Float64Array {
  // A small data set gets a curve too.
  const firstBytes = Math.min(
    SMALLEST_CACHE_BYTES,
    2 ** Math.floor(Math.log2(Math.max(4, dataSetBytes / 16))),
  );
  const capacities = [];
  for (let power = firstBytes; ; power *= 2)
    for (const step of STEPS) {
      capacities.push(step * power);
      if (step * power >= dataSetBytes) return Float64Array.from(capacities);
    }
}

import { KB, ratio, sum } from '../../common/numbers.ts';
import { type RecordedWorkload, requestCounts } from '../workload.ts';
import { lruMisses } from './lru-misses.ts';

const SMALLEST_CACHE_BYTES = 64 * KB;
/** The curve has these multiples of each power of two, so that round sizes such as 48 MB are on it. */
const STEPS = [1, 1.25, 1.5, 1.75];

/** Locality "pays" if a cluster of so many nodes, by sharing out the files, is spared this many of its misses. */
export const PAYING = { nodes: 4, shareOfMisses: 0.2, shareOfRequests: 0.01 };

export interface LocalityStats {
  /** Of one LRU cache that starts empty, and keeps any file that fits. It ends once the cache holds the data set. */
  missRatioCurve: MissRatioPoint[];
  /** Of the requests that repeat a target: the share with fewer than so many other targets asked for in between. */
  reuseDistances: { targets: number; share: number }[];
  /** The share of the targets that are asked for only once. */
  askedOnceShare: number;
  /** The largest cache on each node with which locality pays. Null if there is none. */
  localityPays: (MissRatioPoint & { sharedMissRatio: number }) | null;
}

export interface MissRatioPoint {
  bytes: number;
  missRatio: number;
}

export function localityStats(workload: RecordedWorkload): LocalityStats {
  const curve = missRatioCurveOf(workload);
  const counts = requestCounts(workload);
  return {
    missRatioCurve: curve,
    reuseDistances: reuseDistancesOf(workload),
    askedOnceShare: counts.filter((count) => count === 1).length / counts.length,
    localityPays: largestPaying(curve),
  };
}

export function missRatioCurveOf(workload: RecordedWorkload): MissRatioPoint[] {
  const dataSetBytes = sum(workload.sizes);
  const capacities: number[] = [];
  // A small data set gets a curve too.
  const firstBytes = Math.min(
    SMALLEST_CACHE_BYTES,
    2 ** Math.floor(Math.log2(Math.max(4, dataSetBytes / 16))),
  );
  for (let power = firstBytes; power < 2 * dataSetBytes || capacities.length === 0; power *= 2)
    capacities.push(...STEPS.map((step) => step * power));
  capacities.length = capacities.findIndex((bytes) => bytes >= dataSetBytes) + 1;
  return lruMisses(workload, capacities).map((misses, at) => ({
    bytes: capacities[at],
    missRatio: misses / workload.requests.length,
  }));
}

/** A cache with room for n targets hits just the requests whose reuse distance is under n. */
function reuseDistancesOf({ sizes, requests }: RecordedWorkload): LocalityStats['reuseDistances'] {
  const repeats = requests.length - sizes.length;
  if (repeats === 0) return [];
  const capacities = Array.from({ length: Math.ceil(Math.log2(sizes.length)) + 1 }, (_, power) => 2 ** power);
  return lruMisses({ sizes: sizes.map(() => 1), requests }, capacities).map((misses, at) => ({
    targets: capacities[at],
    share: ratio(requests.length - misses, repeats),
  }));
}

/** Nodes that share out the files act as one cache of all their memory. Nodes that do not each act alone. */
function largestPaying(curve: MissRatioPoint[]): LocalityStats['localityPays'] {
  const compared = curve.map((alone) => {
    const shared = curve.find(({ bytes }) => bytes >= PAYING.nodes * alone.bytes) ?? curve.at(-1)!;
    return { ...alone, sharedMissRatio: shared.missRatio };
  });
  const pays = ({ missRatio, sharedMissRatio }: (typeof compared)[number]): boolean =>
    missRatio - sharedMissRatio >= Math.max(PAYING.shareOfMisses * missRatio, PAYING.shareOfRequests);
  return compared.findLast(pays) ?? null;
}

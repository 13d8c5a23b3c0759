import { sum } from '../../common/numbers.ts';
import { seededRandom, shuffle } from '../../common/random.ts';
import { normalQuantile } from '../../common/statistics.ts';
import { sharedArray } from '../../common/typed-arrays.ts';
import { type Echo, inEchoOrder } from './echo.ts';
import type { RecordedWorkload } from '../workload.ts';

/** The file of rank r is asked for in proportion to (r + shift)^-alpha × e^(-r / cutoff). */
export interface SyntheticSpec {
  files: number;
  dataSetBytes: number;
  requests: number;
  alpha: number;
  shift?: number;
  cutoff?: number;
  /** If it is known, sizes grow with rank just fast enough to give it. */
  meanRequestBytes?: number;
  /** A size is in proportion to r^growth × e^(spread × Z), where Z is normal. */
  growth?: number;
  spread?: number;
  /** Without it, every order of the requests is as likely as any other. */
  echo?: Echo;
}

const DEFAULT_GROWTH = 0.3;
const DEFAULT_SPREAD = 1.7;
/** Z is clipped, and more tightly for the hottest files: one huge hot file would decide every result. */
const CLIP = 3;
const HOT_CLIP = 1.5;
const HOT_FILES = 200;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** A log-like workload. Its files and their counts are fixed, and the seed decides only the order. */
export function syntheticWorkload(spec: SyntheticSpec, seed: number): RecordedWorkload {
  const counts = exactCounts(spec);
  const requests = sharedArray(Uint32Array, spec.requests);
  let filled = 0;
  counts.forEach((count, target) => requests.fill(target, filled, (filled += count)));
  const sizes = sizesOf(spec, counts);
  const random = seededRandom(seed, 'order of requests');
  if (spec.echo) return { sizes, requests: inEchoOrder(requests, spec.echo, random) };
  shuffle(requests, random);
  return { sizes, requests };
}

/** Each file's share of the requests, rounded, and at least 1. */
function exactCounts({ files, requests, alpha, shift = 0, cutoff = Infinity }: SyntheticSpec): Float64Array {
  const weights = Float64Array.from(
    { length: files },
    (_, index) => (index + 1 + shift) ** -alpha * Math.exp(-(index + 1) / cutoff),
  );
  const countsAt = (scale: number): Float64Array =>
    weights.map((weight) => Math.max(1, Math.round(scale * weight)));
  const counts = countsAt(
    largestWhere(0, (2 * requests) / sum(weights), (scale) => sum(countsAt(scale)) <= requests),
  );
  counts[0] += requests - sum(counts);
  return counts;
}

function sizesOf(spec: SyntheticSpec, counts: Float64Array): Float64Array {
  const { files, dataSetBytes, requests, meanRequestBytes, spread = DEFAULT_SPREAD } = spec;
  // Multiples of the golden ratio cover the distribution evenly over any run of ranks. With random draws,
  // the luck of a few hot files would move throughput by tens of percent.
  const factors = Float64Array.from({ length: files }, (_, index) => {
    const clip = index < HOT_FILES ? HOT_CLIP : CLIP;
    return Math.exp(
      spread * Math.max(-clip, Math.min(clip, normalQuantile(((index + 1) * GOLDEN_RATIO) % 1))),
    );
  });
  const sizesWith = (growth: number): Float64Array => {
    const unscaled = factors.map((factor, index) => factor * (index + 1) ** growth);
    const scale = dataSetBytes / sum(unscaled);
    return unscaled.map((size) => Math.max(1, Math.round(size * scale)));
  };
  if (meanRequestBytes === undefined) return sizesWith(spec.growth ?? DEFAULT_GROWTH);
  const meanRequestWith = (growth: number): number =>
    sum(sizesWith(growth).map((size, target) => size * counts[target])) / requests;
  return sizesWith(largestWhere(-1, 1, (growth) => meanRequestWith(growth) >= meanRequestBytes));
}

/** By bisection. `holds` must be true up to some value and false beyond it. */
function largestWhere(low: number, high: number, holds: (value: number) => boolean): number {
  for (let step = 0; step < 24; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

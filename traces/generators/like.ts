import { type Random, seededRandom, shuffle } from '../../common/random.ts';
import { runningTotals, sharedArray } from '../../common/typed-arrays.ts';
import { localityStats } from '../statistics/locality.ts';
import { type RecordedWorkload, requestCounts } from '../workload.ts';
import { inOrderOfSlots } from './by-slot.ts';

// A synthetic workload with a log's counts, sizes and locality in time.
//
// Take the log as a ring, so that a file with n requests has n gaps between them. Each file keeps its gaps, but in a
// random order and from a random place on the ring. How often a cache misses depends on little but those gaps.
// What is lost is which files are asked for together.

/** On the ring, a request is as long as its size to one of these powers. With 0 a gap counts requests, and with 1 bytes. */
const POWERS = [0, 0.25, 0.5, 0.75];
/** The power is chosen on the start of a log, so that a long log takes no longer. */
const MOST_REQUESTS_FITTED = 250_000;

export interface Fit {
  power: number;
  /** The largest difference between the log's miss ratio and the synthetic one's, at any size of cache. */
  worstError: number;
}

/** Finds the power that best gives the log's own miss-ratio curve. It is the same for every seed. */
export function fitTo({ sizes, requests }: RecordedWorkload): Fit {
  const start = { sizes, requests: requests.subarray(0, MOST_REQUESTS_FITTED) };
  const wanted = localityStats(start).missRatioCurve;
  const fits = POWERS.map((power): Fit => {
    const curve = localityStats(workloadLike(start, { power, scale: 1, leastRequests: 0 }, 0)).missRatioCurve;
    const errors = curve.map(({ missRatio }, at) => Math.abs(missRatio - wanted[at].missRatio));
    return { power, worstError: Math.max(...errors) };
  });
  return fits.reduce((best, fit) => (fit.worstError < best.worstError ? fit : best));
}

export interface Likeness extends Pick<Fit, 'power'> {
  /** How many copies each file has, on average. One round of the ring has about so many times the log's requests. */
  scale: number;
  /** If one round has fewer, more rounds follow, each in a new order. */
  leastRequests: number;
}

export function workloadLike(
  log: RecordedWorkload,
  { power, scale, leastRequests }: Likeness,
  seed: number,
): RecordedWorkload {
  const random = seededRandom(seed, 'like');
  const gapsOf = gapsIn(log, power);
  const originals = new Uint32Array(Math.max(1, Math.round(scale * log.sizes.length))).map((_, copy) =>
    Math.min(log.sizes.length - 1, Math.floor((copy + 0.5) / scale)),
  );
  const sizes = Float64Array.from(originals, (original) => log.sizes[original]);
  const roundLength = originals.reduce((length, original) => length + gapsOf(original).length, 0);
  const nextRound = (): Uint32Array => roundOf(originals, gapsOf, roundLength, random);
  if (roundLength >= leastRequests) return { sizes, requests: nextRound() };
  const requests = sharedArray(Uint32Array, leastRequests);
  for (let filled = 0; filled < leastRequests; filled += roundLength)
    requests.set(nextRound().subarray(0, leastRequests - filled), filled);
  return { sizes, requests };
}

/** A target's gaps, as shares of the ring. */
type GapsOf = (target: number) => Float32Array;

function roundOf(originals: Uint32Array, gapsOf: GapsOf, length: number, random: Random): Uint32Array {
  const targets = new Uint32Array(length);
  const slots = new Uint32Array(length);
  let filled = 0;
  originals.forEach((original, copy) => {
    const gaps = gapsOf(original);
    shuffle(gaps, random);
    let place = random();
    for (const gap of gaps) {
      targets[filled] = copy;
      slots[filled++] = place * length;
      place = (place + gap) % 1;
    }
  });
  return inOrderOfSlots(targets, slots);
}

function gapsIn(log: RecordedWorkload, power: number): GapsOf {
  const { sizes, requests } = log;
  const lengths = sizes.map((size) => Math.max(1, size) ** power);
  const counts = requestCounts(log);
  const ends = runningTotals(counts);
  const gaps = new Float32Array(requests.length);
  const latest = new Float64Array(sizes.length);
  let place = 0;
  // The first round finds each target's last request, which comes before its first in the second round.
  for (const target of requests) latest[target] = place += lengths[target];
  const ringLength = place;
  const left = counts.slice();
  for (const target of requests) {
    place += lengths[target];
    gaps[ends[target] - left[target]--] = (place - latest[target]) / ringLength;
    latest[target] = place;
  }
  return (target) => gaps.subarray(ends[target] - counts[target], ends[target]);
}

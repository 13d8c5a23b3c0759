/** A time's bucket is the top bits of its floating-point form: the exponent, and nine bits of the fraction. */
const DROPPED_BITS = 14;
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** A bucket is at most 0.2% wide, so a percentile is right to 0.1%. They reach from a microsecond to over a year. */
const FIRST_BUCKET = bucketOf(0.001);
const LAST_BUCKET = bucketOf(2 ** 35);

function bucketOf(ms: number): number {
  float[0] = ms;
  return floatBits[0] >> DROPPED_BITS;
}

/** Of `width` buckets, from the one at this place in a histogram. */
function middleOf(place: number, width = 1): number {
  floatBits[0] = (FIRST_BUCKET + place + width / 2) * 2 ** DROPPED_BITS;
  return float[0];
}

/** Only the buckets that are not empty, by their places. */
export interface HistogramData {
  places: number[];
  counts: number[];
  sumMs: number;
  maxMs: number;
}

/** Times, in fixed memory however long the run. The count, the sum and the maximum are exact. */
export class Histogram {
  count = 0;
  sumMs = 0;
  maxMs = 0;
  private readonly counts = new Float64Array(LAST_BUCKET - FIRST_BUCKET + 1);

  record(ms: number): void {
    this.counts[placeOf(ms)]++;
    this.count++;
    this.sumMs += ms;
    if (ms > this.maxMs) this.maxMs = ms;
  }

  /** With `times`, each of its times counts so often. The maximum is not taken back by a negative one. */
  merge({ places, counts, sumMs, maxMs }: HistogramData, times = 1): void {
    places.forEach((place, at) => {
      this.counts[place] += times * counts[at];
      this.count += times * counts[at];
    });
    this.sumMs += times * sumMs;
    this.maxMs = Math.max(this.maxMs, maxMs);
  }

  toData(): HistogramData {
    const { counts, sumMs, maxMs } = this;
    const places = [];
    for (let place = placeOf(maxMs); place >= 0; place--) if (counts[place] > 0) places.push(place);
    places.reverse();
    return { places, counts: places.map((place) => counts[place]), sumMs, maxMs };
  }

  /** The time at this rank, where the shortest has rank 1. Infinity beyond the count. */
  at(rank: number): number {
    if (rank >= this.count) return rank === this.count ? this.maxMs : Infinity;
    let place = 0;
    for (let seen = this.counts[0]; seen < rank; seen += this.counts[place]) place++;
    return Math.min(middleOf(place), this.maxMs);
  }

  /** With every `width` buckets joined: the middle of each that is not empty, and its count. */
  joined(width: number): Map<number, number> {
    const { places, counts } = this.toData();
    const joined = new Map<number, number>();
    places.forEach((place, at) => {
      const ms = middleOf(place - (place % width), width);
      joined.set(ms, (joined.get(ms) ?? 0) + counts[at]);
    });
    return joined;
  }
}

function placeOf(ms: number): number {
  const bucket = bucketOf(ms);
  if (bucket < FIRST_BUCKET) return 0;
  return (bucket > LAST_BUCKET ? LAST_BUCKET : bucket) - FIRST_BUCKET;
}

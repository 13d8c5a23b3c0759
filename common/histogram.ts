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

function middleOf(bucket: number): number {
  floatBits[0] = (bucket + 0.5) * 2 ** DROPPED_BITS;
  return float[0];
}

export interface HistogramData {
  counts: number[];
  sumMs: number;
}

/** Response times, in fixed memory however long the run. */
export class Histogram {
  private readonly counts = new Float64Array(LAST_BUCKET - FIRST_BUCKET + 1);
  private count = 0;
  private sumMs = 0;

  record(ms: number): void {
    this.counts[Math.min(Math.max(bucketOf(ms), FIRST_BUCKET), LAST_BUCKET) - FIRST_BUCKET]++;
    this.count++;
    this.sumMs += ms;
  }

  merge({ counts, sumMs }: HistogramData): void {
    counts.forEach((count, bucket) => {
      this.counts[bucket] += count;
      this.count += count;
    });
    this.sumMs += sumMs;
  }

  toData(): HistogramData {
    return {
      counts: Array.from(this.counts.subarray(0, this.counts.findLastIndex((count) => count > 0) + 1)),
      sumMs: this.sumMs,
    };
  }

  /** The mean is exact. All three are 0 when nothing was recorded. */
  summary(): { mean: number; p50: number; p99: number } {
    if (this.count === 0) return { mean: 0, p50: 0, p99: 0 };
    return { mean: this.sumMs / this.count, p50: this.quantile(0.5), p99: this.quantile(0.99) };
  }

  private quantile(share: number): number {
    let bucket = 0;
    for (let seen = this.counts[0]; seen < share * this.count; seen += this.counts[bucket]) bucket++;
    return middleOf(FIRST_BUCKET + bucket);
  }
}

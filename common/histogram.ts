const SMALLEST_MS = 0.001;
/** Each bucket is 0.2% wider than the one before, so a percentile is right to about 0.1%. */
const LOG_GROWTH = Math.log(1.002);
/** Enough buckets to reach from a microsecond to over a year. */
const BUCKETS = 16_000;

export interface HistogramData {
  counts: number[];
  sumMs: number;
}

/** Response times, in fixed memory however long the run. */
export class Histogram {
  private readonly counts = new Float64Array(BUCKETS);
  private count = 0;
  private sumMs = 0;

  record(ms: number): void {
    const bucket = ms > SMALLEST_MS ? Math.round(Math.log(ms / SMALLEST_MS) / LOG_GROWTH) : 0;
    this.counts[Math.min(bucket, BUCKETS - 1)]++;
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
    return { counts: [...this.counts], sumMs: this.sumMs };
  }

  /** The mean is exact. All three are 0 when nothing was recorded. */
  summary(): { mean: number; p50: number; p99: number } {
    if (this.count === 0) return { mean: 0, p50: 0, p99: 0 };
    return { mean: this.sumMs / this.count, p50: this.quantile(0.5), p99: this.quantile(0.99) };
  }

  private quantile(share: number): number {
    let bucket = 0;
    for (let seen = this.counts[0]; seen < share * this.count; seen += this.counts[bucket]) bucket++;
    return SMALLEST_MS * Math.exp(bucket * LOG_GROWTH);
  }
}

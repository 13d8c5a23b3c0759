import { Histogram, type HistogramData } from '../../common/histogram.ts';
import { ratio } from '../../common/numbers.ts';

/** How a timed request came out. One that is unfinished had no answer when the run stopped waiting. */
export const FATES = ['answered', 'failed', 'unfinished'] as const;
export type Fate = (typeof FATES)[number];
export type LatenciesData = Record<Fate, HistogramData>;

/** A statistic of latency. If it rests on requests that got no answer, the true value is at least `ms`. */
export interface Latency {
  ms: number;
  isLowerBound: boolean;
}

/**
 * How long the timed requests waited. To leave out those with no answer would drop the very worst, so a failed one
 * ranks above all others, and an unfinished one counts with the time that it had waited.
 */
export class Latencies {
  readonly answered = new Histogram();
  readonly failed = new Histogram();
  readonly unfinished = new Histogram();

  get count(): number {
    return this.answered.count + this.failed.count + this.unfinished.count;
  }

  merge(data: LatenciesData): void {
    for (const fate of FATES) this[fate].merge(data[fate]);
  }

  /** 0 if nothing was timed, as are the percentiles. */
  mean(): Latency {
    const { answered, failed, unfinished, count } = this;
    const sumMs = answered.sumMs + unfinished.sumMs;
    return {
      // Requests that fail at once must not make the mean look better.
      ms: Math.max(ratio(sumMs, count - failed.count), ratio(sumMs + failed.count * failed.maxMs, count)),
      isLowerBound: answered.count < count,
    };
  }

  /** The time within which this share of the requests was answered. A share of 1 gives the maximum. */
  percentile(share: number): Latency {
    const { answered, failed, unfinished, count } = this;
    if (count === 0) return { ms: 0, isLowerBound: false };
    const rank = Math.max(1, Math.ceil(share * count));
    const waited = new Histogram();
    waited.merge(answered.toData());
    waited.merge(unfinished.toData());
    const ms = Math.min(waited.at(rank), Math.max(waited.maxMs, failed.maxMs));
    // It is exact if it would be the same had the others never been answered.
    return { ms, isLowerBound: answered.at(rank) > ms };
  }
}

import type { Latencies, Latency } from '../../cluster/counters/latencies.ts';
import { LATENCY_NAMES, type LatencyName, PERCENTILES } from '../../topologies/keys/slo-schema.ts';
import type { LatencyDistribution, Measurement } from '../format.ts';

/** Results keep buckets of under 0.8%, so that a long sweep's file stays small. */
const BUCKETS_JOINED = 4;
const DIGITS_KEPT = 5;

export function latencyOf(latencies: Latencies, name: LatencyName): Latency {
  return name === 'mean' ? latencies.mean() : latencies.percentile(PERCENTILES[name]);
}

/** The fields of a result that say what its latencies rest on. */
export function latencyDetailsOf(
  latencies: Latencies,
): Pick<Measurement, 'lowerBounds' | 'latencyDistribution'> {
  const { answered, failed, unfinished } = latencies;
  const bounded = LATENCY_NAMES.filter((name) => latencyOf(latencies, name).isLowerBound);
  const buckets = answered.joined(BUCKETS_JOINED);
  return {
    ...(bounded.length > 0 && { lowerBounds: bounded.map((name) => `latencyMs.${name}`) }),
    latencyDistribution: {
      answered: answered.count,
      failed: failed.count,
      unfinished: unfinished.count,
      ms: [...buckets.keys()].map((ms) => Number(ms.toPrecision(DIGITS_KEPT))),
      counts: [...buckets.values()],
    },
  };
}

/** The requests of several runs together. */
export function pooled(distributions: LatencyDistribution[]): LatencyDistribution {
  const all = { answered: 0, failed: 0, unfinished: 0 };
  const buckets = new Map<number, number>();
  for (const { answered, failed, unfinished, ms, counts } of distributions) {
    all.answered += answered;
    all.failed += failed;
    all.unfinished += unfinished;
    ms.forEach((middle, at) => buckets.set(middle, (buckets.get(middle) ?? 0) + counts[at]));
  }
  const ms = [...buckets.keys()].sort((a, b) => a - b);
  return { ...all, ms, counts: ms.map((middle) => buckets.get(middle)!) };
}

export function timedCountOf({ answered, failed, unfinished }: LatencyDistribution): number {
  return answered + failed + unfinished;
}

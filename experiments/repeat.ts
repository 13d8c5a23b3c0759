import { sum } from '../common/numbers.ts';
import { interval95, mean } from '../common/statistics.ts';
import { HOST_METRICS } from '../reports/metrics/host-metrics.ts';
import { pooled } from '../reports/metrics/latency.ts';
import { objectOf, type Metrics, type PooledRatio, valueIn } from '../reports/metrics/metric.ts';
import { POINT_METRICS, RATES } from '../reports/metrics/point-metrics.ts';
import type { Counts, HostMetrics } from '../reports/metrics/types.generated.ts';
import {
  comparedWith,
  type Fidelity,
  type HostResult,
  type Measurement,
  type Rates,
  ratesOf,
  type Repeated,
} from '../reports/results.ts';

/** Makes one value from those of the seeds that have any. */
type Rule<Value> = (values: Value[]) => Value;
/** A rule for every field, even an optional one. */
type Rules<Fields> = { [Key in keyof Required<Fields>]: Rule<NonNullable<Fields[Key]>> };

const STATISTICS = { mean, sum, max: (values: number[]) => Math.max(...values) };
const sameInAll = <Value>([first]: Value[]): Value => first;
/** For what is of one run's own course, and cannot be averaged. */
const firstSeedOnly = sameInAll;

const inAny = (lists: string[][]): string[] => [...new Set(lists.flat())];

const combineHostDetails = byField<Omit<HostResult, keyof HostMetrics | 'interval95'>>({ name: sameInAll });

/** The fields that are no metrics, which declare their own rules. `difference` is worked out anew. */
const combineDetails = byField<Omit<Measurement, keyof Rates | keyof Counts | 'difference'>>({
  engine: sameInAll,
  shaper: sameInAll,
  errorCauses: (tallies) => {
    const totals: Record<string, number> = {};
    for (const [cause, count] of tallies.flatMap(Object.entries))
      totals[cause] = (totals[cause] ?? 0) + count;
    return totals;
  },
  ranOut: () => true,
  lowerBounds: inAny,
  latencyDistribution: pooled,
  backlog: (lists) => lists[0].map((_, quarter) => mean(lists.map((backlog) => backlog[quarter]))),
  meetsSlo: (verdicts) => verdicts.every(Boolean),
  sloMisses: inAny,
  search: (lists) => lists.flat(),
  // Each seed may fill another host, so this is not the busiest of the hosts' means.
  busiest: byField<NonNullable<Measurement['busiest']>>({
    part: (parts) => [...new Set(parts)].join(' or '),
    utilization: mean,
  }),
  fidelity: byField<Fidelity>({
    ok: (verdicts) => verdicts.every(Boolean),
    reasons: (lists) => lists.flat(),
    measures: (verdicts) =>
      Object.fromEntries(Object.keys(verdicts[0]).map((name) => [name, verdicts.every((one) => one[name])])),
    // One seed's words will do, since `measures` marks what any seed doubts.
    doubts: (lists) => lists[0],
    hostCpu: mean,
    cores: (counts) => Math.min(...counts),
  }),
  hosts: (lists) =>
    lists[0].map((_, index) => {
      const runs = lists.map((hosts) => hosts[index]);
      return {
        ...combineHostDetails(runs),
        ...combineMetrics<HostMetrics>(HOST_METRICS, runs),
        interval95: intervalsOfMeans(HOST_METRICS, runs),
      };
    }),
  timeline: firstSeedOnly,
  events: firstSeedOnly,
  sequence: firstSeedOnly,
  monitor: firstSeedOnly,
  captures: (lists) => lists.flat(),
  // The simulator's counts are not kept, so its ratios cannot be pooled.
  simulated: (runs) => {
    const rates: Rates = objectOf(RATES, (name, { seeds }) =>
      overSeeds(runs, name, typeof seeds === 'string' ? STATISTICS[seeds] : mean),
    );
    const lowerBounds = inAny(runs.map((run) => run.lowerBounds ?? []));
    return {
      ...rates,
      ...(lowerBounds.length > 0 && { lowerBounds }),
      interval95: intervalsOfMeans(RATES, runs),
    };
  },
  // A warm-up of a fixed time has more requests with one seed than with another.
  simulatedWarmup: (counts) => Math.round(mean(counts)),
  // The model has nothing random in it.
  bottleneck: sameInAll,
  singleNodeHitRatio: sameInAll,
  largestGains: sameInAll,
});

/** The runs of one point as one result. */
export function combineRuns(runs: Measurement[], firstSeed: number): Measurement & Repeated {
  if (runs.length === 1) return runs[0];
  const combined: Measurement = {
    // This keeps the order of the fields. All of its values are replaced.
    ...runs[0],
    ...combineMetrics<Counts>(POINT_METRICS, runs),
    ...combineDetails(runs.map((run, round) => withSeedInReasons(run, firstSeed + round))),
  };
  const intervals: Rates = objectOf(RATES, (name, { seeds }) => {
    if (typeof seeds === 'object') return overSeeds(runs, name, () => pooledInterval(seeds, runs));
    return seeds === 'mean' ? overSeeds(runs, name, interval95) : undefined;
  });
  return {
    ...(combined.simulated ? comparedWith(combined, combined.simulated) : combined),
    interval95: ratesOf(intervals),
    runs: runs.map((run, round) => {
      const { slowdown, requests, errors, corrupt } = run;
      return { seed: firstSeed + round, slowdown, requests, errors, corrupt, ...ratesOf(run) };
    }),
  };
}

function withSeedInReasons(run: Measurement, seed: number): Measurement {
  const reasons = run.fidelity.reasons.map((reason) => `Seed ${seed}: ${reason}`);
  return { ...run, fidelity: { ...run.fidelity, reasons } };
}

function byField<Fields>(rules: Rules<Fields>): Rule<Fields> {
  return (runs) => {
    const combined = {} as Fields;
    for (const key of Object.keys(rules) as (keyof Fields)[]) {
      const values = runs.map((run) => run[key]!).filter((value) => value !== undefined);
      if (values.length > 0) combined[key] = rules[key](values);
    }
    return combined;
  };
}

function combineMetrics<Result extends object>(metrics: Metrics<never, Result>, runs: Result[]): Result {
  return objectOf(metrics, (name, { seeds }) =>
    overSeeds(runs, name, typeof seeds === 'string' ? STATISTICS[seeds] : () => pooledRatio(seeds, runs)),
  );
}

function intervalsOfMeans<Fields>(metrics: Metrics, runs: object[]): Fields {
  return objectOf(metrics, (name, { seeds }) =>
    seeds === 'sum' || seeds === 'max' ? undefined : overSeeds(runs, name, interval95),
  );
}

/** A metric that is absent or null is so because of the topology, and so in every seed. */
function overSeeds(runs: object[], name: string, statistic: Rule<number>): number | null | undefined {
  const values = runs.map((run) => valueIn(run, name));
  return typeof values[0] === 'number' ? statistic(values as number[]) : values[0];
}

function pooledRatio<Result>({ part, whole }: PooledRatio<Result>, runs: Result[]): number {
  return sum(runs.map(part)) / sum(runs.map(whole));
}

/** The interval of a ratio of sums, from how far each seed's part is from its share. It needs two seeds with a whole. */
function pooledInterval({ part, whole }: PooledRatio<Counts>, runs: Counts[]): number {
  const seeds = runs.filter((run) => whole(run) > 0);
  if (seeds.length < 2) return NaN;
  const ratio = pooledRatio({ part, whole }, seeds);
  return interval95(seeds.map((run) => part(run) - ratio * whole(run))) / mean(seeds.map(whole));
}

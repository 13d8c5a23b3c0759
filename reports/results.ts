import { ratio, sum } from '../common/numbers.ts';
import { isOpenLoop } from '../topologies/topology.ts';
import type { Measurement, PointResult, Rates, Results } from './format.ts';
import { objectOf, valueIn } from './metrics/metric.ts';
import { inOrder } from './metrics/order.ts';
import { RATES } from './metrics/point-metrics.ts';

export * from './format.ts';

/** A point that gave no usable result. */
export function isFailed({ engine, requests, corrupt }: Measurement): boolean {
  return (requests === 0 && engine !== 'model') || corrupt > 0;
}

/** Whether the verdict flags a metric, such as `latencyMs.p99`. One that it does not judge goes with the throughput. */
export function isFlagged(
  { fidelity: { ok, measures } }: Pick<Measurement, 'fidelity'>,
  metric: string,
): boolean {
  return !(measures?.[metric] ?? measures?.throughput ?? ok);
}

/** Whether all that a point missed of its SLO may be this machine's doing. */
export function isSloFlagged(result: Pick<Measurement, 'fidelity' | 'sloMisses'>): boolean {
  return result.sloMisses?.every((name) => isFlagged(result, name)) ?? false;
}

/** Whether the metric's true value may be higher, because it rests on requests that got no answer. */
export function isLowerBound({ lowerBounds }: Pick<Measurement, 'lowerBounds'>, metric: string): boolean {
  return lowerBounds?.includes(metric) ?? false;
}

/** Whether its report shows more of latency than the mean and p99 without being asked. */
export function isAboutLatency({ topology }: PointResult): boolean {
  return topology.slo !== undefined || isOpenLoop(topology.workload!);
}

/** Only the rates of a result. */
export function ratesOf(result: Rates): Rates {
  const rates = inOrder(['loadBroadcastRatio', 'obliviousRatio', 'passedOnRatio'], RATES);
  return objectOf(rates, (name) => valueIn(result, name));
}

/** An emulated result with the simulated one beside it. */
export function comparedWith(
  emulated: Measurement,
  simulated: NonNullable<Measurement['simulated']>,
): Measurement {
  const { lowerBounds, interval95 } = simulated;
  const difference = {
    throughput: ratio(emulated.throughput - simulated.throughput, simulated.throughput),
    hitRatio: emulated.hitRatio! - simulated.hitRatio!,
  };
  return {
    ...emulated,
    simulated: {
      ...ratesOf(simulated),
      ...(lowerBounds && { lowerBounds }),
      ...(interval95 && { interval95 }),
    },
    difference,
  };
}

/** The places of the points that were asked for, and that the results do not have. */
export function missingPoints({ plannedPoints, points, shard }: Results): number[] {
  const present = new Set(points.map(({ index }) => index));
  const isAsked = (index: number): boolean => shard === undefined || index % shard.count === shard.index - 1;
  return [...Array(plannedPoints).keys()].filter((index) => isAsked(index) && !present.has(index));
}

/** Adds points in their places. */
export function addPoints(results: Results, points: PointResult[]): void {
  for (const point of points)
    results.points.splice(results.points.findLastIndex(({ index }) => index < point.index) + 1, 0, point);
  const shapers = new Set(results.points.map(({ shaper }) => shaper).filter((shaper) => shaper !== 'none'));
  results.environment.shaper = [...shapers].join(', ') || 'none';
}

/** Unlike `cpuMsPerRequest`, this has the clients' time too, as the verdict does. */
export function allCpuMsPerRequest({ hosts, requests }: Measurement): number {
  return ratio(1000 * sum(hosts.map(({ cpuSeconds }) => cpuSeconds)), requests);
}

import { ratio } from '../common/numbers.ts';
import { timedCountOf } from '../reports/metrics/latency.ts';
import { isLowerBound, type LatencyDistribution, type Measurement } from '../reports/results.ts';
import { LATENCY_NAMES, type LatencyName } from '../topologies/keys/slo-schema.ts';
import type { Topology } from '../topologies/topology.ts';
import { isOverCapacity } from './cautions/load-cautions.ts';

/** A bound that was written in other units, such as 0.7%, is a little off as a float. */
const ROUNDING = 1e-9;

export function isWithin(value: number, bound: number): boolean {
  return value <= bound * (1 + ROUNDING);
}

/** The latencies that `slo` bounds, each with its bound in ms. */
export function latencyBoundsOf({ slo }: Topology): [LatencyName, number][] {
  return LATENCY_NAMES.flatMap((name) => {
    const boundMs = slo!.latencyMs[name];
    return boundMs === undefined ? [] : [[name, boundMs]];
  });
}

/** What `slo.errors` bounds. */
export function unansweredShareOf(timed: LatencyDistribution): number {
  return ratio(timed.failed + timed.unfinished, timedCountOf(timed));
}

/** One seed's result, with whether it met the topology's `slo`. The caller may know that it was over capacity. */
export function judged(result: Measurement, topology: Topology, isKnownToBeOver = false): Measurement {
  const sloMisses = objectivesMissedBy(result, topology);
  if (isKnownToBeOver || isOverCapacity(result, { ...topology, repeat: 1 })) sloMisses.push('capacity');
  return { ...result, meetsSlo: sloMisses.length === 0, ...(sloMisses.length > 0 && { sloMisses }) };
}

function objectivesMissedBy(result: Measurement, topology: Topology): string[] {
  const timed = result.latencyDistribution!;
  // Its latencies are then 0, which is within any bound.
  if (timedCountOf(timed) === 0) return ['requests'];
  const latencies = latencyBoundsOf(topology)
    .filter(
      ([name, ms]) => isLowerBound(result, `latencyMs.${name}`) || !isWithin(result.latencyMs[name]!, ms),
    )
    .map(([name]) => `latencyMs.${name}`);
  return isWithin(unansweredShareOf(timed), topology.slo!.errors ?? 1) ? latencies : [...latencies, 'errors'];
}

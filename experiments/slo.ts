import { ratio } from '../common/numbers.ts';
import { timedCountOf } from '../reports/metrics/latency.ts';
import { isLowerBound, type LatencyDistribution, type Measurement } from '../reports/results.ts';
import { LATENCY_NAMES, type LatencyName, PERCENTILES } from '../topologies/keys/slo-schema.ts';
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
  else if (sloMisses.length > 0 && mightHaveMet(result, topology)) sloMisses.push('drain');
  return { ...result, meetsSlo: sloMisses.length === 0, ...(sloMisses.length > 0 && { sloMisses }) };
}

/** Whether only requests that the run did not wait for stand between it and the objectives. */
function mightHaveMet({ latencyMs, latencyDistribution }: Measurement, topology: Topology): boolean {
  const { failed, unfinished } = latencyDistribution!;
  const failedShare = ratio(failed, timedCountOf(latencyDistribution!));
  const mightMeet = ([name, boundMs]: [LatencyName, number]): boolean =>
    isWithin(latencyMs[name]!, boundMs) && isWithin(failedShare, name === 'mean' ? 0 : 1 - PERCENTILES[name]);
  return (
    unfinished > 0 &&
    latencyBoundsOf(topology).every(mightMeet) &&
    isWithin(failedShare, topology.slo!.errors ?? 1)
  );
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

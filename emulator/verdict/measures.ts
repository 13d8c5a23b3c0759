import type { Rates } from '../../reports/results.ts';
import { LATENCY_NAMES, type LatencyName } from '../../topologies/keys/slo-schema.ts';
import { isOpenLoop, type Topology } from '../../topologies/topology.ts';
import { type AddedLatency, addedTo, atRealRate } from './added-latency.ts';

/** What the verdict judges, one by one. */
export type Measure = 'throughput' | LatencyName;
export const MEASURES: Measure[] = ['throughput', ...LATENCY_NAMES];

/** How much of a measure may be this machine's doing. */
const MOST_ADDED = { throughput: 0.05, mean: 0.1, percentile: 0.15 };
/** A slowdown is named with so much to spare, because the next run will differ. */
export const MARGIN = 1.3;

/** The values that the verdict goes by. */
export type Judged = Pick<Rates, 'throughput' | 'latencyMs' | 'heldBackRatio'>;

function limitOf(measure: Measure): number {
  return measure === 'throughput' || measure === 'mean' ? MOST_ADDED[measure] : MOST_ADDED.percentile;
}

/** Its name in results.json. */
export function metricOf(measure: Measure): string {
  return measure === 'throughput' ? measure : `latencyMs.${measure}`;
}

/** In a closed loop, throughput is the connections over the mean latency, so what adds to one takes from the other. */
export function latencyBehind(measure: Measure): LatencyName {
  return measure === 'throughput' ? 'mean' : measure;
}

/** Those that a run is about. `drawn` are the metrics that its figures show. */
export function subjectsOf({ workload, hardware, slo }: Topology, drawn: string[] = []): Measure[] {
  // With native hardware the percentiles are this machine's anyway.
  const isAboutLatency = isOpenLoop(workload!) && hardware.costs !== undefined;
  const usual: Measure[] = isAboutLatency ? ['throughput', 'mean', 'p50', 'p99'] : ['throughput', 'mean'];
  return MEASURES.filter(
    (measure) =>
      usual.includes(measure) ||
      drawn.includes(metricOf(measure)) ||
      (measure !== 'throughput' && slo?.latencyMs[measure] !== undefined),
  );
}

/** What has been added to a measure, over what may be. Above 1, it does not stand. */
export function excessOf(
  measure: Measure,
  added: AddedLatency,
  { latencyMs, heldBackRatio = 0 }: Judged,
  isOpen: boolean,
): number {
  // An open loop's rate does not depend on its latency, unless requests wait for others to end.
  if (measure === 'throughput' && isOpen && heldBackRatio === 0) return 0;
  const name = latencyBehind(measure);
  const addedMs = addedTo(name, added);
  return addedMs === 0 ? 0 : addedMs / (limitOf(measure) * latencyMs[name]!);
}

/** The slowdown at which a measure would stand, if its true value is that of `truth`. */
export function slowdownToStand(
  measure: Measure,
  added: AddedLatency,
  truth: Judged,
  isOpen: boolean,
): number {
  const needFor = (one: AddedLatency): number =>
    Math.ceil(MARGIN * one.slowdown * excessOf(measure, one, truth, isOpen));
  return needFor(atRealRate(added, truth.throughput / needFor(added)));
}

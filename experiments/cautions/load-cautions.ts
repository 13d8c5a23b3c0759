import { countOf, formatDuration, formatNumber, formatPercent } from '../../common/numbers.ts';
import { policyKinds } from '../../policies/registry.ts';
import { timedCountOf } from '../../reports/metrics/latency.ts';
import type { LatencyDistribution, Measurement } from '../../reports/results.ts';
import {
  admissionLimitOf,
  asksAgain,
  hasOutages,
  isOpenLoop,
  type Topology,
  type WorkloadSpec,
} from '../../topologies/topology.ts';

/** With random arrivals, a part that is this busy has next to nothing to spare. */
export const SATURATED = 0.98;
const LEAST_SHARE_ANSWERED = 0.98;
/** A log's requests, as opposed to its connections, are typically on a connection of about so many. */
const LONG_CONNECTION = 10;
/** A wait of this share of a whole replay is no passing burst. */
const MOST_LAG = 0.1;

/** Reasons to think that the cluster did not get, or could not take, the load that the topology asks for. */
export function loadCautions(result: Measurement, topology: Topology): string[] {
  return [tooMuchLoad, behindTheLog, shortLog, heldBack].flatMap((check) => check(result, topology));
}

/** Whether requests came at a set rate that was more than the cluster, or some part of it, could take. */
export function isOverCapacity(result: Measurement, topology: Topology): boolean {
  const { backlog, latencyDistribution, busiest, heldBackRatio = 0 } = result;
  if (backlog === undefined || latencyDistribution === undefined) return false;
  const [first, second, third, last] = backlog;
  const arrived = timedCountOf(latencyDistribution);
  const length = connectionLengthOf(topology.workload!);
  // By chance alone, arrivals run ahead of a cluster at its very limit by about the square root of their number.
  const byChance = Math.sqrt((length * arrived) / topology.repeat / 2);
  // Full places under the admission limit are a bottleneck like any other.
  if (Math.max(busiest?.utilization ?? 0, heldBackRatio) >= SATURATED) {
    // A policy may keep a slow node busy while others have room, and the backlog then only wanders about its level.
    if (sheds(latencyDistribution) || last - first > length + Math.min(first, byChance / 4)) return true;
  }
  // A backlog that has only been filling up, as long round trips make it, is level toward the end.
  return first < third && last - second > byChance && last - third > (last - second) / 4;
}

/** Timeouts and refusals keep the backlog level, however much comes. */
function sheds(timed: LatencyDistribution): boolean {
  return timed.failed > (1 - LEAST_SHARE_ANSWERED) * timedCountOf(timed);
}

function connectionLengthOf({ pages, grouping }: WorkloadSpec): number {
  return pages ? (1 + pages.objects) * pages.perConnection : grouping ? LONG_CONNECTION : 1;
}

function tooMuchLoad(result: Measurement, topology: Topology): string[] {
  const { throughput, requests, measuredSeconds, backlog, latencyDistribution, ranOut } = result;
  const { workload, faults } = topology;
  const offered = workload!.requestsPerSecond;
  if (offered === undefined) return [];
  if (isOverCapacity(result, topology)) {
    // Arrivals that end before the measured part does have no rate over all of it.
    const lastsToTheEnd = workload!.requests === undefined && workload!.durationMs !== undefined && !ranOut;
    // A persistent connection holds its later requests back, so fewer are timed than have arrived.
    const isCounted = lastsToTheEnd && connectionLengthOf(workload!) === 1;
    const arrived = isCounted ? timedCountOf(latencyDistribution!) / measuredSeconds : offered;
    const [first, last] = [backlog![0], backlog!.at(-1)!].map((count) => formatNumber(count));
    const effect = sheds(latencyDistribution!)
      ? 'Its queues grew until requests failed. Work for those that timed out is done in vain, so capacity may be higher than that.'
      : `Its queues grew from ${first} to ${last} requests, so latency depends on the length of the run.`;
    return [
      `The offered rate is over the cluster's capacity${faults ? ', with these faults' : ''}: ${formatNumber(arrived)} requests a second arrived, ` +
        `and ${formatNumber(throughput)} were answered. ${effect}`,
    ];
  }
  // Connections arrive at random, so a short run may fall short of the rate by chance.
  const byChance = 3 * Math.sqrt(connectionLengthOf(workload!) / requests);
  if (throughput >= (LEAST_SHARE_ANSWERED - byChance) * offered || ranOut) return [];
  const why = hasOutages(topology)
    ? 'The rest failed, or still wait for a host that is down: see the timeline.'
    : requests + result.errors >= LEAST_SHARE_ANSWERED * offered * measuredSeconds
      ? 'The rest failed.'
      : 'The rest failed, or took long beside the length of the run. Warm up and measure for longer.';
  return [`The cluster answered ${formatPercent(throughput / offered, 0)} of the offered rate. ${why}`];
}

function behindTheLog(
  { latencyMs, measuredSeconds, requests, unfinished }: Measurement,
  { workload, repeat }: Topology,
): string[] {
  const isBehind =
    latencyMs.p99 > (MOST_LAG * 1000 * measuredSeconds) / repeat || unfinished > MOST_LAG * requests;
  if (workload!.recordedSpeed === undefined || !isBehind) return [];
  return [
    'The cluster fell behind the log. Its queues grew, so latency depends on the length of the run. Lower workload.speed.',
  ];
}

function shortLog({ ranOut, measuredSeconds }: Measurement, { workload, repeat }: Topology): string[] {
  if (!ranOut) return [];
  const measured = formatDuration((1000 * measuredSeconds) / repeat);
  const remedy =
    'trace' in workload!.source
      ? 'Use a longer log, a shorter duration, or workload.loop: true.'
      : 'Make it longer with workload.requests, or use a shorter duration.';
  return [
    `The workload ended before the ${formatDuration(workload!.durationMs!)} of workload.duration, so the load was not on for all of it. ` +
      `The measured part took ${measured}. ${remedy}`,
  ];
}

function heldBack({ heldBackRatio = 0 }: Measurement, topology: Topology): string[] {
  const { policy, workload, clients, faults } = topology;
  const limit = admissionLimitOf(topology);
  // A client may ask again a moment before the front-end hears that its last connection has closed.
  const cannotPassIt =
    !isOpenLoop(workload!) && clients.connections <= limit && faults === undefined && !asksAgain(topology);
  const isLards = policy.module === undefined && policyKinds[policy.name].needsAdmissionLimit;
  if (heldBackRatio === 0 || cannotPassIt || isLards) return [];
  const share = heldBackRatio < 0.001 ? 'under 0.1%' : formatPercent(heldBackRatio);
  const held = `The admission limit of ${countOf(limit, 'request')} held back ${share} of the requests.`;
  if (topology.admission !== undefined) return [held];
  return [
    `${held} It is part of LARD, and a plain ${policy.module ? '' : `${policy.name} `}balancer has none. To run without it, set admission: none.`,
  ];
}

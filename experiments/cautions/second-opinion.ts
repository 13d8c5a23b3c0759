import { countOf, formatDuration, formatNumber, formatPercent, ratio } from '../../common/numbers.ts';
import { timedCountOf } from '../../reports/metrics/latency.ts';
import {
  isFlagged,
  isLowerBound,
  type LatencyDistribution,
  type Measurement,
} from '../../reports/results.ts';
import { latencyInWords, PERCENTILES } from '../../topologies/keys/slo-schema.ts';
import {
  canSimulate,
  hasRealStorage,
  isOpenLoop,
  linksOf,
  PLAIN_LINK,
  type Topology,
} from '../../topologies/topology.ts';

/** How far an emulated value may be from the simulated one without a warning. */
const MOST_THROUGHPUT_DIFFERENCE = 0.1;
const MOST_HIT_RATIO_DIFFERENCE = 0.05;
const MOST_LATENCY_FACTOR = 1.2;
/** Chance may move a percentile's rank by so many standard deviations. */
const DEVIATIONS = 3;

/** Where the simulator does not bear an emulated result out. */
export function secondOpinion(result: Measurement, topology: Topology): string[] {
  const { engine, throughput, hitRatio, latencyMs, simulated, difference } = result;
  if (simulated === undefined || difference === undefined) {
    const hasNoPrediction = engine === 'emulate' && canSimulate(topology);
    return hasNoPrediction
      ? [
          "Requests take no modelled time, so the simulator has no value to set beside this one. The rate is only this machine's, and no slowdown mends that.",
        ]
      : [];
  }
  const ratesDiffer =
    Math.abs(difference.throughput) > MOST_THROUGHPUT_DIFFERENCE ||
    Math.abs(difference.hitRatio) > MOST_HIT_RATIO_DIFFERENCE;
  const rates =
    `${formatNumber(throughput, 1)} against ${formatNumber(simulated.throughput, 1)} req/s, ` +
    `and ${formatPercent(hitRatio!)} against ${formatPercent(simulated.hitRatio!)} hits`;
  const latencies = (['p50', 'p99'] as const)
    .filter((name) => percentilesDiffer(name, result))
    .map(
      (name) =>
        `a ${latencyInWords(name)} of ${formatDuration(latencyMs[name])} against ${formatDuration(simulated.latencyMs[name])}`,
    );
  const parts = [...(ratesDiffer ? [rates] : []), ...latencies];
  if (parts.length === 0) return [];
  return [`The emulator and the simulator disagree: ${parts.join('; ')}. ${likelyReason(result, topology)}`];
}

/**
 * A percentile that lies at a step of the distribution, as between hits and misses, can jump far by chance. So the
 * simulated one is compared with all the emulated values whose ranks are within chance of it.
 */
function percentilesDiffer(name: 'p50' | 'p99', result: Measurement): boolean {
  const { latencyMs, simulated, latencyDistribution, retransmits = 0 } = result;
  const metric = `latencyMs.${name}`;
  const isKnown =
    !isFlagged(result, metric) && !isLowerBound(result, metric) && !isLowerBound(simulated!, metric);
  if (!isKnown || !latencyDistribution?.answered) return false;
  const share = PERCENTILES[name];
  const timed = timedCountOf(latencyDistribution);
  const byChance = DEVIATIONS * Math.sqrt((share * (1 - share)) / timed);
  // Each segment that was sent again may have moved a request to the tail, by a loss or a timeout that the simulator lacks.
  const byLoss = ratio(retransmits, timed);
  const leastMs = Math.min(latencyMs[name], msAt(share - byChance - byLoss, latencyDistribution));
  const mostMs = Math.max(latencyMs[name], msAt(Math.min(1, share + byChance), latencyDistribution));
  const simulatedMs = simulated!.latencyMs[name];
  return leastMs > MOST_LATENCY_FACTOR * simulatedMs || simulatedMs > MOST_LATENCY_FACTOR * mostMs;
}

/** Infinity if not so many were answered. */
function msAt(share: number, distribution: LatencyDistribution): number {
  const { ms, counts } = distribution;
  let below = 0;
  return ms[counts.findIndex((count) => (below += count) >= share * timedCountOf(distribution))] ?? Infinity;
}

function likelyReason(
  { retransmits = 0, hitRatio, difference, busiest }: Measurement,
  topology: Topology,
): string {
  const links = linksOf(topology);
  const workload = topology.workload!;
  if (
    hasRealStorage(topology) &&
    (busiest?.part === 'disk' || Math.abs(difference!.hitRatio) > MOST_HIT_RATIO_DIFFERENCE)
  )
    return "The simulator has only plain LRU and a steady disk in place of real storage. Linux takes a read's pages while it waits, evicts parts of files, and lets reads go in bursts.";
  // What the simulator lacks makes it too fast, if anything.
  if (difference!.throughput > 0 && !isOpenLoop(workload) && 'zipf' in workload.source && hitRatio === 1)
    return 'Nothing in this closed loop is random, so the simulated requests may move in step. In an open loop they cannot.';
  if (links.some(({ loss, jitterMs }) => loss > 0 || jitterMs > 0))
    return 'The simulator has no loss or jitter.';
  if (links.some(({ queuePackets }) => queuePackets < PLAIN_LINK.queuePackets))
    return "A short queue can stall real connections until a timeout, and the simulator's never do.";
  if (retransmits > 0)
    return `Real TCP sent ${countOf(retransmits, 'segment')} again, and the simulator's has no timeouts.`;
  return 'A longer run, or repeat, shows whether it is chance.';
}

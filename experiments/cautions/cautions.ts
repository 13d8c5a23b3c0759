import { countOf, formatDuration, formatNumber, formatPercent } from '../../common/numbers.ts';
import { allCpuMsPerRequest, type Measurement, type Repeated } from '../../reports/results.ts';
import { architectureOf } from '../../topologies/parts/architectures.ts';
import { longestRoundTripMs } from '../../topologies/rules/fault-rules.ts';
import {
  followsRealClock,
  forwardsInKernel,
  hasServerLimits,
  isOpenLoop,
  linksOf,
  type Topology,
} from '../../topologies/topology.ts';
import { faultCautions } from './fault-cautions.ts';
import { loadCautions } from './load-cautions.ts';
import { policyCautions } from './policy-cautions.ts';
import { secondOpinion } from './second-opinion.ts';
import { serverCautions } from './server-cautions.ts';
import { burstsUnderHandoff } from './handoff-cautions.ts';
import { modelCautions } from './model-cautions.ts';
import { watchingCautions } from './monitor-cautions.ts';
import { sloCautions } from './slo-cautions.ts';

/** With fewer requests than this for each connection, a closed loop's start and end weigh on the result. */
const FEWEST_REQUESTS_A_CONNECTION = 5;
/** Work that is under way when the warm-up ends counts for free, unless as much is left over at the end. */
const FEWEST_WHEN_DRAINING = 15;
/** With fewer, p99 is just the slowest request, and an open loop's rate is off by 10% by chance. */
const FEWEST_REQUESTS = 100;
const FIRST_TIMEOUT_MS = 1000;

/** Reasons to check a result before trusting it, apart from the host's part in it. They hold for any engine. */
export function cautionsAbout(result: Measurement & Repeated, topology: Topology): string[] {
  if (result.engine === 'model')
    return [overload, modelledButOblivious].flatMap((check) => check(result, topology));
  const checks =
    result.requests === 0
      ? [failures, serverCautions, unanswered, loadCautions, sloCautions, faultCautions, watchingCautions]
      : [
          failures,
          serverCautions,
          unanswered,
          smallSample,
          loadCautions,
          sloCautions,
          lossUnderSlowdown,
          longRoundTrip,
          burstsUnderHandoff,
          modelCautions,
          oblivious,
          policyCautions,
          freeProxy,
          fewerCores,
          unseenForwarding,
          doubts,
          secondOpinion,
          repetition,
          faultCautions,
          troubledCaches,
          watchingCautions,
          limitsUnderSlowdown,
        ];
  return checks.flatMap((check) => check(result, topology));
}

function fewerCores({ fidelity }: Measurement, { hardware }: Topology): string[] {
  if (fidelity.cores === undefined || hardware.costs !== undefined) return [];
  return [
    `With hardware: native, the results are those of the ${countOf(fidelity.cores, 'core')} that --jobs left it. Compare them only with others that had as many.`,
  ];
}

function failures({ errors, corrupt, errorCauses, requests, runs }: Measurement & Repeated): string[] {
  const cautions: string[] = [];
  if (corrupt > 0) cautions.push(`${countOf(corrupt, 'request')} got the wrong bytes.`);
  if (errors > 0) {
    const causes = Object.entries(errorCauses).map(([cause, count]) => `${cause}: ${formatNumber(count)}`);
    cautions.push(
      `${countOf(errors, 'request')} failed (${causes.join('; ')}). Throughput leaves them out, and latency ranks them last.`,
    );
  }
  if (requests === 0) cautions.push('No request was answered in the measured part of the run.');
  else if (runs?.some((run) => run.requests === 0))
    cautions.push('Some seeds had no answer, and count in the means as 0.');
  return cautions;
}

/** `failures` speaks of those that failed in the measured part. */
function unanswered({ latencyDistribution, errors, corrupt }: Measurement, { workload }: Topology): string[] {
  const { unfinished = 0, failed = 0 } = latencyDistribution ?? {};
  const waited = formatDuration(workload!.drainMs ?? workload!.durationMs ?? 0);
  return [
    // Whoever asks for no wait expects that, and the signs in the tables are enough.
    unfinished > 0 &&
      workload!.drainMs !== 0 &&
      `${countOf(unfinished, 'request')} still had no answer ${waited} after the measured part, so latencies marked ≥ are only lower bounds. ` +
        'To wait longer, raise workload.drain.',
    failed > 0 &&
      errors + corrupt === 0 &&
      `${countOf(failed, 'request')} failed outside the measured part, though due in it. Latency ranks them last.`,
  ].filter((text) => text !== false);
}

function smallSample(
  result: Measurement,
  { clients: { connections }, workload, repeat }: Topology,
): string[] {
  const [requests, errors] = [result.requests / repeat, result.errors / repeat];
  const drainsAfterWarmup = result.unfinished === 0 && Object.values(workload!.warmup)[0] > 0;
  const fewest = drainsAfterWarmup ? FEWEST_WHEN_DRAINING : FEWEST_REQUESTS_A_CONNECTION;
  const only = `Only ${countOf(requests, 'request')} were measured${repeat > 1 ? ' for each seed' : ''}`;
  if (!isOpenLoop(workload!) && requests + errors < fewest * connections) {
    return [
      `${only}, with ${countOf(connections, 'connection')}: too few for a steady state. Measure for longer.`,
    ];
  }
  return requests + errors < FEWEST_REQUESTS
    ? [`${only}: too few for a rate or a 99th percentile. Measure for longer.`]
    : [];
}

function overload({ throughput }: Measurement, { workload }: Topology): string[] {
  if (throughput >= (workload!.requestsPerSecond ?? 0)) return [];
  return ['The offered rate is more than the cluster can take, so its queues grow without end.'];
}

function oblivious({ obliviousRatio = 0, hitRatio }: Measurement, { policy }: Topology): string[] {
  // With few misses, to stay oblivious is what PRESS is meant to do.
  const isAsMeant = obliviousRatio === 1 && 1 - hitRatio! <= policy.options.missThreshold;
  if (obliviousRatio === 0 || isAsMeant) return [];
  return [
    `${formatPercent(obliviousRatio, 0)} of the measured requests came while PRESS was still locality-oblivious: a node counts misses only once its cache is full, ` +
      'and never those of large files. Warm up for longer, make the caches smaller, or set policy.missThreshold to 0%.',
  ];
}

function modelledButOblivious(
  { singleNodeHitRatio = 0, forwardedRatio }: Measurement,
  topology: Topology,
): string[] {
  const missesOften = 1 - singleNodeHitRatio >= topology.policy.options.missThreshold;
  if (!architectureOf(topology).everyNodeDecides || forwardedRatio === 0 || missesOften) return [];
  return [
    'One node by itself misses so rarely that PRESS would forward nothing, and might beat this. The model always forwards, so see policy: local.',
  ];
}

function freeProxy(_: Measurement, { frontend, hardware }: Topology): string[] {
  if (frontend.proxy === undefined || hardware.costs === undefined || frontend.cpuSpeed === 'unlimited')
    return [];
  return [
    "A proxy pays no modelled CPU time, and Batonnet's own front-end does. To compare the two, set frontend.cpuSpeed to unlimited.",
  ];
}

function unseenForwarding(result: Measurement, topology: Topology): string[] {
  if (!forwardsInKernel(topology) || topology.hardware.costs) return [];
  return [
    "The cluster's CPU time leaves out what the kernel forwards, which Linux charges to the clients. " +
      "To compare forwarders, use all hosts' cpuSeconds over the requests, " +
      `which here is ${formatNumber(allCpuMsPerRequest(result), 3)} ms.`,
  ];
}

function lossUnderSlowdown({ slowdown }: Measurement, topology: Topology): string[] {
  if (slowdown === 1 || !linksOf(topology).some(({ loss }) => loss > 0)) return [];
  return ["Slowdown does not stretch TCP's one-second wait after a lost SYN, so loss costs too little."];
}

function longRoundTrip({ slowdown }: Measurement, topology: Topology): string[] {
  const roundTripMs = longestRoundTripMs(topology);
  if (slowdown === 1 || roundTripMs * slowdown < FIRST_TIMEOUT_MS) return [];
  return [
    `At slowdown ${slowdown} a round trip of ${formatDuration(roundTripMs)} outlasts TCP's first timeout, which stays one real second. So SYNs are sent twice. Lower slowdown.`,
  ];
}

function limitsUnderSlowdown({ slowdown }: Measurement, topology: Topology): string[] {
  if (slowdown === 1 || !followsRealClock(topology)) return [];
  if (!hasServerLimits(topology))
    return [
      "Slowdown does not stretch your hosts' commands, so any rate or time that they set is off by as much.",
    ];
  return [
    "Slowdown does not stretch TIME_WAIT, the wait before a SYN is sent again, or the pace at which Apache starts processes, so the server's limits cost too little.",
  ];
}

function doubts({ fidelity }: Measurement): string[] {
  return fidelity.doubts ?? [];
}

function repetition({ engine, interval95 }: Measurement & Repeated): string[] {
  if (engine !== 'simulate' || interval95?.throughput !== 0 || interval95.latencyMs.mean !== 0) return [];
  return [
    'Every seed gave the same result, because nothing in this point is random. Its error bars are empty, which does not mean that it is exact.',
  ];
}

function troubledCaches({ caches }: Measurement, { failures, policy }: Topology): string[] {
  if (caches === undefined) return [];
  const { unansweredQueries, malformedDatagrams, failureRequests } = caches;
  return [
    unansweredQueries > 0 &&
      `${countOf(unansweredQueries, policy.name === 'ring-dns' ? 'DNS question' : 'ICP question')} got no answer in time, and the asker went on without.`,
    malformedDatagrams > 0 && `Dropped: ${countOf(malformedDatagrams, 'malformed datagram')}.`,
    failures !== undefined &&
      failureRequests === 0 &&
      'No cache happened to fail. Raise failures.probability, or repeat.',
  ].filter((text) => text !== false);
}

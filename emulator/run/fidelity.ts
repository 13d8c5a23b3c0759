import { countOf, formatDuration, formatPercent, ratio, sum } from '../../common/numbers.ts';
import { serverConnections } from '../../cluster/job/server-threads.ts';
import type { Observation } from '../../cluster/counters/observation.ts';
import { servers } from '../../topologies/parts/servers.ts';
import { hasServerLimits, linksOf, type Topology } from '../../topologies/topology.ts';
import { DELAY_LINE } from '../cluster.ts';
import { allowedCores } from '../machine/cpu.ts';
import { socketBuffersRemedy } from '../machine/remedies.ts';

/** Of the whole machine, or of the one core that a program can use. Above it, real work starts to queue. */
const MOST_CPU = 0.8;
/** A run whose mean is lower is still flagged if it was this busy for this share of its time. */
const SATURATED = 0.85;
const MOST_SATURATED_SHARE = 0.2;
/** The kernel's CPU times are too coarse for less. */
const SHORTEST_JUDGED_SECONDS = 0.5;
/** Below this share of the machine, it is other programs that keep it busy. */
const CLUSTER_IS_TO_BLAME = 0.3;
export const MOST_HOST_SHARE_OF_LATENCY = 0.1;
/** A request crosses a link at least four times: SYN, SYN-ACK, request and reply. */
const LINK_CROSSINGS = 4;
const MOST_RETRANSMITTED = 0.001;

/** A sign that this machine, not the topology, set the pace. */
export interface FidelityProblem {
  reason: string;
  /** How many times slower a run would probably have to be. Absent if slowing down would not help. */
  slowBy?: number;
}

/** The fidelity verdict: a run passes if this is empty. */
export function fidelityProblems(seen: Observation, topology: Topology): FidelityProblem[] {
  return [busyHost, busyProgram, addedLatency, lostPackets, strainedCluster].flatMap((check) =>
    check(seen, topology),
  );
}

function busyHost(seen: Observation): FidelityProblem[] {
  if (seen.realSeconds < SHORTEST_JUDGED_SECONDS) return [];
  const saturatedSeconds = seen.secondsBusierThan(SATURATED);
  // One second does not count: a run's first goes partly on compiling.
  const wasOftenSaturated = saturatedSeconds > Math.max(1.5, MOST_SATURATED_SHARE * seen.realSeconds);
  if (seen.hostBusy() < MOST_CPU && !wasOftenSaturated) return [];
  const ownShare = seen.total('cpuSeconds') / seen.realSeconds / allowedCores().length;
  const reason =
    `The host's CPU was ${formatPercent(seen.hostBusy(), 0)} busy, and over ${formatPercent(SATURATED, 0)} for ` +
    `${formatPercent(saturatedSeconds / seen.realSeconds, 0)} of the time.`;
  if (ownShare >= CLUSTER_IS_TO_BLAME) return [{ reason, slowBy: 2 }];
  return [
    { reason: `${reason} The cluster used only ${formatPercent(ownShare, 0)}, so stop other programs.` },
  ];
}

function busyProgram(seen: Observation): FidelityProblem[] {
  if (seen.realSeconds < SHORTEST_JUDGED_SECONDS) return [];
  return seen.names.flatMap((name) => {
    const share = seen.of(name, 'programCpuSeconds') / seen.realSeconds;
    return share < MOST_CPU
      ? []
      : [{ reason: `${name} used ${formatPercent(share, 0)} of the one core that it can use.`, slowBy: 2 }];
  });
}

/** Real work takes time that the model does not know of. That must be small beside what it does know. */
function addedLatency(seen: Observation, { hardware }: Topology): FidelityProblem[] {
  const mean = seen.latencies.mean().ms;
  const requests = seen.total('ended');
  if (mean === 0 || requests === 0) return [];
  const nodes = seen.names.filter((name) => name !== DELAY_LINE);
  const lateMs =
    sum(nodes.map((name) => seen.of(name, 'lateMs'))) / requests +
    LINK_CROSSINGS * ratio(seen.of(DELAY_LINE, 'lateMs'), seen.of(DELAY_LINE, 'timedSteps'));
  // With native hardware, the real work is what is being measured.
  const workMs = hardware.costs ? (seen.total('cpuSeconds') * 1000) / seen.slowdown / requests : 0;
  const share = (lateMs + workMs) / mean;
  if (share <= MOST_HOST_SHARE_OF_LATENCY) return [];
  const reason =
    `For each request, timers ran ${formatDuration(lateMs)} late` +
    `${workMs > 0 ? ` and the host worked ${formatDuration(workMs)}` : ''}, against a mean latency of ${formatDuration(mean)}. ` +
    `That is over ${formatPercent(MOST_HOST_SHARE_OF_LATENCY, 0)} of it.`;
  return [{ reason, slowBy: Math.min(8, (1.5 * share) / MOST_HOST_SHARE_OF_LATENCY) }];
}

function lostPackets(seen: Observation, topology: Topology): FidelityProblem[] {
  const problems: FidelityProblem[] = [];
  const drops = seen.total('hostDrops');
  if (drops > 0) problems.push({ reason: describeDrops(drops), slowBy: 2 });
  // A link with a rate has a queue, which can overflow or outlast a timeout.
  const linksMayLose =
    topology.faults !== undefined ||
    hasServerLimits(topology) ||
    linksOf(topology).some(({ loss, bitsPerSecond }) => loss > 0 || bitsPerSecond !== undefined);
  const retransmits = seen.total('tcpRetransmits');
  if (!linksMayLose && retransmits > MOST_RETRANSMITTED * seen.total('tcpSegments')) {
    problems.push({
      reason: `TCP sent ${countOf(retransmits, 'segment')} again, though no link loses any.`,
      slowBy: 2,
    });
  }
  return problems;
}

export function describeDrops(drops: number): string {
  return `The host dropped ${countOf(drops, 'packet')} that no link lost. ${socketBuffersRemedy() ?? ''}`.trim();
}

function strainedCluster(seen: Observation, topology: Topology): FidelityProblem[] {
  const threaded = topology.backends
    .map(({ server }) => servers[server])
    .find((kind) => kind.needsThreadPerConnection);
  const limits = {
    unsent:
      'could not start, because a client ran out of sockets or ports. Raise clients.count, clients.ports or "ulimit -n"',
    overThreadLimit: `waited for one of ${threaded?.label}'s ${serverConnections(topology)} threads. Lower policy.tHigh or clients.connections, or use backends.server: builtin`,
    failedHandoffs: 'could not be handed off',
  } as const;
  return (Object.keys(limits) as (keyof typeof limits)[])
    .filter((counter) => seen.total(counter) > 0)
    .map((counter) => ({ reason: `${countOf(seen.total(counter), 'request')} ${limits[counter]}.` }));
}

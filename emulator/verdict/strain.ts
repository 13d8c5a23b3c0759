import { countOf, formatDuration, formatNumber, formatPercent, ratio } from '../../common/numbers.ts';
import { threadsFor } from '../../cluster/job/server-threads.ts';
import type { Observation } from '../../cluster/counters/observation.ts';
import { latencyOf } from '../../reports/metrics/latency.ts';
import { hasDiskTime, hostsOf } from '../../topologies/hosts.ts';
import { servers } from '../../topologies/parts/servers.ts';
import { hasOutages, hasServerLimits, linksOf, type Topology } from '../../topologies/topology.ts';
import { allowedCores } from '../../nodes/host/real-cores.ts';
import { quotaCores } from '../machine/quota.ts';
import { socketBuffersRemedy } from '../machine/remedies.ts';

// Signs that this machine could not play the cluster. Each puts every measure of a run in doubt.

/** Of the whole machine, or of the one core that a thread can use. Above it, real work starts to queue. */
const MOST_CPU = 0.8;
/** A run whose mean is lower is still flagged if it was this busy for this share of its time, or of its requests. */
const SATURATED = 0.85;
const MOST_SATURATED_SHARE = 0.2;
const FULL = 0.92;
/** What another attempt aims at. */
const COMFORTABLE = 0.6;
/** The kernel's CPU times are too coarse for less. */
const SHORTEST_JUDGED_SECONDS = 0.5;
/** Slowing down is no cure if the cluster uses less of the machine than this, or other programs more than twice this. */
const CLUSTER_IS_TO_BLAME = 0.3;
const MOST_THROTTLED = 0.05;
const MOST_RETRANSMITTED = 0.001;
const MOST_HASTY_SYNS = 0.01;
/** Of the time for which requests were under way. */
const MOST_ON_REAL_DISK = 0.1;

export interface Strain {
  reason: string;
  /** How many times slower a run would probably have to be. Absent if slowing down would not help. */
  slowBy?: number;
}

export function strainsIn(seen: Observation, topology: Topology): Strain[] {
  return [
    busyHost,
    usedUpQuota,
    fullCore,
    refusals,
    lostPackets,
    hastySyns,
    slowDisk,
    strainedCluster,
  ].flatMap((check) => check(seen, topology));
}

function busyHost(seen: Observation): Strain[] {
  if (seen.realSeconds < SHORTEST_JUDGED_SECONDS) return [];
  const saturated = seen.whileBusierThan(SATURATED);
  // Most requests may fall in a small part of the time, as when a closed loop runs out of them and ends slowly.
  const [ofTime, ofRequests] = [
    saturated.seconds / seen.realSeconds,
    ratio(saturated.requests, seen.total('ended')),
  ];
  // One second does not count: a run's first goes partly on compiling.
  const wasOftenSaturated = saturated.seconds > 1.5 && Math.max(ofTime, ofRequests) > MOST_SATURATED_SHARE;
  const busy = seen.hostBusy();
  if (busy < MOST_CPU && !wasOftenSaturated) return [];
  const { own, others } = sharesOfMachine(seen);
  const where = seen.ownCores === undefined ? '' : `On the ${countOf(seen.ownCores, 'core')} that it had, `;
  const isByRequests = wasOftenSaturated && ofTime <= MOST_SATURATED_SHARE;
  const reason =
    `${where}${where ? 'the' : 'The'} host's CPU was ${formatPercent(busy, 0)} busy, and over ${formatPercent(SATURATED, 0)} for ` +
    (isByRequests
      ? `${formatPercent(ofRequests, 0)} of the requests.`
      : `${formatPercent(ofTime, 0)} of the time.`);
  // A full machine hides how much more was asked of it.
  const slowBy = busy >= MOST_CPU && busy < FULL ? busy / COMFORTABLE : 2;
  if (isByRequests ? own > others : own >= CLUSTER_IS_TO_BLAME && others <= 2 * CLUSTER_IS_TO_BLAME)
    return [{ reason, slowBy }];
  return [{ reason: `${reason} The cluster used only ${formatPercent(own, 0)}, so stop other programs.` }];
}

/** How much of its cores the cluster's processes used, and how much anything else did. */
export function sharesOfMachine(seen: Observation): { own: number; others: number } {
  const own = seen.total('cpuSeconds') / seen.realSeconds / (seen.ownCores ?? allowedCores().length);
  return { own, others: Math.max(0, seen.hostBusy() - own) };
}

function usedUpQuota(seen: Observation): Strain[] {
  if (seen.realSeconds < SHORTEST_JUDGED_SECONDS || seen.throttledShare() <= MOST_THROTTLED) return [];
  const reason =
    `Batonnet's CPU quota of ${formatNumber(quotaCores(), 2)} cores, as from a container's --cpus, ran out in ` +
    `${formatPercent(Math.min(1, seen.throttledShare()), 0)} of its periods.`;
  const isOurs = seen.total('cpuSeconds') / seen.realSeconds >= CLUSTER_IS_TO_BLAME * quotaCores();
  return [
    isOurs ? { reason, slowBy: 2 } : { reason: `${reason} Raise it, or stop the programs that share it.` },
  ];
}

function fullCore(seen: Observation, topology: Topology): Strain[] {
  if (seen.realSeconds < SHORTEST_JUDGED_SECONDS) return [];
  const ifFull = (what: string, seconds: number): Strain[] => {
    const share = Math.min(1, seconds / seen.realSeconds);
    const reason = `${what} used ${formatPercent(share, 0)} of the one core that it can use.`;
    return share < MOST_CPU ? [] : [{ reason, slowBy: 2 }];
  };
  // What the user's own hosts run is theirs to judge.
  const serving = hostsOf(topology).filter(({ role }) => role !== 'own');
  return [
    ...seen.names.flatMap((name) => ifFull(name, seen.of(name, 'programCpuSeconds'))),
    ...serving.flatMap(({ name, role }) =>
      ifFull(
        `A thread of the ${role === 'frontend' ? 'proxy' : 'server'} on ${name}`,
        seen.of(name, 'busiestThreadSeconds'),
      ),
    ),
  ];
}

function refusals(seen: Observation, { hardware }: Topology): Strain[] {
  const refusing = seen.names.filter((name) => seen.of(name, 'refusingMs') > 0);
  if (refusing.length === 0) return [];
  const reason = `This machine could not keep up, so ${refusing.length === 1 ? refusing[0] : countOf(refusing.length, 'node')} refused new connections.`;
  // With modelled hardware, the remedy is a slowdown.
  const remedy = hardware.costs ? '' : ' Offer less load, or find the capacity with a closed loop.';
  return [{ reason: reason + remedy, slowBy: 2 }];
}

function lostPackets(seen: Observation, topology: Topology): Strain[] {
  const problems: Strain[] = [];
  const drops = seen.total('hostDrops');
  if (drops > 0) problems.push({ reason: describeDrops(drops), slowBy: 2 });
  // A link with a rate has a queue, which can overflow or outlast a timeout.
  const linksMayLose =
    hasOutages(topology) ||
    hasServerLimits(topology) ||
    seen.total('listenOverflows') > 0 ||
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

/** A slowdown stretches every wait of TCP's but the second before it sends a SYN again. A link's own loss has a warning instead. */
function hastySyns(seen: Observation, topology: Topology): Strain[] {
  const isExpected =
    hasOutages(topology) || hasServerLimits(topology) || linksOf(topology).some(({ loss }) => loss > 0);
  const syns = seen.total('synRetransmits');
  if (seen.slowdown === 1 || isExpected || syns <= MOST_HASTY_SYNS * seen.total('ended')) return [];
  return [
    {
      reason: `TCP sent ${countOf(syns, 'SYN')} again after one real second, which is too soon at slowdown ${seen.slowdown}. Lower slowdown.`,
    },
  ];
}

/** With real storage, a request should wait for the throttle, and hardly at all for the disk under it. */
function slowDisk(seen: Observation, topology: Topology): Strain[] {
  const readMs = ratio(seen.total('realDiskMs'), seen.total('ended'));
  const latencyMs = Math.max(latencyOf(seen.latencies, 'mean').ms, seen.meanByLittleMs());
  if (!(readMs > MOST_ON_REAL_DISK * latencyMs) || latencyMs === 0) return [];
  const isThrottled = hostsOf(topology).some((host) => hasDiskTime(host, topology));
  return [
    {
      reason:
        `This machine's disk, and not the throttle, set the pace: its reads took ${formatDuration(readMs)} for each request, beside a mean latency of ${formatDuration(latencyMs)}. ` +
        (isThrottled
          ? 'Lower backends.disk, or set TMPDIR to a folder on a faster disk.'
          : 'Add, say, backends.disk: { iops: 200 }.'),
    },
  ];
}

export function describeDrops(drops: number): string {
  return `The host dropped ${countOf(drops, 'packet')} that no link lost. ${socketBuffersRemedy() ?? ''}`.trim();
}

function strainedCluster(seen: Observation, topology: Topology): Strain[] {
  const threaded = topology.backends
    .map(({ server }) => servers[server])
    .find((kind) => kind.needsThreadPerConnection);
  const limits = {
    unsent:
      'could not start, because a client ran out of sockets or ports. Raise clients.count, clients.ports or "ulimit -n"',
    overThreadLimit: `waited for one of ${threaded?.label}'s ${formatNumber(threadsFor(topology))} threads. Lower the load or the admission limit, or use backends.server: builtin`,
    failedHandoffs: 'could not be handed off',
  } as const;
  return (Object.keys(limits) as (keyof typeof limits)[])
    .filter((counter) => seen.total(counter) > 0)
    .map((counter) => ({ reason: `${countOf(seen.total(counter), 'request')} ${limits[counter]}.` }));
}

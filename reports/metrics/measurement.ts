import { ratio, secondsOf, sum } from '../../common/numbers.ts';
import type { History, Moment } from '../../cluster/counters/history.ts';
import type { Job } from '../../cluster/job/job.ts';
import type { Observation, Replayed } from '../../cluster/counters/observation.ts';
import { type Host, hostsOf, isOfService } from '../../topologies/hosts.ts';
import type { Topology } from '../../topologies/topology.ts';
import { busiestOf } from './busiest.ts';
import { cachingOf } from './caching.ts';
import type { HostResult, Measurement, TimelineEvent, TimelineStep } from '../results.ts';

/** Turns the counters of a run into its results, in the same way for each engine. */
export function measurementOf(
  { observation: seen, measuredMs, history }: Replayed,
  job: Job,
): Omit<Measurement, 'engine' | 'shaper' | 'fidelity'> {
  const { topology } = job;
  const hasCaches = topology.architecture === 'caches';
  const requests = seen.total('answered');
  const servedBy = seen.tally('servedBy');
  const requestsOf = ({ name, role }: Host): number => {
    if (role === 'client') return seen.of(name, 'answered');
    if (role === 'backend') return servedBy[name] ?? 0;
    if (role === 'monitor' || role === 'own') return 0;
    if (hasCaches) return role === 'origin' ? seen.total('originRequests') : 0;
    return role === 'frontend' && topology.frontend.standby ? seen.of(name, 'admitted') : requests;
  };
  const hosts = hostsOf(topology).map((host) => ({
    name: host.name,
    requests: requestsOf(host),
    ...trafficOf(seen, host.name, topology),
    ...(topology.hardware.costs && modelledUseOf(seen, host, hasCaches)),
  }));
  const servers = hostsOf(topology).filter(isOfService);
  const clusterCpuSeconds = sum(servers.map(({ name }) => seen.of(name, 'cpuSeconds')));
  const decided = seen.total('kept') + seen.total('forwarded');
  return {
    slowdown: seen.slowdown,
    requests,
    errors: seen.total('errors'),
    corrupt: seen.total('corrupt'),
    unfinished: seen.totalEver('started') - seen.totalEver('ended'),
    errorCauses: seen.tally('errorCauses'),
    measuredSeconds: measuredMs / 1000,
    throughput: ratio(requests, measuredMs / 1000),
    bodyBytes: seen.total('bodyBytes'),
    hitRatio:
      topology.hardware.costs || hasCaches
        ? ratio(seen.total('hits'), seen.total('hits') + seen.total('misses'))
        : null,
    forwardedRatio: ratio(seen.total('forwarded'), decided),
    // Only a proxy itself knows its nodes' loads, and caches count none.
    idle: topology.frontend.proxy || hasCaches ? NaN : shareOfTime(seen, seen.total('idleMs')),
    latencyMs: seen.latencies.summary(),
    cpuMsPerRequest: ratio(clusterCpuSeconds * 1000, requests),
    ...(hasCaches && cachingOf(seen, job)),
    ...(topology.architecture !== 'frontend' &&
      !hasCaches && {
        // NaN, which is null in JSON, if there were none.
        localHitRatio: seen.total('localHits') / (seen.total('localHits') + seen.total('localMisses')),
        obliviousRatio: ratio(seen.total('keptObliviously'), decided),
        loadBroadcastRatio: ratio(seen.total('loadBroadcasts'), decided),
        cacheBroadcastRatio: ratio(seen.total('cacheBroadcasts'), decided),
      }),
    ...(topology.persistent && {
      passedOnRatio: ratio(seen.total('laterPassedOn'), seen.total('laterRequests')),
    }),
    busiest: busiestOf(hosts, topology, measuredMs),
    hosts,
    ...(topology.timelineStepMs !== undefined && { timeline: stepsOf(history.moments, seen.startMs) }),
    ...(topology.heartbeat && { events: eventsOf(history, seen.startMs) }),
  };
}

/** A host's real CPU time, and its NICs' bytes. */
export function trafficOf(
  seen: Observation,
  name: string,
  { communication, persistent, engine, origin }: Topology,
): Omit<HostResult, 'name' | 'requests'> {
  return {
    cpuSeconds: seen.of(name, 'cpuSeconds'),
    externalTxBytes: seen.of(name, 'externalTxBytes'),
    externalRxBytes: seen.of(name, 'externalRxBytes'),
    internalTxBytes: seen.of(name, 'internalTxBytes'),
    internalRxBytes: seen.of(name, 'internalRxBytes'),
    ...(communication === 'fast' && {
      sanTxBytes: seen.of(name, 'sanTxBytes'),
      sanRxBytes: seen.of(name, 'sanRxBytes'),
    }),
    ...(origin && engine === 'emulate' && { malformedDatagrams: seen.of(name, 'malformedDatagrams') }),
    ...(persistent === 'rehandoff' &&
      engine === 'emulate' && { movedInFlight: seen.of(name, 'movedInFlight') }),
  };
}

function stepsOf(moments: Moment[], startMs: number): TimelineStep[] {
  return moments.slice(1).map((now, index) => {
    const before = moments[index];
    const [hits, misses] = [now.hits - before.hits, now.misses - before.misses];
    return {
      seconds: secondsOf(now.atMs - startMs),
      throughput: ratio(1000 * (now.answered - before.answered), now.atMs - before.atMs),
      hitRatio: hits + misses > 0 ? hits / (hits + misses) : null,
      errors: now.failed - before.failed,
      served: now.served.map((count, node) => count - before.served[node]),
      loads: now.loads.map((load) => (Number.isNaN(load) ? null : load)),
    };
  });
}

export function eventsOf({ happenings }: History, startMs: number): TimelineEvent[] {
  return happenings
    .toSorted((a, b) => a.atMs - b.atMs)
    .map(({ atMs, ...what }) => ({ seconds: secondsOf(atMs - startMs), ...what }));
}

function modelledUseOf(seen: Observation, host: Host, hasCaches: boolean): Partial<HostResult> {
  const { name, role } = host;
  if (!isOfService(host) || (hasCaches && role !== 'backend')) return {};
  const cpuUtilization = shareOfTime(seen, seen.of(name, 'cpuBusyMs'));
  if (role !== 'backend') return { cpuUtilization };
  const hitRatio = ratio(seen.of(name, 'hits'), seen.of(name, 'hits') + seen.of(name, 'misses'));
  if (hasCaches) return { cpuUtilization, hitRatio };
  return { cpuUtilization, diskUtilization: shareOfTime(seen, seen.of(name, 'diskBusyMs')), hitRatio };
}

/** Each node is sampled a moment after the snapshot's time, so the quotient can pass 1 by a hair. */
function shareOfTime(seen: Observation, ms: number): number {
  return Math.min(1, Math.max(0, ratio(ms, seen.spanMs)));
}

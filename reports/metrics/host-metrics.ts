import { ratio } from '../../common/numbers.ts';
import type { Counters } from '../../cluster/counters/counters.ts';
import type { Observation } from '../../cluster/counters/observation.ts';
import { hasDiskTime, type Host, isOfService, realStorageHostsOf } from '../../topologies/hosts.ts';
import { transportOf } from '../../topologies/parts/transports.ts';
import { frontendCountOf } from '../../topologies/topology.ts';
import { type Condition, isPositive, type Metric, type Metrics } from './metric.ts';
import { CACHES, FROM_KERNEL, type Run } from './point-metrics.ts';
import { hasLookUps, meanBytesOn, REAL_STORAGE } from './storage-metrics.ts';
import type { HostMetrics } from './types.generated.ts';

// After a change here, run `npm run generate`, which writes the types and the manual's table.

type NamedRun = Pick<Run, 'seen' | 'topology'> & { name: string };
/** `servedBy` has the clients' count of each back-end's replies. */
type HostRun = NamedRun & { host: Host; servedBy: Record<string, number> };

/** A busy time is read a moment after the time that it is divided by, so a little over 1 is no damage. */
export const UTILIZATION = { most: 1.1 };

const SAN: Condition = { text: 'On a SAN', holds: (topology) => transportOf(topology).isSan };

/** Those that need no workload, so that `exec` and `shell` give them too. */
export const TRAFFIC_METRICS: Metrics<NamedRun, HostMetrics> = {
  cpuSeconds: {
    description: 'Real CPU time',
    formula: ({ seen, name }) => seen.of(name, 'cpuSeconds'),
    unit: 's',
    range: FROM_KERNEL,
    seeds: 'sum',
    columns: { hosts: 'real CPU s' },
    isShown: isPositive,
  },
  externalTxBytes: nicBytes('externalTxBytes', 'external sent'),
  externalRxBytes: nicBytes('externalRxBytes', 'external received'),
  internalTxBytes: nicBytes('internalTxBytes', 'internal sent'),
  internalRxBytes: nicBytes('internalRxBytes', 'internal received'),
  sanTxBytes: { ...nicBytes('sanTxBytes', 'SAN sent'), when: SAN },
  sanRxBytes: { ...nicBytes('sanRxBytes', 'SAN received'), when: SAN },
  malformedDatagrams: {
    description: 'The ICP or DNS datagrams that it dropped',
    when: {
      text: 'Emulated, with caches',
      holds: (topology) => CACHES.holds(topology) && topology.engine === 'emulate',
    },
    formula: ({ seen, name }) => seen.of(name, 'malformedDatagrams'),
    unit: 'count',
    seeds: 'sum',
  },
  movedInFlight: {
    description: 'Rehandoffs with unacknowledged bytes',
    when: {
      text: 'Emulated',
      holds: ({ persistent, engine }) => persistent === 'rehandoff' && engine === 'emulate',
    },
    formula: ({ seen, name }) => seen.of(name, 'movedInFlight'),
    unit: 'count',
    seeds: 'sum',
  },
};

/** The metrics of each of a point's `hosts`, in the order of results.json. */
export const HOST_METRICS: Metrics<HostRun, HostMetrics> = {
  requests: {
    description:
      "Where there is more than one, a front-end's are what it admitted: connections, or under relay requests",
    formula: requestsOf,
    unit: 'count',
    seeds: 'sum',
    columns: { hosts: 'requests' },
  },
  ...TRAFFIC_METRICS,
  cpuUtilization: {
    description: 'Of its modelled CPU',
    when: { text: 'With modelled hardware', holds: ({ hardware }) => hardware.costs !== undefined },
    unit: 'ratio',
    range: UTILIZATION,
    seeds: 'mean',
    formula: ({ seen, topology, name, host }) =>
      host.role === 'backend' || (isOfService(host) && !CACHES.holds(topology))
        ? seen.shareOfTime(seen.of(name, 'cpuBusyMs'))
        : undefined,
    columns: { hosts: 'modelled CPU' },
  },
  diskUtilization: {
    description: 'Of its modelled disks, or of what `backends.disk` allows its real one',
    formula: ({ seen, topology, name, host }) =>
      hasDiskTime(host, topology)
        ? seen.shareOfTime(Math.max(seen.of(name, 'diskBusyMs'), seen.of(name, 'diskOccupiedMs')))
        : undefined,
    unit: 'ratio',
    range: UTILIZATION,
    seeds: 'mean',
    columns: { hosts: 'disks busy' },
  },
  hitRatio: {
    description: "A back-end's, if it counts hits",
    formula: ({ seen, topology, name, host }) =>
      (
        topology.hardware.costs
          ? host.role === 'backend' && !isAllDynamic(seen, name)
          : !CACHES.holds(topology) && hasLookUps(seen, name)
      )
        ? ratio(seen.of(name, 'hits'), seen.of(name, 'hits') + seen.of(name, 'misses'))
        : undefined,
    unit: 'ratio',
    seeds: 'mean',
    columns: { hosts: 'hits' },
  },
  realCacheBytes: ofStorage('The mean size that its page cache had', 'real cache', ({ seen, name }) =>
    meanBytesOn(seen, name, 'cacheByteMs'),
  ),
  serverMemoryBytes: ofStorage(
    'The mean of what its server took beside the cache, since it started to serve',
    'server memory',
    ({ seen, name }) => meanBytesOn(seen, name, 'serverByteMs'),
  ),
  timesCacheFull: {
    ...ofStorage('How often Linux had to make room in that cache', undefined, ({ seen, name }) =>
      seen.of(name, 'cacheFull'),
    ),
    unit: 'count',
    seeds: 'sum',
  },
  diskReadBytes: {
    ...ofStorage('What its device read', 'disk read', ({ seen, name }) => seen.of(name, 'diskReadBytes')),
    seeds: 'sum',
  },
};

function ofStorage(
  description: string,
  heading: string | undefined,
  valueIn: (run: HostRun) => number,
): Metric<HostRun, HostMetrics> {
  return {
    description,
    when: REAL_STORAGE,
    formula: (run) => (realStorageHostsOf(run.topology).includes(run.name) ? valueIn(run) : undefined),
    unit: 'bytes',
    seeds: 'mean',
    ...(heading && { columns: { hosts: heading } }),
  };
}

function isAllDynamic(seen: Observation, name: string): boolean {
  return seen.of(name, 'dynamicReplies') > 0 && seen.of(name, 'hits') + seen.of(name, 'misses') === 0;
}

function nicBytes(counter: keyof Counters, heading: string): Metric<NamedRun, HostMetrics> {
  return {
    description: 'What its NICs sent and received',
    formula: ({ seen, name }) => seen.of(name, counter),
    unit: 'bytes',
    range: FROM_KERNEL,
    seeds: 'sum',
    columns: { hosts: heading },
  };
}

function requestsOf({ seen, topology, name, host: { role }, servedBy }: HostRun): number {
  if (role === 'client') return seen.of(name, 'answered');
  if (role === 'backend') return servedBy[name] ?? 0;
  if (role === 'monitor' || role === 'own') return 0;
  if (CACHES.holds(topology)) return role === 'origin' ? seen.total('originRequests') : 0;
  return role === 'frontend' && (topology.frontend.standby || frontendCountOf(topology) > 1)
    ? seen.of(name, 'admitted')
    : seen.total('answered');
}

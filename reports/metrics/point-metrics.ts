import { ratio, sum } from '../../common/numbers.ts';
import type { Hashing } from '../../cluster/caches/hashing.ts';
import type { Counters } from '../../cluster/counters/counters.ts';
import type { Observation } from '../../cluster/counters/observation.ts';
import { hostsOf, isOfService } from '../../topologies/hosts.ts';
import { architectureOf, hasFrontend } from '../../topologies/parts/architectures.ts';
import { latencyLabel, type LatencyName } from '../../topologies/keys/slo-schema.ts';
import {
  admits,
  asksAgain,
  frontendCountOf,
  hasOwnServer,
  type Topology,
  usedByPolicy,
} from '../../topologies/topology.ts';
import { latencyOf } from './latency.ts';
import { type Condition, fieldOf, isPositive, type Metric, type Metrics, type TableName } from './metric.ts';
import { hasLookUps, STORAGE_METRICS } from './storage-metrics.ts';
import type { Counts } from './types.generated.ts';
import { wastedCpuRatioIn, wastedIn } from './waste.ts';

// After a change here, run `npm run generate`, which writes the types and the manual's table.

/** What the formulas work from. */
export interface Run {
  seen: Observation;
  topology: Topology;
  measuredSeconds: number;
  /** Present if caches share out their objects by hashing. */
  hashing?: Hashing;
}

export const CACHES: Condition = {
  text: 'With [cooperating caches](caches.md#results)',
  holds: (topology) => architectureOf(topology).hasOrigin,
  hasOwnPage: true,
};
const SERVERS_ACCEPT: Condition = {
  text: 'Where back-ends accept',
  holds: (topology) => !hasFrontend(topology) && !CACHES.holds(topology),
};
const MODELLED_SERVERS: Condition = {
  text: 'With modelled back-ends',
  holds: (topology) => topology.hardware.costs !== undefined && !CACHES.holds(topology),
};

const total =
  (counter: keyof Counters) =>
  ({ seen }: Run): number =>
    seen.total(counter);
/** A count for each request that was looked up in a cache. */
const perLookup =
  (counter: keyof Counters) =>
  ({ seen }: Run): number =>
    ratio(seen.total(counter), lookupsIn(seen));
/** A count for each request that a serving node accepted. */
const perAccepted =
  (counter: keyof Counters) =>
  ({ seen }: Run): number =>
    ratio(seen.total(counter), seen.total('kept') + seen.total('forwarded'));
const lookupsIn = (seen: Observation): number => seen.total('hits') + seen.total('misses');
/** With native hardware, every back-end that has served must have counted its hits. */
const hasHits = ({ seen, topology }: Run): boolean =>
  CACHES.holds(topology) ||
  (topology.hardware.costs === undefined
    ? lookupsIn(seen) > 0 &&
      Object.entries(seen.tally('servedBy')).every(([name, served]) => served === 0 || hasLookUps(seen, name))
    : lookupsIn(seen) > 0 || seen.total('dynamicReplies') === 0);
/** The user's own server tells only which requests were hits, and not their sizes. */
const hasByteHits = (run: Run): boolean =>
  hasHits(run) && run.topology.backends.every(({ own, storage }) => !own || storage);
const isNotModel = (_: number, { engine }: Topology): boolean => engine !== 'model';

/**
 * For what comes from the kernel's counters. A process that ends may take its CPU time with it, and stored runs have
 * lost count of a restarted host. Such results must still open, so a report warns of a negative value.
 */
export const FROM_KERNEL = { least: -Infinity };

const BROADCASTS = {
  description: 'Broadcasts for each request, or under handoff for each connection',
  when: SERVERS_ACCEPT,
  unit: 'ratio',
  range: { most: Infinity },
  seeds: 'mean',
} as const;

/** The metrics of a point, in the order of results.json. */
export const POINT_METRICS: Metrics<Run, Counts> = {
  slowdown: {
    description: 'Real time over emulated time, as it ran',
    formula: ({ seen }) => seen.slowdown,
    unit: 'factor',
    seeds: 'max',
    columns: { points: 'slowdown' },
    isShown: (_, { engine }) => engine === 'emulate',
  },
  requests: {
    description: 'Answered in full',
    formula: total('answered'),
    unit: 'count',
    seeds: 'sum',
    columns: { points: 'requests' },
    isShown: isNotModel,
  },
  errors: {
    description: 'Failed or timed out',
    formula: total('errors'),
    unit: 'count',
    seeds: 'sum',
    columns: { points: 'errors' },
    isShown: isNotModel,
  },
  corrupt: {
    description: 'Answered with the wrong bytes',
    formula: total('corrupt'),
    unit: 'count',
    seeds: 'sum',
    columns: { points: 'corrupt' },
    isShown: isPositive,
  },
  unfinished: {
    description: 'Under way when the duration ended. Throughput leaves them out, and latency waits for them',
    formula: ({ seen }) => seen.totalEver('started') - seen.totalEver('ended'),
    unit: 'count',
    // Real clients are asked a moment after the end, when a request that began too late to count may have ended.
    range: { least: -Infinity },
    seeds: 'sum',
  },
  retries: {
    description: 'Attempts that followed a failed one',
    when: {
      text: 'With [`clients.retries`](clients.md#retries)',
      holds: ({ clients }) => clients.retries !== undefined,
    },
    formula: total('retries'),
    unit: 'count',
    seeds: 'sum',
    columns: { points: 'retries' },
  },
  hedges: {
    description: 'Second copies of slow requests',
    when: {
      text: 'With [`clients.hedge`](clients.md#hedging)',
      holds: ({ clients }) => clients.hedgeMs !== undefined,
    },
    formula: total('hedges'),
    unit: 'count',
    seeds: 'sum',
    columns: { points: 'hedges' },
  },
  wasted: {
    description: 'Replies that were made for an attempt that had been [given up](clients.md#wasted-work)',
    when: MODELLED_SERVERS,
    formula: ({ seen }) => wastedIn(seen),
    unit: 'count',
    seeds: 'sum',
  },
  retransmits: {
    description: 'The segments that TCP sent again',
    when: { text: 'Emulated', holds: ({ engine }) => engine === 'emulate' },
    formula: total('tcpRetransmits'),
    unit: 'count',
    range: FROM_KERNEL,
    seeds: 'sum',
  },
  listenOverflows: {
    description: 'How often a connection found its listen queue full',
    when: { text: 'With [your own server](own-server.md)', holds: hasOwnServer },
    formula: total('listenOverflows'),
    unit: 'count',
    range: FROM_KERNEL,
    seeds: 'sum',
  },
  measuredSeconds: {
    description: "The measured part's length",
    formula: ({ measuredSeconds }) => measuredSeconds,
    unit: 's',
    seeds: 'sum',
  },
  throughput: {
    description: '`requests` a second',
    formula: ({ seen, measuredSeconds }) => ratio(seen.total('answered'), measuredSeconds),
    unit: 'requests/s',
    seeds: 'mean',
    columns: { points: 'req/s', comparison: 'req/s' },
    plots: { throughput: { title: 'Throughput' } },
  },
  maxRate: {
    description: 'With `rate: max`: the highest rate that met `slo`',
    // No one run has it: the search sets it.
    formula: () => undefined,
    unit: 'requests/s',
    seeds: 'mean',
    columns: { points: 'max req/s' },
    plots: { 'max-rate': { title: 'Highest rate within the SLO', yName: 'Highest rate' } },
  },
  bodyBytes: {
    description: "The bytes of replies' bodies",
    formula: total('bodyBytes'),
    unit: 'bytes',
    seeds: 'sum',
    isLeftOutOfCsv: true,
  },
  hitRatio: {
    description:
      'Of the modelled caches, the [page caches](storage.md#results), or as [your own server says](own-server.md#hits). Requests that share one disk read are each a miss. Null if nothing counts hits, or no request is cacheable',
    formula: (run) => (hasHits(run) ? perLookup('hits')(run) : null),
    isNullable: true,
    unit: 'ratio',
    seeds: 'mean',
    columns: { points: 'hits', comparison: 'hits', sharing: 'total hits', caching: 'total hits' },
    plots: {
      'hit-ratio': { title: 'Cache hit ratio' },
      'miss-ratio': { title: 'Cache miss ratio', isComplement: true, isOnRequest: true },
    },
  },
  sharedReadRatio: {
    description: "The share of requests that missed a modelled cache, but shared another request's disk read",
    formula: (run) => (run.seen.total('sharedReads') > 0 ? perLookup('sharedReads')(run) : undefined),
    unit: 'ratio',
    seeds: 'mean',
    isLeftOutOfCsv: true,
  },
  byteHitRatio: {
    description: 'The same, with each request weighed by its size',
    formula: (run) =>
      hasByteHits(run)
        ? ratio(run.seen.total('hitBytes'), run.seen.total('hitBytes') + run.seen.total('missBytes'))
        : null,
    isNullable: true,
    unit: 'ratio',
    seeds: 'mean',
    columns: { points: 'byte hits', caching: 'byte hits' },
    plots: { 'byte-hit-ratio': { title: 'Byte hit ratio', isOnRequest: true } },
  },
  ...STORAGE_METRICS,
  wastedCpuRatio: {
    description: "The share of the back-ends' CPU work that went into `wasted` replies",
    when: MODELLED_SERVERS,
    formula: ({ seen, topology }) => wastedCpuRatioIn(seen, topology.hardware.costs!),
    unit: 'ratio',
    seeds: 'mean',
    columns: { points: 'wasted' },
    plots: { wasted: { title: 'Wasted CPU work', isOnRequest: true } },
    isShown: (share, topology) => share > 0 || asksAgain(topology),
  },
  policyMessagesPerRequest: {
    description: 'Probes, their answers and words of idleness, for each request that ended',
    when: {
      text: 'With `jiq`, `prequal` or your own policy',
      holds: (topology) => topology.policy.module !== undefined || usedByPolicy(topology).includes('reports'),
    },
    formula: ({ seen }) => ratio(seen.total('policyMessages'), seen.total('ended')),
    unit: 'messages/request',
    seeds: 'mean',
    columns: { points: 'messages/req' },
    isShown: isPositive,
  },
  forwardedRatio: {
    description: 'The share of requests that one serving node passed to another: 0 with a front-end',
    formula: perAccepted('forwarded'),
    unit: 'ratio',
    seeds: 'mean',
    columns: { points: 'forwarded', sharing: 'forwarded' },
    plots: { forwarded: { title: 'Requests forwarded' } },
    isShown: (_, topology) => SERVERS_ACCEPT.holds(topology),
  },
  idle: {
    description: "The share of time in which a back-end's load was under 40% of `tLow`",
    // Only a proxy itself knows its nodes' loads, each of several front-ends knows only a part, and caches count none.
    formula: ({ seen, topology }) =>
      topology.frontend.proxy || frontendCountOf(topology) > 1 || CACHES.holds(topology)
        ? NaN
        : seen.shareOfTime(seen.total('idleMs')),
    unit: 'ratio',
    seeds: 'mean',
    columns: { points: 'idle', comparison: 'idle' },
    plots: { idle: { title: 'Back-end idle time' } },
  },
  heldBackRatio: {
    description:
      'The share of requests that found the [admission limit](policies.md#the-admission-limit) reached',
    when: { text: 'With a front-end or a dispatcher', holds: (topology) => admits(topology) },
    formula: ({ seen }) => ratio(seen.total('heldBack'), seen.total('submitted')),
    unit: 'ratio',
    seeds: 'mean',
  },
  'latencyMs.mean': latency('mean', ['points', 'comparison'], { latency: { title: 'Mean latency' } }),
  'latencyMs.p50': latency('p50', ['latency', 'comparison'], {
    p50: { title: 'Median latency', isOnRequest: true },
  }),
  'latencyMs.p90': latency('p90', ['latency'], {
    p90: { title: '90th percentile of latency', yName: 'p90 latency', isOnRequest: true },
  }),
  'latencyMs.p99': latency('p99', ['points', 'latency', 'comparison'], {
    p99: { title: '99th percentile of latency', yName: 'p99 latency', isOnRequest: true },
  }),
  'latencyMs.p999': latency('p999', ['latency'], {
    p999: { title: '99.9th percentile of latency', yName: 'p99.9 latency', isOnRequest: true },
  }),
  'latencyMs.max': latency('max', ['latency'], { max: { title: 'Longest latency', isOnRequest: true } }),
  cpuMsPerRequest: {
    description:
      "Real CPU time of all hosts but the clients and the monitor. The kernel charges a packet's whole journey to the process that sent it. Drawn with native hardware",
    formula: ({ seen, topology }) => {
      const seconds = hostsOf(topology)
        .filter(isOfService)
        .map(({ name }) => seen.of(name, 'cpuSeconds'));
      return ratio(1000 * sum(seconds), seen.total('answered'));
    },
    unit: 'ms/request',
    range: FROM_KERNEL,
    seeds: 'mean',
    columns: { points: 'CPU ms/req' },
    plots: { cpu: { title: 'Measured CPU time' } },
    isShown: (_, { hardware }) => hardware.costs === undefined,
  },
  localHitRatio: {
    description:
      'The hit ratio of the requests that were not forwarded. Null if there were none, or no cache is modelled. Caches count it [otherwise](caches.md#results)',
    when: { ...SERVERS_ACCEPT, holds: (topology) => !hasFrontend(topology) },
    formula: ({ seen, topology }) =>
      CACHES.holds(topology)
        ? ratio(seen.total('localHits'), lookupsIn(seen))
        : seen.total('localHits') / (seen.total('localHits') + seen.total('localMisses')),
    unit: 'ratio',
    seeds: 'mean',
    columns: { sharing: 'local hits', caching: 'local hits' },
  },
  obliviousRatio: {
    description:
      'The share of requests that came before [PRESS](architectures.md#press) became locality-conscious',
    when: SERVERS_ACCEPT,
    formula: perAccepted('keptObliviously'),
    unit: 'ratio',
    // A request is counted as it is decided, and may fail before it is counted as kept.
    range: { most: Infinity },
    seeds: 'mean',
  },
  loadBroadcastRatio: {
    ...BROADCASTS,
    formula: perAccepted('loadBroadcasts'),
    columns: { sharing: 'load broadcasts' },
  },
  cacheBroadcastRatio: {
    ...BROADCASTS,
    formula: perAccepted('cacheBroadcasts'),
    columns: { sharing: 'cache broadcasts' },
  },
  passedOnRatio: {
    description: 'The share of later requests that went to another node',
    when: {
      text: 'With `persistent: rehandoff` or `forward`',
      holds: ({ persistent }) => Boolean(persistent),
    },
    formula: ({ seen }) => ratio(seen.total('laterPassedOn'), seen.total('laterRequests')),
    unit: 'ratio',
    seeds: 'mean',
    columns: { points: 'passed on' },
  },
  remoteHitRatio: {
    description: 'Of all requests, the hits in another cache than the one that was asked',
    when: CACHES,
    formula: ({ seen }) => ratio(seen.total('hits') - seen.total('localHits'), lookupsIn(seen)),
    unit: 'ratio',
    seeds: 'mean',
    columns: { caching: 'remote hits' },
  },
  failureHitRatio: {
    description: 'Of the requests whose own cache was down. Null if there were none',
    when: CACHES,
    formula: ({ seen }) => seen.total('failureHits') / seen.total('failureRequests'),
    unit: 'ratio',
    seeds: { part: ({ caches }) => caches!.failureHits, whole: ({ caches }) => caches!.failureRequests },
    columns: { caching: 'in failure' },
    plots: { 'failure-hit-ratio': { title: 'Hit ratio during failure' } },
  },
  peerMessagesPerRequest: {
    description: 'ICP messages, requests and objects between caches',
    when: CACHES,
    formula: perLookup('peerMessages'),
    unit: 'messages/request',
    seeds: 'mean',
    columns: { caching: 'messages/req' },
  },
  peerBytesPerRequest: {
    description: 'Of ICP messages and objects between caches',
    when: CACHES,
    formula: perLookup('peerBytes'),
    unit: 'bytes/request',
    seeds: 'mean',
    columns: { caching: 'between/req' },
    plots: { 'peer-traffic': { title: 'Traffic between caches' } },
  },
  originBytesPerRequest: {
    description: 'Of objects from the origin',
    when: CACHES,
    formula: perLookup('originBytes'),
    unit: 'bytes/request',
    seeds: 'mean',
    columns: { caching: 'origin/req' },
    plots: { 'origin-traffic': { title: 'Traffic from the origin' } },
  },
  'hashing.balance': hashingMetric('balance', 'times'),
  'hashing.moved': hashingMetric('moved', 'ratio'),
  'hashing.spread': hashingMetric('spread', 'times'),
  'caches.failureRequests': cacheCount('failureRequests', 'count'),
  'caches.failureHits': cacheCount('failureHits', 'count'),
  'caches.peerMessages': cacheCount('peerMessages', 'count'),
  'caches.peerBytes': cacheCount('peerBytes', 'bytes'),
  'caches.copies': cacheCount('copies', 'count'),
  'caches.originRequests': cacheCount('originRequests', 'count'),
  'caches.originBytes': cacheCount('originBytes', 'bytes'),
  'caches.malformedDatagrams': cacheCount('malformedDatagrams', 'count'),
  'caches.unansweredQueries': cacheCount('unansweredQueries', 'count'),
};

function latency(name: LatencyName, tables: TableName[], plots: Metric['plots']): Metric<Run, Counts> {
  return {
    description:
      'From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%',
    formula: ({ seen }) => latencyOf(seen.latencies, name).ms,
    unit: 'ms',
    seeds: 'mean',
    columns: Object.fromEntries(tables.map((table) => [table, `${latencyLabel(name)} ms`])),
    plots,
    // 0 stands for no value, unless answers really took no time.
    isShown: (ms, _, answered) => ms > 0 || answered > 0,
    boundIn: ({ slo }) => slo?.latencyMs[name],
  };
}

function hashingMetric(key: keyof Hashing, unit: Metric['unit']): Metric<Run, Counts> {
  return {
    description: 'Of a scheme that hashes',
    when: CACHES,
    formula: ({ hashing }) => hashing?.[key],
    unit,
    seeds: 'mean',
    columns: { caching: key },
  };
}

function cacheCount(counter: keyof Counters, unit: Metric['unit']): Metric<Run, Counts> {
  return { description: 'Of all caches together', when: CACHES, formula: total(counter), unit, seeds: 'sum' };
}

const averagedFields = Object.entries(POINT_METRICS)
  .filter(([, { seeds }]) => seeds !== 'sum' && seeds !== 'max')
  .map(([name]) => fieldOf(name));

/** The metrics in fields that do not grow with the length of a run. `simulated`, `interval95` and `runs` have these. */
export const RATES = Object.fromEntries(
  Object.entries(POINT_METRICS).filter(([name]) => averagedFields.includes(fieldOf(name))),
);

import type { HistogramData } from '../../common/histogram.ts';
import type { BacklogData } from './backlog.ts';
import type { LatenciesData } from './latencies.ts';

/** What hosts count, real or simulated. Nearly all only ever grow, so two samples give the amount between them. */
export interface AllCounters {
  // Every host.
  /** Real time, of the node program and its server together. */
  cpuSeconds: number;
  /** Real time, of the node program alone. It has one thread, so it can use only one core. */
  programCpuSeconds: number;
  /** Real time, of the busiest thread of its server or proxy. Where that is far from a whole core, it may be too high. */
  busiestThreadSeconds: number;
  /** The part of `cpuSeconds` that requests may wait for: not the compiler's threads, nor obeying commands. */
  workSeconds: number;
  externalTxBytes: number;
  externalRxBytes: number;
  internalTxBytes: number;
  internalRxBytes: number;
  sanTxBytes: number;
  sanRxBytes: number;
  /** Emulated: an offloaded packet is one, and its headers are in the bytes only once. */
  externalTxPackets: number;
  externalRxPackets: number;
  internalTxPackets: number;
  internalRxPackets: number;
  /** Messages. */
  sanTxPackets: number;
  sanRxPackets: number;
  tcpSegments: number;
  tcpRetransmits: number;
  /** Those of them that were a SYN or a SYN-ACK. */
  synRetransmits: number;
  /** Packets that no link lost: a socket or the kernel had no room for them. */
  hostDrops: number;
  /** How late timed steps ran, in all, and how many there were. */
  lateMs: number;
  timedSteps: number;

  // Modelled hardware.
  /** The mean of its cores. */
  cpuBusyMs: number;
  /** The mean of its disks. With `diskDepth` it has only their transfers, and the second has how long each of their places had a read. With real storage, they are the time that the throttle allows for its bytes, and for its reads. */
  diskBusyMs: number;
  diskOccupiedMs: number;
  hits: number;
  misses: number;
  /** The misses that waited for another request's read, and needed none of their own. */
  sharedReads: number;
  hitBytes: number;
  missBytes: number;
  /** Replies that are not cacheable, and so are neither hits nor misses. */
  dynamicReplies: number;
  dynamicBytes: number;
  /** The time from `workload.service` of all that it has served, at a CPU speed of 1. */
  serviceMs: number;
  /** Those of the two that were of requests that the node itself accepted. */
  localHits: number;
  localMisses: number;

  // Real storage. `hits` and `misses` say whether all of a file was in the page cache as it was opened.
  /** The sizes of the files that were asked for, in whole pages. */
  askedPageBytes: number;
  /** What the device has read, and how long this machine took for that, summed over the reads. */
  diskReads: number;
  diskReadBytes: number;
  realDiskMs: number;
  /** The page cache's size, times how long it had that size. */
  cacheByteMs: number;
  /** The same of the server's own memory, which is not part of the cache. */
  serverByteMs: number;
  /** How often the cache was full, so that Linux had to evict. */
  cacheFull: number;

  /** Connections that the user's own server did not take in time, so that the kernel made them wait. */
  listenOverflows: number;

  // Back-ends with limits: how often each was found reached.
  socketsFull: number;
  backlogFull: number;

  // Back-ends that accept.
  /** Requests that they kept, and that they passed on. */
  kept: number;
  forwarded: number;
  /** Those of the kept ones that came before PRESS became locality-conscious. */
  keptObliviously: number;
  loadBroadcasts: number;
  cacheBroadcasts: number;

  // Caches. `hits`, `misses` and `localHits` are of the requests that clients made to them.
  /** Those of these requests whose own cache was down, and the hits among them. */
  failureRequests: number;
  failureHits: number;
  /** What they sent to other caches: ICP messages, requests and objects. */
  peerMessages: number;
  peerBytes: number;
  copies: number;
  originRequests: number;
  originBytes: number;
  /** ICP or DNS. */
  malformedDatagrams: number;
  /** ICP queries, or clients' DNS questions, whose answers did not all come in time. */
  unansweredQueries: number;

  // Nodes that decide.
  idleMs: number;
  /** Requests that asked to be admitted, and those of them that found the limit reached. */
  submitted: number;
  heldBack: number;
  /** Requests that went to a back-end whose server had no thread free. */
  overThreadLimit: number;
  /** Probes, their answers and words of idleness that its policy has sent and received. */
  policyMessages: number;
  /** Connections that a back-end could not take. */
  failedHandoffs: number;
  /** How long a node that accepts refused new connections, because this machine could not keep up. */
  refusingMs: number;
  /** The entries in its flow table now. It may fall. */
  flows: number;
  /** Connections, or under relay requests, that a front-end passed on. */
  admitted: number;

  // Back-ends that hold persistent connections.
  /** Later requests that they had decided, and those of them that went to another node. */
  laterRequests: number;
  laterPassedOn: number;
  /** Connections that moved with bytes that the client had not yet acknowledged. */
  movedInFlight: number;

  // Clients. The first three cover the whole run, the others its measured part.
  started: number;
  ended: number;
  /** Requests that could not start, because the host had no socket or port left. */
  unsent: number;
  answered: number;
  errors: number;
  corrupt: number;
  bodyBytes: number;
  /** The attempts after a request's first, over the whole run, as are the rest. */
  retries: number;
  hedges: number;
  /** Attempts that they stopped waiting for. */
  givenUp: number;
  /** The replies that ended a request, and the bytes and `serviceMs` of those. Any other that was served is wasted. */
  taken: number;
  takenBytes: number;
  takenServiceMs: number;
  /** The connections that wait for a timed request now. It may fall. */
  awaited: number;
}

export type Counters = Partial<AllCounters>;

/** How many there are now. */
export type Gauges = Partial<
  Record<
    // Of the modelled hardware.
    | 'cpuQueue'
    | 'diskQueue'
    // Requests that wait to be admitted, or connections that wait for a server's process or thread.
    | 'waiting'
    | 'processes',
    number
  >
>;

/** What a host has counted so far. */
export interface Sample {
  counters: Counters;
  gauges?: Gauges;
  /** From a node that decides: the back-ends' loads now, or else its own. */
  loads?: Record<string, number>;
  /** From a real host: how late each timed step ran, and how long each turn of its program took. */
  holdups?: HistogramData | null;
  // The rest is from clients, about measured requests.
  latencies?: LatenciesData | null;
  backlog?: BacklogData | null;
  servedBy?: Record<string, number>;
  errorCauses?: Record<string, number>;
}

/** Each back-end's load, by its name. Each of several front-ends counts only its own part. */
export function loadsIn(samples: Sample[]): Record<string, number> {
  const totals: Record<string, number> = {};
  for (const { loads } of samples)
    for (const [name, load] of Object.entries(loads ?? {})) totals[name] = (totals[name] ?? 0) + load;
  return totals;
}

/** `one` plus `times` the other, counter by counter. */
export function added(one: Counters, other: Counters, times = 1): Counters {
  const result = { ...one };
  for (const key of Object.keys(other) as (keyof Counters)[])
    result[key] = (one[key] ?? 0) + times * other[key]!;
  return result;
}

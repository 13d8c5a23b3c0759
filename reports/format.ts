import type { MonitorReport } from '../cluster/counters/monitoring.ts';
import type { Fault, FigureSpec, Topology } from '../topologies/resolved.ts';

// What results.json holds. Rates and times are in emulated time, unless a comment says otherwise.
// Counts cover the measured part of a run, and ratios run from 0 to 1.
// Users' compilers read this file, so it has no functions.

/** Fields may be added without raising this. Any other change needs a migration. */
export const RESULTS_FORMAT = 1;

export interface Results {
  format: typeof RESULTS_FORMAT;
  name: string;
  /** More than there are points, if the sweep did not finish. */
  plannedPoints: number;
  /** `hash` is of all that decides the results, and `params` has every planned point's. */
  sweep: { hash: string; params: PointResult['params'][] };
  /** Present if the topology chooses them. */
  figures?: FigureSpec[];
  /** Present if only a share of the points was asked for. */
  shard?: Shard;
  /** About the topology file and the workload. */
  warnings: string[];
  environment: Environment;
  points: PointResult[];
}

export interface Saved {
  /** Where the results were read from, for messages. */
  path: string;
  results: Results;
}

/** Of every `count` points, the one at `index`, from 1. */
export interface Shard {
  index: number;
  count: number;
}

export interface Machine {
  versions: Record<string, string>;
  kernel: string;
  cpu: string;
  cores: number;
  memoryBytes: number;
  // The rest is present if any point is emulated.
  startedAt?: string;
  runtime?: string;
  sysctls?: Record<string, Record<string, string>>;
}

export interface Environment extends Machine {
  shaper: string;
  /** These two are the first point's. Each point has its own. */
  traceHash: string | null;
  topology: Topology;
}

export interface PointResult extends Measurement, Repeated {
  /** Its place in the sweep, from 0. */
  index: number;
  /** Present if it ran elsewhere than the results' environment says. */
  machine?: Machine;
  /** This point's sweep values. */
  params: Record<string, unknown>;
  /** Check these before you trust the point. */
  warnings: string[];
  workload: { description: string; sha256?: string };
  /** The SHA-256 of a user's policy, compiled with all that it imports. */
  policyHash?: string;
  topology: Topology;
}

/** What a point has if `repeat` is over 1. Its own rates are then the means over its seeds, and its counts the sums. */
export interface Repeated {
  /** Half the width of each mean's 95% confidence interval. */
  interval95?: Rates;
  runs?: (Rates & Pick<Measurement, 'slowdown' | 'requests' | 'errors' | 'corrupt'> & { seed: number })[];
}

/** The results that do not grow with the length of a run. */
export interface Rates {
  /** Requests a second. */
  throughput: number;
  /** Null when no cache is modelled. */
  hitRatio: number | null;
  /** Of the requests that a serving node accepted, the share that it passed to another. */
  forwardedRatio: number;
  /** The share of time in which a back-end had under 40% of tLow connections. */
  idle: number;
  latencyMs: { mean: number; p50: number; p99: number };
  /** Real CPU time of the front-end and the back-ends together. 0 in the simulator. */
  cpuMsPerRequest: number;
  // The rest is for architectures whose back-ends accept, as in Table 3 of the PRESS paper.
  /** Of the requests that were served by the node that accepted them. With caches: of all, the hits in the cache that was asked. */
  localHitRatio?: number;
  /** Broadcasts for each request. */
  loadBroadcastRatio?: number;
  cacheBroadcastRatio?: number;
  /** The share of requests that came while PRESS was still locality-oblivious. */
  obliviousRatio?: number;
  /** With `persistent: rehandoff` or `forward`: of the later requests of connections, the share that went to another node. */
  passedOnRatio?: number;
  // The rest is for caches.
  /** Of all requests, the hits in another cache than the one that was asked. */
  remoteHitRatio?: number;
  /** Of the requests whose own cache was down. Null if there were none. With `repeat`, of all seeds' together. */
  failureHitRatio?: number;
  /** For each request: ICP messages, requests and objects between caches; and what came from the origin. */
  peerMessagesPerRequest?: number;
  peerBytesPerRequest?: number;
  originBytesPerRequest?: number;
  /** Of a scheme that hashes. cluster/caches/hashing.ts has the definitions. */
  hashing?: { balance: number; moved: number; spread: number };
}

/** What cooperating caches did. Bytes are those of objects and of ICP messages. */
export type CacheCounts = Record<
  | 'failureRequests'
  | 'failureHits'
  | 'peerMessages'
  | 'peerBytes'
  | 'copies'
  | 'originRequests'
  | 'originBytes'
  | 'malformedDatagrams'
  | 'unansweredQueries',
  number
>;

/** What a cluster did in one step of a timeline. */
export interface TimelineStep {
  /** The step's end, from the start of the measured part. */
  seconds: number;
  throughput: number;
  /** Null if no request was served, or no cache is modelled. */
  hitRatio: number | null;
  /** With the corrupt replies. */
  errors: number;
  /** By back-end: the requests that it answered, and its load at the step's end, which is null if no node knows it. */
  served: number[];
  loads: (number | null)[];
}

/** A fault as it took effect, or what the host `by` concluded from heartbeats. */
export interface TimelineEvent {
  /** From the start of the measured part. */
  seconds: number;
  kind: Fault['kind'] | 'missed' | 'found' | 'took over' | 'stepped down';
  host: string;
  network?: Fault['network'];
  by?: string;
  /** As a front-end or a dispatcher misses a back-end: the load that it counted on that one. */
  load?: number;
}

export interface CaptureResult {
  nic: string;
  /** Where it was written, from the folder that the run was started in. */
  file: string;
  packets: number;
  /** Those that it lacks because this machine fell behind. */
  dropped: number;
  /** Whether it ends early, at `capture.largest`. */
  isFull: boolean;
}

/** One client's connection, and what nodes sent each other for it, as the packets passed the switches. */
export interface Sequence {
  clientPort: number;
  steps: { ms: number; from: string; to: string; network: 'external' | 'internal'; label: string }[];
  leftOut?: { after: number; count: number };
}

/** The largest ratio of two servers' throughputs, and the analytic workload that gives it. */
export interface LargestGain {
  factor: number;
  sizeBytes: number;
  hitRatio: number;
}

/** What an engine gives for one run. */
export interface Measurement extends Rates {
  engine: Topology['engine'];
  slowdown: number;
  /** Answered in full. */
  requests: number;
  /** Failed or timed out. */
  errors: number;
  /** Answered with the wrong bytes. */
  corrupt: number;
  /** Still under way when the duration ended. */
  unfinished: number;
  errorCauses: Record<string, number>;
  measuredSeconds: number;
  bodyBytes: number;
  /** The modelled resource or shaped link that was in use for longest, which is usually what set the pace. */
  busiest?: { part: string; utilization: number };
  shaper: string;
  fidelity: Fidelity;
  hosts: HostResult[];
  caches?: CacheCounts;
  /** With `repeat`, these two are the first seed's. */
  timeline?: TimelineStep[];
  events?: TimelineEvent[];
  // These are for emulated runs.
  captures?: CaptureResult[];
  /** With `repeat`, these two are the first seed's. Like the captures, they cover the warm-up too. */
  sequence?: Sequence;
  monitor?: MonitorReport;
  /** What the simulator gives for the same job. */
  simulated?: Rates;
  /** Emulated less simulated. For throughput, as a share of the simulated value. */
  difference?: { throughput: number; hitRatio: number };
  /** How many requests of the warm-up ran in the simulator. */
  simulatedWarmup?: number;
  // And these are for the model.
  bottleneck?: 'cpu' | 'disk' | 'link' | 'internalLink' | 'san' | 'dispatcher';
  /** Of one node by itself. */
  singleNodeHitRatio?: number;
  largestGains?: { relayOverTraditional: LargestGain; handoffOverRelay: LargestGain };
}

export interface Fidelity {
  /** False if the host, not the topology, set the pace. */
  ok: boolean;
  reasons: string[];
  /** The share of this machine's CPU that was in use. */
  hostCpu?: number;
}

export interface HostResult {
  name: string;
  requests: number;
  /** Real time. */
  cpuSeconds: number;
  externalTxBytes: number;
  externalRxBytes: number;
  internalTxBytes: number;
  internalRxBytes: number;
  /** With fast communication. */
  sanTxBytes?: number;
  sanRxBytes?: number;
  /** Of the modelled hardware, where the host has any. */
  cpuUtilization?: number;
  diskUtilization?: number;
  hitRatio?: number;
  /** Emulated, with `persistent: rehandoff`: the connections that left it with bytes not yet acknowledged. */
  movedInFlight?: number;
  /** Emulated, with caches: the ICP or DNS datagrams that it dropped. */
  malformedDatagrams?: number;
}

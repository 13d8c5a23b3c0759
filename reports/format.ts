import type { MonitorReport } from '../cluster/counters/monitoring.ts';
import type { Fault, FigureSpec, Topology } from '../topologies/resolved.ts';
import type { Counts, HostMetrics, Rates } from './metrics/types.generated.ts';

export type { Rates };

// What results.json holds. Rates and times are in emulated time, unless a comment says otherwise.
// Counts cover the measured part of a run, and ratios run from 0 to 1.
// The metrics are declared in metrics/.
// The comments in PointResult and Measurement become rows of docs/results.md, so their links start from docs/.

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
  /** Its place in the sweep, from 0, and its sweep values. */
  index: number;
  params: Record<string, unknown>;
  /** Reasons to check it, besides the verdict's. */
  warnings: string[];
  /** The path of its [records](latency.md#records) in the results folder. */
  records?: string;
  /** What it ran, resolved; the SHA-256 of a user's compiled policy; and where it ran, if not where `environment` says. */
  workload: { description: string; sha256?: string };
  topology: Topology;
  policyHash?: string;
  machine?: Machine;
}

/** What a point has if `repeat` is over 1. Its own rates are then the means over its seeds, and its counts the sums. */
export interface Repeated {
  /** Half the width of each mean's 95% confidence interval. */
  interval95?: Rates;
  runs?: (Rates & Pick<Measurement, 'slowdown' | 'requests' | 'errors' | 'corrupt'> & { seed: number })[];
}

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
  /** Of `slow`. */
  cpuSpeed?: number;
  forMs?: number;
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

/** The timed requests: how each came out, and how long the answered ones took. */
export interface LatencyDistribution {
  answered: number;
  failed: number;
  /** Those with no answer when the run stopped waiting. */
  unfinished: number;
  /** In rising order, the middle of each bucket that is not empty. A bucket is under 0.8% wide. */
  ms: number[];
  counts: number[];
}

/** One run of the search for the highest rate that meets `slo`. */
export interface Trial {
  seed: number;
  rate: number;
  meetsSlo: boolean;
  sloMisses?: string[];
  /** Empty if it was given up as far over capacity. */
  backlog: number[];
  /** Present if any reply had the wrong bytes. */
  corrupt?: number;
}

/** What an engine gives for one run. */
export interface Measurement extends Rates, Counts {
  /** What ran. The [shaper](how-it-works.md#links) is `none`, `netem` or `tbf+delay-line`. Older results may have `tbf`. */
  engine: Topology['engine'];
  shaper: string;
  /** Why requests failed. */
  errorCauses: Record<string, number>;
  /** The latencies, such as `latencyMs.p99`, that are only [lower bounds](latency.md#lower-bounds). Absent if none is. */
  lowerBounds?: string[];
  /**
   * How many timed requests were `answered`, `failed` and `unfinished`; and the `counts` of the answered ones in buckets
   * under 0.8% wide, whose middles are `ms`.
   */
  latencyDistribution?: LatencyDistribution;
  /** With a `rate`: how many requests had arrived and not left, on average, in each quarter of the arrivals. */
  backlog?: number[];
  /** Present if the workload had no more requests before `duration` was over. */
  ranOut?: true;
  /** With `slo`: whether the point met it. With `repeat`, whether every seed did. */
  meetsSlo?: boolean;
  /** What it [missed](latency.md#objectives), with any seed: latencies such as `latencyMs.p99`, `errors`, `capacity`, or `requests` if none was timed. `drain` is added if a longer wait might have met them. */
  sloMisses?: string[];
  /** With `rate: max`, each run of the search, in order: its `seed`, `rate`, `meetsSlo`, `sloMisses` and `backlog`. */
  search?: Trial[];
  /** The modelled CPU or disk, or the shaped link, that was in use for longest: its `part` and `utilization`. */
  busiest?: { part: string; utilization: number };
  /** For each, its `name`, and: */
  hosts: HostResult[];
  /**
   * For each [step](faults.md#the-timeline): its end in `seconds`, `throughput`, `hitRatio`, `errors`, and by back-end
   * the requests `served` and the `loads`.
   */
  timeline?: TimelineStep[];
  /**
   * Each fault, and each time that a node missed or found another, took over or stepped down: `seconds`, `kind`, `host`
   * and `by`. A front-end or a dispatcher adds the `load` of a back-end that it misses.
   */
  events?: TimelineEvent[];
  /**
   * Each [capture](captures.md)'s `nic`, `file`, `packets`, `dropped` and `isFull`; the steps of the sequence diagram;
   * and the [monitor's report](monitor.md#results).
   */
  captures?: CaptureResult[];
  // Like the captures, these two cover the warm-up too.
  sequence?: Sequence;
  monitor?: MonitorReport;
  /** The [verdict](fidelity.md): `ok`, `reasons`, `hostCpu`, `cores` if it had only some, and in `measures` whether each one stands. */
  fidelity: Fidelity;
  /**
   * Of an emulated point: the simulator's rates, ratios and latencies for it; and emulated less simulated, in `hitRatio`
   * and, as a share of the simulated value, in `throughput`.
   */
  simulated?: Rates & Pick<Measurement, 'lowerBounds'> & Pick<Repeated, 'interval95'>;
  difference?: { throughput: number; hitRatio: number };
  /** How many requests of its warm-up ran in the simulator. With `repeat`, the mean. */
  simulatedWarmup?: number;
  /** From the [model](model.md#results). */
  bottleneck?: 'cpu' | 'disk' | 'link' | 'internalLink' | 'san' | 'dispatcher';
  singleNodeHitRatio?: number;
  largestGains?: { relayOverTraditional: LargestGain; handoffOverRelay: LargestGain };
}

export interface Fidelity {
  /** False if this machine, not the topology, may have set a measure that the run is about. */
  ok: boolean;
  reasons: string[];
  /** Of an emulated point: whether each measure stands, by names such as `throughput` and `latencyMs.p50`. */
  measures?: Record<string, boolean>;
  /** What is wrong with the median or p99, if the run is not about them. The point's `warnings` repeat these. */
  doubts?: string[];
  /** The share of this machine's CPU that was in use, or with `cores` of those. */
  hostCpu?: number;
  /** How many cores it had to itself, if other points had the rest. With `repeat`, the fewest. */
  cores?: number;
}

export interface HostResult extends HostMetrics {
  name: string;
  /** With `repeat`, of its ratios. */
  interval95?: Partial<HostMetrics>;
}

import type { Costs, CpuSpeed, MachineSpec } from './hardware/costs.ts';
import type { Thresholds } from '../policies/interface.ts';
import type { GroupingSpec, HotSpec, LogOptions, PagesSpec, ZipfSpec } from '../traces/specs.ts';

// What the loader gives. Users' compilers read this file, so it has only types.

/** A topology file, checked and expanded. */
export interface Experiment {
  name: string;
  points: Point[];
  /** Settings that do not act as they may seem to. */
  warnings: string[];
  /** Present if the file chooses its figures. */
  figures?: FigureSpec[];
}

/** A figure of a sweep. `x`, `series` and `where` name the sweep's keys. */
export interface FigureSpec {
  name: string;
  y: string;
  x?: string;
  series?: string[];
  /** Only the points that have this value, or one of this list. */
  where?: Record<string, unknown>;
  /** What to call sweep values. */
  labels?: Record<string, unknown>;
  title?: string;
  xLabel?: string;
  yLabel?: string;
}

export interface Point {
  /** This point's sweep values, as they were written. */
  params: Record<string, unknown>;
  topology: Topology;
}

/** One point of an experiment, resolved: every default is filled in, and every unit is in the name. */
export interface Topology {
  name: string;
  engine: 'emulate' | 'simulate' | 'model';
  architecture: 'frontend' | 'distributed' | 'dispatcher' | 'caches';
  policy: PolicySpec;
  mechanism: 'handoff' | 'relay';
  communication: 'slow' | 'fast';
  hardware: Hardware;
  slowdown: number | 'auto';
  seed: number;
  /** How many seeds, from `seed` on, the point is run with. */
  repeat: number;
  clients: Clients;
  frontend: Frontend;
  dispatcher: Decider;
  backends: BackendGroup[];
  workload?: WorkloadSpec;
  /** Present if each request of a handed-off connection is decided apart. */
  persistent?: 'rehandoff' | 'forward';
  /** In the order of their times. Absent if there are none. */
  faults?: Fault[];
  /** Present if hosts can fail, and so watch each other. */
  heartbeat?: Heartbeat;
  /** Present in a shell, where any fault may be typed at any time. */
  isInteractive?: true;
  /** Present if the results have a timeline. */
  timelineStepMs?: number;
  /** Present with `architecture: caches`. */
  origin?: { link?: Link; limits?: Limits };
  failures?: Failures;
  /** The user's own. Each is absent if there are none. */
  hosts?: OwnHost[];
  switches?: string[];
  links?: Trunk[];
  /** These two are present only with `engine: emulate`. */
  capture?: Capture;
  monitor?: MonitorSpec;
}

export interface OwnHost {
  name: string;
  /** By default, the external one. */
  switch?: string;
  link?: Link;
  /** Present if it has a NIC on the internal network too. */
  internalLink?: Link;
  /** A shell command, and where it runs. */
  command?: string;
  folder: string;
}

/** A link between two switches. */
export interface Trunk {
  between: [string, string];
  link: Link;
}

export interface Capture {
  /** By the names that they have inside the cluster, or `all`. */
  nics: string[];
  /** Of each frame, and of each file. */
  snapBytes: number;
  largestBytes: number;
}

export interface MonitorSpec {
  intervalMs?: number;
  timeoutMs?: number;
  /** Whether it may add the hosts' own counters to what packets show. */
  counters: boolean;
  /** A shell command. */
  alert?: string;
}

/** Prefork Apache's StartServers, MinSpareServers, MaxSpareServers and MaxRequestWorkers. */
export interface Processes {
  start: number;
  minSpare: number;
  maxSpare: number;
  max: number;
}

/** Caches that fail at random, as counted in the requests that their own clients make. */
export interface Failures {
  /** At each such request. */
  probability: number;
  /** The mean number of them until it is up again. */
  repairRequests: number;
}

/** Something that is done to a host or to its links. */
export interface Fault {
  /** From the start of the measured part. */
  atMs: number;
  kind: 'crash' | 'stop' | 'restart' | 'add' | 'drain' | 'cut' | 'restore' | 'reshape';
  host: string;
  /** Which of the host's links. Absent if it is all of them. */
  network?: 'external' | 'internal';
  /** What a reshaped link becomes. */
  link?: Link;
}

export interface Heartbeat {
  intervalMs: number;
  /** A node that is silent for so long is missed. */
  timeoutMs: number;
  /** A client gives a connection up when its other end has been silent for so long. */
  patienceMs: number;
  /** How often a standby is sent the target map. */
  mapIntervalMs: number;
}

export interface PolicySpec {
  /** For a user's policy, its file's name. */
  name: string;
  options: Thresholds & Record<string, number>;
  stalenessMs: number;
  /** Where every node decides, each broadcasts its load once that has changed by this much. */
  loadStep: number;
  /** A user's policy, and the options that are its own. */
  module?: { path: string; options: Record<string, unknown> };
}

export interface Hardware {
  base: string;
  /** Absent when nothing is modelled. */
  costs?: Costs;
}

/** The cable between a host and a switch. Each value holds for each direction. */
export interface Link {
  /** Absent when the rate is not limited. */
  bitsPerSecond?: number;
  delayMs: number;
  jitterMs: number;
  loss: number;
  queuePackets: number;
}

/** What one host's processes may use together. */
export interface Limits {
  cores?: number;
  memoryBytes?: number;
}

export interface Clients {
  count: number;
  /** Of all client hosts together. */
  connections: number;
  /** How many each host connects from. */
  ports?: number;
  /** By default, the external one. */
  switch?: string;
  link?: Link;
  limits?: Limits;
}

/** A host that decides for all. */
export interface Decider {
  cpuSpeed: CpuSpeed;
  /** How many requests may wait for admission. */
  queue: number;
  internalLink?: Link;
  limits?: Limits;
}

export interface Frontend extends Decider {
  headTimeoutMs: number;
  /** Present if the kernel, not the node's program, sends on the packets of connections that have been handed off. */
  forwarder?: 'kernel';
  /** Present if a second front-end, like this one, waits to take over. */
  standby?: true;
  /** Present if another program does the front-end's work. */
  proxy?: { name: 'haproxy'; balance: string } | { name: 'command'; command: string; folder: string };
  link?: Link;
}

export interface BackendGroup extends MachineSpec {
  count: number;
  server: 'apache' | 'nginx' | 'builtin';
  weight: number;
  /** Whether the back-ends pool their caches in a global memory system. */
  gms: boolean;
  link?: Link;
  internalLink?: Link;
  docroot?: string;
  accessLog?: boolean;
  region?: string;
  processes?: Processes;
  /** At either of these, the host drops new connections. */
  sockets?: number;
  backlog?: number;
  limits?: Limits;
}

export type WorkloadSource =
  | { trace: string | string[] }
  | { zipf: ZipfSpec }
  | { preset: string; scale?: number }
  | { analytic: Analytic };

/** A workload as the queueing model has it: one size, and the hit ratio of one node by itself. */
export interface Analytic {
  sizeBytes: number;
  hitRatio: number;
}

export interface WorkloadSpec {
  source: WorkloadSource;
  /** How to read the trace, if the file says. */
  log?: LogOptions;
  hot?: HotSpec;
  protocol: 'http/1.0' | 'http/1.1';
  /** With HTTP/1.1, the first is present for a log, and the second for a synthetic workload. */
  grouping?: GroupingSpec;
  pages?: PagesSpec;
  warmup: { requests: number } | { share: number };
  /** Present if the emulator takes its state from a simulated warm-up. */
  warmupEngine?: 'simulate';
  requests?: number;
  durationMs?: number;
  /** Present if requests arrive at random, answered or not. */
  requestsPerSecond?: number;
  /** Present if they arrive at the log's own times, this many times faster. */
  recordedSpeed?: number;
  timeoutMs: number;
}

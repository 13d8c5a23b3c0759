import type { Topology } from '../topologies/topology.ts';

// What results.json holds. Rates and times are in emulated time, unless a comment says otherwise.
// Counts cover the measured part of a run, and ratios run from 0 to 1.

/** Fields may be added without raising this. Any other change needs a migration. */
export const RESULTS_FORMAT = 1;

export interface Results {
  format: typeof RESULTS_FORMAT;
  name: string;
  startedAt: string;
  /** More than there are points, if the sweep did not finish. */
  plannedPoints: number;
  /** About the topology file and the workload. */
  warnings: string[];
  environment: Environment;
  points: PointResult[];
}

export interface Machine {
  versions: Record<string, string>;
  kernel: string;
  cpu: string;
  cores: number;
  memoryBytes: number;
  runtime?: string;
  sysctls?: Record<string, Record<string, string>>;
}

export interface Environment extends Machine {
  shaper: string;
  /** These two are the first point's. Each point has its own. */
  traceHash: string | null;
  topology: Topology;
}

export interface PointResult extends Measurement {
  /** This point's sweep values. */
  params: Record<string, unknown>;
  /** Check these before you trust the point. */
  warnings: string[];
  workload: { description: string; sha256?: string };
  topology: Topology;
}

/** What an engine gives for one run. */
export interface Measurement {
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
  /** Requests a second. */
  throughput: number;
  bodyBytes: number;
  /** Null when no cache is modelled. */
  hitRatio: number | null;
  /** Of the requests that a serving node accepted, the share that it passed to another. */
  forwardedRatio: number;
  /** The share of time in which a back-end had under 40% of tLow connections. */
  idle: number;
  latencyMs: { mean: number; p50: number; p99: number };
  /** Real CPU time of the front-end and the back-ends together. */
  cpuMsPerRequest: number;
  shaper: string;
  fidelity: Fidelity;
  hosts: HostResult[];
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
  /** Of the modelled hardware, where the host has any. */
  cpuUtilization?: number;
  diskUtilization?: number;
  hitRatio?: number;
}

/** A point that gave no usable result. */
export function isFailed({ requests, corrupt }: Measurement): boolean {
  return requests === 0 || corrupt > 0;
}

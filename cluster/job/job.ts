import type { CreatePolicy, UsersCode } from '../../policies/policy.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { SampleRow } from '../../traces/parsed-log.ts';
import type { Workload } from '../../traces/workload.ts';
import type { Rows } from '../clients/record-writer.ts';
import type { LiveUpdate } from '../counters/monitoring.ts';
import type { UsersReplacements } from '../hardware/create-cache.ts';
import type { ReplayPlan } from './plan.ts';

export interface LoadedWorkload {
  workload: Workload;
  /** A sentence or two for a report. */
  description: string;
  /** Of a log's uncompressed bytes. */
  sha256?: string;
  /** How a log's lines were read. They have its URLs and addresses, so they stay out of the results. */
  samples?: SampleRow[];
  warnings: string[];
}

/** One run: a point of an experiment with one seed, and all that it reads from files. */
export interface Job extends LoadedWorkload, UsersCode {
  topology: Topology;
  plan: ReplayPlan;
  /** The user's code, loaded. A function cannot pass between threads, so the thread that simulates adds these. */
  createUsersPolicy?: CreatePolicy;
  usersReplacements?: UsersReplacements;
}

export interface PlanOptions {
  /** The name of the way in which the emulator isolates hosts. */
  runtime: string;
  /** Something that the user may like to know now, but that does not touch the result. */
  onNote(text: string): void;
}

/** Where a run's records go. */
export interface RecordSink {
  /** Settles once the rows are written, and rejects if they cannot be. */
  write(rows: Rows): Promise<void>;
}

/** A run's place among those that share this machine's cores. */
export interface CoreClaim {
  /** How many cores they share. */
  total: number;
  /** How many each would get if all had as many. */
  fairShare: number;
  /** Whether each gets just those, because the user has said how many run at once. */
  isFixed: boolean;
  /** Gives up the cores that it holds, and waits for so many, or for all. Gives their numbers. */
  take(count: number): Promise<number[]>;
}

export interface JobOptions extends PlanOptions {
  /** `share` of the job is done. */
  onProgress(share: number, status: string): void;
  /** The metrics that the experiment's own figures show, such as `latencyMs.p99`. */
  drawnMetrics?: string[];
  /** Says that the result is no longer wanted. */
  signal: AbortSignal;
  /** Absent if no other run is emulated meanwhile. */
  claim?: CoreClaim;
  /** Where a NIC's capture goes. */
  captureFileOf(nic: string): string;
  /** For each run of a topology that has `records`. The rows of any earlier run with these options are dropped. */
  openRecords?(): RecordSink;
  /** Present if somebody is watching. */
  onGlimpse?(update: LiveUpdate): void;
}

import type { Measurement } from '../reports/results.ts';
import type { ReplayPlan } from '../topologies/replay.ts';
import type { Topology } from '../topologies/topology.ts';
import type { Workload } from '../traces/workload.ts';

/** One run: a point of an experiment, with its workload loaded. */
export interface Job {
  topology: Topology;
  workload: Workload;
  plan: ReplayPlan;
}

export interface JobOptions {
  /** The name of the way in which hosts are isolated. */
  runtime: string;
  /** `share` of the job is done. */
  onProgress(share: number, status: string): void;
  /** Something that the user may like to know now, but that does not touch the result. */
  onNote(text: string): void;
}

/** A way to get results from a topology. */
export interface Engine {
  /** Throws if the job cannot run here. It is called for every job before any runs. */
  check(job: Job): void;
  run(job: Job, options: JobOptions): Promise<Measurement>;
}

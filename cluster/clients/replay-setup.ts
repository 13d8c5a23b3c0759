import type { Host } from '../../topologies/hosts.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { Workload } from '../../traces/workload.ts';
import type { Timeline } from '../hardware/timeline.ts';
import type { ReplayPlan } from '../job/plan.ts';
import type { RecordWriter } from './record-writer.ts';

/** What the client hosts share, so that together they replay the workload once and in its order. */
export interface Scoreboard {
  /** How many connections were taken before this one. */
  takeConnection(): number;
  /** Counts a request as ended, and returns how many have ended with it. */
  endRequest(): number;
  readonly ended: number;
  /** When the last request of the warm-up ended. Infinity until it has. */
  warmedUpAtMs: number;
}

export interface ReplaySetup {
  timeline: Timeline;
  topology: Topology;
  host: Host;
  workload: Workload;
  plan: ReplayPlan;
  startMs: number;
  board: Scoreboard;
  /** Present under `records`. Client hosts may share one. */
  records?: RecordWriter;
  /** Hears that the last request of the warm-up, or of all, has ended now. */
  onMilestone(milestone: 'warmedUp' | 'finished'): void;
}

import type { Sample } from './counters.ts';

/** The whole cluster's counters at one moment. */
export interface Snapshot {
  atMs: number;
  /** Real time that the cluster's cores have been idle, on average. */
  hostIdleMs: number;
  /** How many cores of this machine it has, if it does not have them all. */
  ownCores?: number;
  /** Real time, of the periods in which a CPU quota on all of Batonnet ran out. */
  throttledMs?: number;
  /** The requests that have ended so far, if it has no samples to tell that. */
  ended?: number;
  samples: Record<string, Sample>;
}

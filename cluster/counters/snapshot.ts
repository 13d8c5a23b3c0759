import type { Sample } from './counters.ts';

/** The whole cluster's counters at one moment. */
export interface Snapshot {
  atMs: number;
  /** Real time that this machine's cores have been idle. */
  hostIdleMs: number;
  /** Real time, of the periods in which a CPU quota on all of Batonnet ran out. */
  throttledMs?: number;
  samples: Record<string, Sample>;
}

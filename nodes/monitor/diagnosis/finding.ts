import type { Cause } from '../../../cluster/counters/monitoring.ts';

/** The diagnosis of one server in one window. */
export interface Finding {
  /** Null if all is well. */
  cause: Cause | null;
  evidence: string;
  /** What the evidence cannot rule out. */
  doubt?: string;
  usedCounters?: boolean;
  /** When it began, if that is known better than by its window. */
  sinceMs?: number;
}

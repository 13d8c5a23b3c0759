import type { Results } from '../../reports/results.ts';
import type { WorkloadStats } from '../../traces/stats.ts';

/** What results.json holds after `reproduce`. */
export interface Reproduction {
  format: Results['format'];
  paper: string;
  quick: boolean;
  /** The logs that took the place of stand-ins, by the stand-ins' names. */
  traces: Record<string, string>;
  /** The user's own. */
  settings: string[];
  warnings: string[];
  workloads: Record<string, WorkloadStats>;
  parts: Record<string, Results>;
  claims: Judged[];
}

export interface Judged {
  where: string;
  claim: string;
  paper: string;
  holdsIf: string;
  /** Null if it did not run. */
  value: number | string | null;
  ours: string;
  engine: string;
  verdict: 'holds' | 'missed' | 'not run';
  /** Whether the fidelity verdict flagged a point that it rests on. */
  flagged: boolean;
  /** Of a miss. It is a guess, and is not computed. */
  reason?: string;
}

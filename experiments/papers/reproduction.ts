import type { Results } from '../../reports/results.ts';
import type { Table } from '../../reports/tables/summary.ts';
import type { WorkloadStats } from '../../traces/statistics/stats.ts';

/** It goes up whenever the parts or claims change so much that earlier results cannot be judged by them. */
export const EDITION = 2;

/** What results.json holds after `reproduce`. */
export interface Reproduction {
  format: Results['format'];
  /** Absent in the first. Results of an earlier edition keep the claims that they were stored with. */
  edition?: number;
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

/**
 * Only a `predicted` value is evidence. A workload was made to give a `fitted` one, and a `profile` one is an input
 * that is read back. A prediction is `undecidable` if set-ups that the paper's text allows lie on both sides of a bound.
 */
export type Kind = 'predicted' | 'fitted' | 'profile' | 'undecidable';

export interface Judged {
  where: string;
  claim: string;
  /** Absent in the first edition. */
  kind?: Kind;
  paper: string;
  holdsIf: string;
  /** Null if it did not run. */
  value: number | string | null;
  ours: string;
  /** Over all the set-ups that were run and that the paper's text allows. */
  range?: { least: number; most: number; text: string };
  /** Its value after each change that was tried. A reading is a change that the paper's text allows. */
  trials?: { label: string; value: number | string; isReading: boolean }[];
  engine: string;
  verdict: 'holds' | 'missed' | 'not run';
  /** Whether the fidelity verdict flagged a point that it rests on. */
  flagged: boolean;
  /** Of a miss. It was tested, and ends with the command that shows it, or else it begins with "Unknown". */
  reason?: string;
}

/** What the project keeps of a paper's full run. */
export interface Recorded {
  claims: Judged[];
  tables: { title: string; table: Table }[];
}

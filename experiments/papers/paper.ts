import type { Figure } from '../../reports/figures/figures.ts';
import type { Table } from '../../reports/tables/summary.ts';
import type { Claim } from './claims.ts';
import type { Findings } from './findings.ts';

/** What it takes to reproduce a paper. */
export interface Paper {
  title: string;
  parts: Part[];
  /** The stand-ins whose popularity it describes. */
  profiled?: string[];
  /** Those that no one topology's `figures` can draw. Each is left out if its points did not run. */
  figures?: ((found: Findings) => Figure[])[];
  tables?: Record<string, { title: string; of(found: Findings): Table }>;
  claims: Claim[];
}

/** One run of a file in topologies/papers/. Settings are as `--set` takes them. */
export interface Part {
  /** results.json has its results under this name, so it must never change. */
  name: string;
  file: string;
  /** The synthetic workload that `--trace` can replace. A paper's first is the one that it replaces by default. */
  standIn?: string;
  /** If this machine or a user's --set rules it out, the paper is whole without it, unless --only has named it. */
  isOptional?: true;
  settings?: string[];
  /** These are added for a full run, for a quick one, and for one on a log. */
  full?: string[];
  quick: string[];
  withLog?: string[];
}

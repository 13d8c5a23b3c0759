import type { Job } from '../../cluster/job/job.ts';
import type { Figure } from '../../reports/figures/figures.ts';
import type { Table } from '../../reports/tables/summary.ts';
import type { Change, Claim } from './claims/claim.ts';
import type { Findings } from './claims/findings.ts';

/** What it takes to reproduce a paper. */
export interface Paper {
  title: string;
  parts: Part[];
  /** By the names that their parts end in. A quick run leaves them out. */
  variants?: Record<string, Variant>;
  /** Whatever was chosen with the results in view. It makes a claim that holds weaker evidence. */
  lateChoices?: string[];
  /** The stand-ins whose popularity it describes. */
  profiled?: string[];
  /** Those that no one topology's `figures` can draw. Each is left out if its points did not run. */
  figures?: ((found: Findings) => Figure[])[];
  tables?: Record<string, { title: string; of(found: Findings): Table }>;
  claims: Claim[];
}

/** Some of the parts again, with one thing changed. Each claim that uses them is then worked out again. */
export interface Variant extends Change {
  /** For each part, the settings that make the change, and that leave out the points that no claim needs. */
  parts: Record<string, string[]>;
  /** If it changes the stand-in, it is left out when a log takes that one's place. */
  isOtherWorkload?: true;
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
  /** Last of all come these, which are worked out from the job that the part would otherwise begin with. */
  derive?(job: Job): string[];
  /** Present in a part of a variant. */
  variant?: Pick<Variant, 'isOtherWorkload'> & { settings: string[] };
}

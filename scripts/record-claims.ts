import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { papers } from '../experiments/papers/registry.ts';
import { reproductionIn } from '../experiments/papers/read.ts';
import { tablesOfPaper } from '../experiments/papers/report.ts';
import { partsFor } from '../experiments/papers/reproduce.ts';
import { judge } from '../experiments/papers/claims/judge.ts';
import { EDITION, type Recorded } from '../experiments/papers/reproduction.ts';
import { readSaved } from '../reports/read.ts';
import { missingPoints } from '../reports/results.ts';
import { formatted, fullPath } from './generate/generator.ts';

// "npm run record-claims -- FOLDER" keeps the claims of "batonnet reproduce all --synthetic --out FOLDER".
// "npm run generate" then writes docs/claims.md from them.

const OUT = 'experiments/papers/claims/full-run.generated.ts';

function recordOf(folder: string, paper: string): Recorded {
  const { data, file } = readSaved(join(folder, paper));
  const run = reproductionIn(data, file);
  if (run?.edition !== EDITION || run.quick || run.settings.length > 0 || Object.keys(run.traces).length > 0)
    throw new Error(`${file} is not of a full run of today's set-ups, with no --set and no log.`);
  const lacking = partsFor(run).find(
    ({ name }) => !run.parts[name] || missingPoints(run.parts[name]).length > 0,
  );
  if (lacking) throw new Error(`${file} lacks points of the part ${lacking.name}.`);
  const tables = tablesOfPaper(run).map(({ title, table }) => ({ title, table }));
  return { claims: judge(papers[paper], run, []), tables };
}

const [folder] = process.argv.slice(2);
if (folder === undefined) throw new Error('Give the folder that "batonnet reproduce all" wrote.');
const recorded = Object.fromEntries(Object.keys(papers).map((paper) => [paper, recordOf(folder, paper)]));
const text = `// Written by "npm run record-claims" from a full run. Do not edit it.

import type { Recorded } from '../reproduction.ts';

export const FULL_RUN: Record<string, Recorded> = ${JSON.stringify(recorded)};
`;
writeFileSync(fullPath(OUT), await formatted(OUT, text));
copyFileSync(join(folder, 'lard/figures/figure-7.svg'), fullPath('docs/lard-figure-7.svg'));

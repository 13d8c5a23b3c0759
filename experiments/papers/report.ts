import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { listOf } from '../../common/text.ts';
import { resultsCsv } from '../../reports/tables/csv.ts';
import { type Figure, figuresOf, undrawnFigures } from '../../reports/figures/figures.ts';
import { removeArtifact } from '../../reports/folder/artifact.ts';
import { drawFigures, removeMadeFrom } from '../../reports/folder/files.ts';
import { filesOfReport } from '../../reports/folder/folder.ts';
import { recordsOf } from '../../reports/folder/records.ts';
import type { Files } from '../../reports/folder/write.ts';
import { markup } from '../../reports/pages/markup.ts';
import {
  CAPTURES_DIR,
  figurePaths,
  FIGURES_DIR,
  PAGE_FILE,
  RESULTS_FILE,
  TABLES_DIR,
} from '../../reports/folder/out-folder.ts';
import { jsonOf } from '../../common/text.ts';
import { facts, images, monitorSummary, page, table, warningBox } from '../../reports/pages/page-parts.ts';
import { environmentFacts, realAndModelled } from '../../reports/pages/page.ts';
import type { Results } from '../../reports/results.ts';
import { allWarnings, pointsTable, type Table } from '../../reports/tables/summary.ts';
import { figureTable, TABLE_ENDINGS, tableFiles } from '../../reports/tables/table-files.ts';
import { Findings, ifRun } from './claims/findings.ts';
import { judge } from './claims/judge.ts';
import { claimsTable, tallyOf } from './claims/table.ts';
import { commandOf } from './command.ts';
import { EDITION, type Reproduction } from './reproduction.ts';
import { papers } from './registry.ts';
import { standInsOf } from './reproduce.ts';
import { allPartsOf } from './variants.ts';

const PARTS_DIR = 'parts';
const CLAIMS_TABLE = 'claims';
export const OWN_NAMES = [RESULTS_FILE, PAGE_FILE, FIGURES_DIR, TABLES_DIR, PARTS_DIR, CAPTURES_DIR];

/** Judges the claims. Gives all warnings, and the numbers, figures, tables and page, by their paths within a folder. */
export async function drawReproduction(
  reproduction: Reproduction,
): Promise<{ files: Files; warnings: string[] }> {
  const paper = papers[reproduction.paper];
  if (!keepsClaims(reproduction)) reproduction.claims = judge(paper, reproduction);
  const parts = allPartsOf(paper).flatMap(({ name }) =>
    reproduction.parts[name]?.points.length ? [[name, reproduction.parts[name]] as const] : [],
  );
  const figures = figuresOfPaper(reproduction);
  const tables = tablesOfPaper(reproduction);

  const { drawn, files, warnings: undrawn } = await drawFigures(FIGURES_DIR, figures);
  files.set(RESULTS_FILE, jsonOf(reproduction));
  const addTable = (name: string, one: Table): void =>
    Object.entries(tableFiles(one)).forEach(([ending, text]) =>
      files.set(join(TABLES_DIR, `${name}.${ending}`), text),
    );
  addTable(CLAIMS_TABLE, claimsTable(reproduction.claims));
  for (const { name, table } of tables) addTable(name, table);
  for (const figure of figures) addTable(figure.name, figureTable(figure));
  for (const [name, results] of parts) files.set(join(PARTS_DIR, `${name}.csv`), resultsCsv(results));

  const warnings = [
    ...reproduction.warnings,
    ...Object.entries(reproduction.parts).flatMap(([name, results]) =>
      [...allWarnings(results), ...undrawnFigures(results)].map((text) => `${name}: ${text}`),
    ),
    ...undrawn,
  ];
  const points = parts.flatMap(([, results]) => results.points);
  const body = markup`<p>${notesOn(reproduction).join(' ')}</p>
<p>To run it again: <code>${commandOf(reproduction)}</code></p>
${warningBox(warnings)}
<h2>Claims</h2>
<p>${tallyOf(reproduction.claims)} Where the paper has only words, "Holds if" is our reading of them.
"Range" is over the set-ups that the paper's text allows. If it crosses a bound, the claim is undecidable.</p>
${table(claimsTable(reproduction.claims))}
${!keepsClaims(reproduction) && paper.lateChoices && markup`<h2>Chosen after seeing results</h2><ul>${paper.lateChoices.map((text) => markup`<li>${text}</li>`)}</ul>`}
<h2>Figures</h2>
${images(drawn)}
${tables.map((one) => markup`<h2>${one.title}</h2>${table(one.table)}`)}
<h2>Each part</h2>
${parts.map(([name, results]) => markup`<details><summary>${name}</summary>${table(pointsTable(results))}${results.points.map(({ monitor }) => monitor && monitorSummary(monitor))}${facts(environmentFacts(results))}</details>\n`)}
<h2>What was real and what was modelled</h2>
${facts(realAndModelled(points.map((point) => ({ ...point, simulatedWarmup: undefined }))))}`;
  files.set(PAGE_FILE, page(paper.title, body));
  return { files, warnings };
}

/** An earlier edition ran other set-ups, which today's claims, kinds and reasons are not about. */
function keepsClaims({ edition, claims }: Reproduction): boolean {
  return edition !== EDITION && claims?.length > 0;
}

/** Those whose points have run. */
export function tablesOfPaper(reproduction: Reproduction): { name: string; title: string; table: Table }[] {
  return Object.entries(papers[reproduction.paper].tables ?? {}).flatMap(([name, { title, of }]) => {
    const table = ifRun(() => of(new Findings(reproduction)));
    return table ? [{ name, title, table }] : [];
  });
}

/** What a reader must know of how it was run. */
export function notesOn(reproduction: Reproduction): string[] {
  const { paper, quick, traces, settings, parts } = reproduction;
  const synthetic = standInsOf({
    parts: allPartsOf(papers[paper]).filter(({ name }) => name in parts),
  }).filter((name) => !(name in traces));
  return [
    keepsClaims(reproduction) &&
      'Another release of Batonnet ran this, with other set-ups. Its claims are shown as they were stored, and their reasons were not tested.',
    quick && 'This is a quick run, with fewer points and less of each workload. Do not cite it.',
    synthetic.length > 0 && `These workloads are synthetic: ${listOf(synthetic, 'and')}.`,
    ...Object.entries(traces).map(([name, log]) => `The log ${basename(log)} takes the place of ${name}.`),
    settings.length > 0 && `It was run with --set ${settings.join(' --set ')}.`,
  ].filter((note) => note !== false);
}

/** In the paper's order, and then those that it only describes. */
function figuresOfPaper(reproduction: Reproduction): Figure[] {
  const { parts, figures = [] } = papers[reproduction.paper];
  const all = [
    ...parts.flatMap(({ name }) =>
      reproduction.parts[name]?.figures ? figuresOf(reproduction.parts[name]) : [],
    ),
    ...figures.flatMap((make) => ifRun(() => make(new Findings(reproduction))) ?? []),
  ];
  const keyOf = ({ name }: Figure): string =>
    `${name.startsWith('figure-') ? 0 : 1}${name.replace(/\d+/g, (digits) => digits.padStart(3, '0'))}`;
  return all
    .map((figure) => ({
      ...figure,
      note: [reproduction.quick && 'quick run', figure.note].filter(Boolean).join(', '),
    }))
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** An old figure or table must not stand beside new numbers. */
export function clearReproduction(folder: string): void {
  removeMadeFrom(folder, RESULTS_FILE, filesOfSaved);
  removeMadeFrom(folder, RESULTS_FILE, recordsOf);
  removeArtifact(folder);
  rmSync(join(folder, PAGE_FILE), { force: true });
}

/** A run and a reproduction may each replace the other. */
export function filesOfSaved(saved: Reproduction | Results): string[] {
  return 'paper' in saved ? filesOfReproduction(saved) : filesOfReport(saved);
}

/** What may have been made from its results.json. */
function filesOfReproduction(reproduction: Reproduction): string[] {
  const { tables = {} } = papers[reproduction.paper];
  const parts = allPartsOf(papers[reproduction.paper]);
  const figures = figuresOfPaper(reproduction).map(({ name }) => basename(name));
  return [
    ...figures.flatMap(figurePaths),
    ...[CLAIMS_TABLE, ...Object.keys(tables), ...figures].flatMap((name) =>
      TABLE_ENDINGS.map((ending) => join(TABLES_DIR, `${name}.${ending}`)),
    ),
    ...parts.map(({ name }) => join(PARTS_DIR, `${name}.csv`)),
  ];
}

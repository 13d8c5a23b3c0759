import { InputError } from '../../common/errors.ts';
import { reproductionIn } from '../../experiments/papers/read.ts';
import { claimsTable } from '../../experiments/papers/claims/table.ts';
import { judge } from '../../experiments/papers/claims/judge.ts';
import { papers } from '../../experiments/papers/registry.ts';
import { filesOfSaved, notesOn, tablesOfPaper } from '../../experiments/papers/report.ts';
import { chartOf } from '../../reports/figures/drawing/chart.ts';
import { figuresOf, undrawnFigures } from '../../reports/figures/figures.ts';
import { timelineFigures } from '../../reports/figures/timeline.ts';
import { mergeFinished } from '../../reports/merge.ts';
import { reportPage } from '../../reports/pages/page.ts';
import { runAgain } from '../../reports/pages/run-again.ts';
import { checkResults } from '../../reports/read.ts';
import { resultsCsv } from '../../reports/tables/csv.ts';

/** What may be put in a field's place. Undefined removes it. */
export const DAMAGES = [undefined, null, 'x', '', -5, 0, 7, 1e12, true, [], [null], {}];

/** The path of each field, once for each kind: the same field of another point, or of another host, is left out. */
export function fieldsOf(value, seen = new Set(), path = []) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => {
    const own = [...path, key];
    const kind =
      own
        .join('.')
        .replace(/\.\d+/g, '')
        .replace(/^parts\.[^.]+\./, '')
        .replace(/^environment\.topology/, 'points.topology') + (Array.isArray(value) ? '[]' : '');
    const isNew = !seen.has(kind);
    seen.add(kind);
    return [...(isNew ? [own] : []), ...fieldsOf(inner, seen, own)];
  });
}

export function withDamage(json, path, value) {
  const data = JSON.parse(json);
  const holder = path.slice(0, -1).reduce((outer, key) => outer[key], data);
  if (value === undefined && Array.isArray(holder)) holder.splice(path.at(-1), 1);
  else if (value === undefined) delete holder[path.at(-1)];
  else holder[path.at(-1)] = value;
  return data;
}

/** Reads stored data as "report" does. Gives the message that refuses it, or the text of its report. */
export function outcomeOf(data) {
  let reproduction;
  try {
    reproduction = reproductionIn(data, 'a.json');
    if (reproduction === undefined) checkResults(data, 'a.json');
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
  if (reproduction === undefined) return { text: reportOf(data) };
  const claims = [...(data.claims ?? []), ...judge(papers[data.paper], data)];
  const tables = [claimsTable(claims), ...tablesOfPaper(data).map(({ table }) => table)];
  const words = [...notesOn(data), ...filesOfSaved(data), ...tables.flatMap(({ rows }) => rows.flat())];
  return { text: [...words.map(String), ...Object.values(data.parts).map(reportOf)].join('\n') };
}

function reportOf(stored) {
  const part = { path: 'a.json', results: stored };
  const results = mergeFinished([part, part]);
  if (results.points.length === 0) return '';
  const figures = [...figuresOf(results), ...timelineFigures(results)];
  figures.forEach(chartOf);
  const page = reportPage(results, [], undrawnFigures(results), runAgain(results, undefined));
  return page.replace(/<style>[^]*<\/style>/, '') + resultsCsv(results);
}

/** Undefined if a damage gave a refusal that says where, or a report with no word that a slip would leave in it. */
export function faultOf(json, path, value) {
  try {
    const { refusal, text } = outcomeOf(withDamage(json, path, value));
    if (refusal === undefined)
      return /.{0,40}(\b(undefined|NaN|null|Infinity)\b|\[object).{0,20}/.exec(text)?.[0];
    // Two fields that disagree are both named, but not both by their whole paths.
    const isPlaced = path.some((step) => refusal.includes(step));
    return refusal.startsWith('a.json ') && isPlaced ? undefined : refusal;
  } catch (error) {
    return error.stack.split('\n').slice(0, 3).join(' ');
  }
}

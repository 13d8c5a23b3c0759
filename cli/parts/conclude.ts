import { join } from 'node:path';
import { ExitStatus, messageOf } from '../../common/errors.ts';
import { countOf } from '../../common/numbers.ts';
import { pointLabel } from '../../reports/labels.ts';
import { describeChange } from '../../reports/pages/monitoring.ts';
import { PAGE_FILE } from '../../reports/folder/out-folder.ts';
import { isFailed, type PointResult, type Results } from '../../reports/results.ts';
import { cachingTable, mainTables, sharingTable, tableNotes } from '../../reports/tables/summary.ts';
import { terminalTable } from '../../reports/tables/terminal.ts';
import { describeEvents } from '../../reports/figures/timeline.ts';
import { print, tell, warn } from './output.ts';

/** The end of a command that has written a report. With `json`, standard output is left to the caller. */
export function showResults(results: Results, folder: string, warnings: string[], json = false): void {
  const say = json ? tell : print;
  const tables = [sharingTable(results), cachingTable(results), ...mainTables(results)].filter(
    (table) => table !== undefined,
  );
  if (!json) {
    for (const table of tables) print(terminalTable(table));
    for (const note of new Set(tables.flatMap(({ notes = [] }) => notes))) print(note);
  }
  if (results.plannedPoints === 1) describeEvents(results.points[0].events ?? []).forEach(say);
  for (const point of results.points) showWatched(point, pointLabel(point.params), say);
  for (const note of tableNotes(results)) say(note);
  warnings.forEach(warn);
  say(`Report: ${join(folder, PAGE_FILE)}`);
}

/** What the monitor found, and where the captures are. */
export function showWatched(
  { monitor, captures }: Pick<PointResult, 'monitor' | 'captures'>,
  label: string,
  say: (text: string) => void,
): void {
  const about = label && `, ${label}`;
  if (monitor)
    say(
      `Monitor${about}: ${countOf(monitor.connections, 'connection')}, ${countOf(monitor.requests, 'request')}`,
    );
  for (const change of monitor?.states ?? []) say(`  ${describeChange(change).join('\n    ')}`);
  for (const { file, packets } of captures ?? []) say(`Capture: ${file} (${countOf(packets, 'packet')})`);
}

export function statusOf({ points }: Pick<Results, 'points'>, strict = false): number {
  if (points.some(isFailed)) return ExitStatus.runFailed;
  return strict && points.some(({ fidelity }) => !fidelity.ok) ? ExitStatus.flagged : ExitStatus.done;
}

/** For the end of an interrupted command, whose error nothing else would show. */
export function tellFailure(error: unknown): void {
  tell(messageOf(error));
}

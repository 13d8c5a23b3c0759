import { join } from 'node:path';
import { ExitStatus } from '../common/errors.ts';
import { PAGE_FILE } from '../reports/folder.ts';
import { isFailed, type Results } from '../reports/results.ts';
import { cachingTable, pointsTable, sharingTable, tableNotes } from '../reports/summary.ts';
import { terminalTable } from '../reports/terminal.ts';
import { describeEvents } from '../reports/timeline.ts';
import { print, tell, warn } from './output.ts';

/** The end of a command that has written a report. With `json`, standard output is left to the caller. */
export function showResults(results: Results, folder: string, warnings: string[], json = false): void {
  if (!json)
    for (const table of [sharingTable(results), cachingTable(results), pointsTable(results)])
      if (table) print(terminalTable(table));
  if (results.plannedPoints === 1)
    describeEvents(results.points[0].events ?? []).forEach((line) => (json ? tell : print)(line));
  for (const note of tableNotes(results)) (json ? tell : print)(note);
  warnings.forEach(warn);
  (json ? tell : print)(`Report: ${join(folder, PAGE_FILE)}`);
}

export function statusOf({ points }: Results, strict = false): number {
  if (points.some(isFailed)) return ExitStatus.runFailed;
  return strict && points.some(({ fidelity }) => !fidelity.ok) ? ExitStatus.flagged : ExitStatus.done;
}

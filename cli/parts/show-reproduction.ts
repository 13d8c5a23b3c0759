import { join } from 'node:path';
import { countOf } from '../../common/numbers.ts';
import { claimsTable, tallyOf } from '../../experiments/papers/claims/table.ts';
import type { Reproduction } from '../../experiments/papers/reproduction.ts';
import { papers } from '../../experiments/papers/registry.ts';
import { notesOn } from '../../experiments/papers/report.ts';
import { PAGE_FILE } from '../../reports/folder/out-folder.ts';
import { pointsTable } from '../../reports/tables/summary.ts';
import { terminalTable } from '../../reports/tables/terminal.ts';
import { print, tell, warn } from './output.ts';

/** The page has them all. */
const MOST_WARNINGS_SHOWN = 12;

/** The end of a command that has written a reproduction's report: its claims. */
export function showReproduction(
  reproduction: Reproduction,
  folder: string,
  warnings: string[],
  json = false,
): void {
  const { paper, claims, parts } = reproduction;
  const say = json ? tell : print;
  warnings.slice(0, MOST_WARNINGS_SHOWN).forEach(warn);
  if (warnings.length > MOST_WARNINGS_SHOWN)
    warn(`The page has ${countOf(warnings.length - MOST_WARNINGS_SHOWN, 'more warning')}.`);
  say(papers[paper].title);
  if (claims.some(({ verdict }) => verdict !== 'not run'))
    say(terminalTable(claimsTable(claims, { hasReasons: false })));
  else {
    for (const [name, results] of Object.entries(parts))
      if (results.points.length > 0) say(`${name}\n${terminalTable(pointsTable(results))}`);
    say("No claim rests on these points alone. A variant's part needs the part that it varies.");
  }
  for (const { claim, reason } of claims) if (reason) say(`Missed: ${claim}. ${reason}`);
  say([tallyOf(claims), ...notesOn(reproduction)].join(' '));
  say(`Report: ${join(folder, PAGE_FILE)}`);
}

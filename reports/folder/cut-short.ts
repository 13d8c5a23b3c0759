import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DiskFullError } from '../../common/errors.ts';
import { countOf } from '../../common/numbers.ts';
import { RESULTS_FILE } from './out-folder.ts';
import { type Files, rescue } from './write.ts';

// What becomes of a run that a full disk has stopped.

/** It tells such a folder from one in which a run is still going on, or which the user means to keep as it is. */
const MARK_FILE = '.disk-was-full';

/** Whether the same command should go on in the folder, as if it had --resume. */
export function wasCutShort(folder: string): boolean {
  return existsSync(join(folder, MARK_FILE));
}

/** Marks the folder if a full disk has ended its run. */
export function markIfCutShort(folder: string, error: unknown, force = false): void {
  // With --force the same command works as it is, and the folder may still be an earlier run's.
  if (!(error instanceof DiskFullError) || force) return;
  // Nothing is in the way of the next command.
  if (!existsSync(folder) || readdirSync(folder).length === 0) return;
  try {
    writeFileSync(
      join(folder, MARK_FILE),
      'A full disk stopped the run in this folder. Give the same command again.\n',
    );
  } catch {
    // Its name is enough, and that nearly always fits. If not, the user still has --resume, which the error names.
  }
}

export function unmark(folder: string): void {
  if (wasCutShort(folder)) rmSync(join(folder, MARK_FILE));
}

/** Results that did not fit. */
export interface Unsaved {
  points: number;
  json: string;
  /** What goes with them if there is room, by paths within a folder. */
  others?: Files;
}

/** Rescues the points that did not fit. Gives the error, with where the points are and how to go on from them. */
export function withPointsKept(
  { message }: DiskFullError,
  folder: string,
  saved: number,
  unsaved?: Unsaved,
): DiskFullError {
  const holds = (path: string, count: number): string =>
    `${path} has ${countOf(count, 'finished point')}. To go on from there, use --resume --out ${path}`;
  const lines = saved > 0 ? [message, holds(folder, saved)] : [message];
  if (unsaved && unsaved.points > saved) {
    const { points, json, others = [] } = unsaved;
    const results: Files = new Map([[RESULTS_FILE, json]]);
    const elsewhere = rescue(new Map([...others, ...results])) ?? rescue(results);
    lines.push(
      elsewhere
        ? holds(elsewhere, points)
        : `There was no room for ${countOf(points - saved, 'finished point')}, which must run again.`,
    );
  }
  return new DiskFullError(lines.join('\n'));
}

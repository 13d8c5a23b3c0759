import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { fileProblem, RunError } from '../../common/errors.ts';
import type { Results, Saved } from '../results.ts';
import { folderOf, makeOutFolder, RECORDS_DIR } from './out-folder.ts';

// The files of `records: true`. Unlike figures, they cannot be made again from results.json.

/** Their paths within the folder. One that leads anywhere else is left out, as results.json may have been edited. */
export function recordsOf({ points }: Pick<Results, 'points'>): string[] {
  const isOurs = new RegExp(`^${RECORDS_DIR}/[^/\\\\]+\\.csv\\.gz$`);
  return points.flatMap(({ records }) => records ?? []).filter((path) => isOurs.test(path));
}

/** Brings each point's file from the folder of a part that has that point. */
export function copyRecords(parts: Saved[], into: string): void {
  const sources = new Map<string, string[]>();
  for (const { path, results } of parts)
    for (const name of recordsOf(results))
      sources.set(name, [...(sources.get(name) ?? []), join(folderOf(path), name)]);
  for (const [name, candidates] of sources) {
    const [target, found] = [join(into, name), candidates.filter(fs.existsSync)];
    if (fs.existsSync(target) && found.some((path) => fs.realpathSync(path) === fs.realpathSync(target)))
      continue;
    replace(target, found[0]);
  }
}

/** Brings in the files that the library has left in a temporary folder. Gives results that name them as a folder's own. */
export function withRecordsIn(folder: string, results: Results): Results {
  const points = results.points.map((point) => {
    if (point.records === undefined || !isAbsolute(point.records)) return point;
    const records = `${RECORDS_DIR}/${basename(point.records)}`;
    replace(join(folder, records), [point.records].find(fs.existsSync));
    return { ...point, records };
  });
  return { ...results, points };
}

function replace(target: string, source: string | undefined): void {
  try {
    // What has that name already is another run's.
    fs.rmSync(target, { force: true });
    if (source === undefined) return;
    makeOutFolder(dirname(target));
    fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
  } catch (error) {
    throw new RunError(`Cannot write ${target}: ${fileProblem(error)}.`);
  }
}

/** Warnings of the files that the results name and the folder lacks. */
export function missingRecords(results: Results, folder: string): string[] {
  const [first, ...others] = recordsOf(results).filter((name) => !fs.existsSync(join(folder, name)));
  if (first === undefined) return [];
  const more = others.length > 0 ? `, and ${others.length} more` : '';
  return [`Records that results.json names are missing: ${join(folder, first)}${more}.`];
}

import * as fs from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import type { Results, Saved } from '../results.ts';
import { folderOf, RECORDS_DIR } from './out-folder.ts';
import type { Files } from './write.ts';

// The files of `records: true`. Unlike figures, they cannot be made again from results.json.

/** By its path within a report's folder, the file to copy there. Undefined if that is lost. */
export type RecordSources = Map<string, string | undefined>;

/** Their paths within the folder. One that leads anywhere else is left out, as results.json may have been edited. */
export function recordsOf({ points }: Pick<Results, 'points'>): string[] {
  const isOurs = new RegExp(`^${RECORDS_DIR}/[^/\\\\]+\\.csv\\.gz$`);
  return points.flatMap(({ records }) => records ?? []).filter((path) => isOurs.test(path));
}

/** Each point's file comes from the folder of a part that has that point, unless the folder `into` has that very file. */
export function recordSourcesIn(parts: Saved[], into?: string): RecordSources {
  const candidates = new Map<string, string[]>();
  for (const { path, results } of parts)
    for (const name of recordsOf(results))
      candidates.set(name, [...(candidates.get(name) ?? []), join(folderOf(path), name)]);
  const sources: RecordSources = new Map();
  for (const [name, paths] of candidates) {
    const found = paths.filter(fs.existsSync);
    const isInPlace = into !== undefined && found.some((path) => isSameFile(path, join(into, name)));
    if (!isInPlace) sources.set(name, found[0]);
  }
  return sources;
}

function isSameFile(path: string, other: string): boolean {
  return fs.existsSync(other) && fs.realpathSync(path) === fs.realpathSync(other);
}

/** For the files that the library has left in a temporary folder. Gives results that name them as a folder's own. */
export function withOwnRecords(results: Results): [Results, RecordSources] {
  const sources: RecordSources = new Map();
  const points = results.points.map((point) => {
    if (point.records === undefined || !isAbsolute(point.records)) return point;
    const records = `${RECORDS_DIR}/${basename(point.records)}`;
    sources.set(records, [point.records].find(fs.existsSync));
    return { ...point, records };
  });
  return [{ ...results, points }, sources];
}

export function copiesOf(sources: RecordSources): Files {
  return new Map([...sources].flatMap(([name, copyOf]) => (copyOf ? [[name, { copyOf }] as const] : [])));
}

/** Warnings of the files that the results name, and that the folder will lack even with those from `sources`. */
export function missingRecords(results: Results, folder: string, sources: RecordSources): string[] {
  const [first, ...others] = recordsOf(results).filter((name) =>
    sources.has(name) ? sources.get(name) === undefined : !fs.existsSync(join(folder, name)),
  );
  if (first === undefined) return [];
  const more = others.length > 0 ? `, and ${others.length} more` : '';
  return [`Records that results.json names are missing: ${join(folder, first)}${more}.`];
}

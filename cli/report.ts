import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ExitStatus, InputError } from '../common/errors.ts';
import { papers } from '../papers/registry.ts';
import { clearReproduction, reproductionIn } from '../papers/report.ts';
import { newFolderName, ReportFolder, RESULTS_FILE } from '../reports/folder.ts';
import { mergeResults } from '../reports/merge.ts';
import { readResults, readSaved } from '../reports/read.ts';
import { allWarnings } from '../reports/summary.ts';
import { showResults } from './conclude.ts';
import { printJson } from './output.ts';
import { conclude } from './reproduce.ts';

export interface ReportFlags {
  out?: string;
  force?: boolean;
  json?: boolean;
}

/** `batonnet report`: draws saved results again, and merges the parts of a sweep. */
export async function report(paths: string[], { out, force = false, json }: ReportFlags): Promise<number> {
  const redrawn = paths.length === 1 && (await redrawPapers(paths[0], out, force, json));
  if (redrawn) return ExitStatus.done;
  const parts = paths.map((path) => ({ path, results: readResults(path) }));
  const results = mergeResults(parts);
  const isInPlace = out === undefined && paths.length === 1 && statSync(paths[0]).isDirectory();
  if (!isInPlace) delete results.shard;
  if (results.points.length === 0)
    throw new InputError('No point has finished, so there is nothing to report.');

  if (out !== undefined && !force) ReportFolder.checkFree(out);
  const path = isInPlace ? paths[0] : out;
  const folder =
    path === undefined
      ? ReportFolder.createNew(results)
      : ReportFolder.open(path, results, force || isInPlace);
  const reportWarnings = await folder.writeReport(results);
  showResults(results, folder.path, [...allWarnings(results), ...reportWarnings], json);
  if (json) printJson(results);
  return ExitStatus.done;
}

/** False if the path is not what `reproduce` wrote, for one paper or for all. */
async function redrawPapers(
  path: string,
  out: string | undefined,
  force: boolean,
  json = false,
): Promise<boolean> {
  const has = (...names: string[]): boolean => existsSync(join(path, ...names, RESULTS_FILE));
  const inner = has() ? [] : Object.keys(papers).filter((name) => has(name));
  const found = [];
  for (const name of inner.length > 0 ? inner : ['']) {
    const { data, file } = readSaved(join(path, name));
    const reproduction = reproductionIn(data, file);
    if (reproduction === undefined) return false;
    const folder = join(
      out ?? (statSync(path).isDirectory() ? path : newFolderName(reproduction.paper)),
      name,
    );
    if (out !== undefined && !force) ReportFolder.checkFree(folder);
    if (out !== undefined && force) clearReproduction(folder);
    await conclude(reproduction, folder, json);
    found.push(reproduction);
  }
  if (json) printJson(inner.length > 0 ? { papers: found } : found[0]);
  return true;
}

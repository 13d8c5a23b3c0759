import { statSync } from 'node:fs';
import { ExitStatus, InputError } from '../common/errors.ts';
import { ReportFolder } from '../reports/folder.ts';
import { mergeResults } from '../reports/merge.ts';
import { readResults } from '../reports/read.ts';
import { allWarnings } from '../reports/summary.ts';
import { showResults } from './conclude.ts';
import { printJson } from './output.ts';

export interface ReportFlags {
  out?: string;
  force?: boolean;
  json?: boolean;
}

/** `batonnet report`: draws saved results again, and merges the parts of a sweep. */
export async function report(paths: string[], { out, force = false, json }: ReportFlags): Promise<number> {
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

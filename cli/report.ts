import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ExitStatus, InputError } from '../common/errors.ts';
import type { Reproduction } from '../experiments/papers/reproduction.ts';
import { papers } from '../experiments/papers/registry.ts';
import {
  clearReproduction,
  drawReproduction,
  filesOfSaved,
  OWN_NAMES,
} from '../experiments/papers/report.ts';
import { reproductionIn } from '../experiments/papers/read.ts';
import { ReportFolder } from '../reports/folder/folder.ts';
import { recordSourcesIn } from '../reports/folder/records.ts';
import { filesIn, writeTogether } from '../reports/folder/write.ts';
import { mergeFinished } from '../reports/merge.ts';
import type { Saved } from '../reports/results.ts';
import { hasResults, makeOutFolder, newFolderName, refuseIfTaken } from '../reports/folder/out-folder.ts';
import { readResults, readSaved, runIn } from '../reports/read.ts';
import { allWarnings } from '../reports/tables/summary.ts';
import { showResults } from './parts/conclude.ts';
import type { OutputFlags } from './parts/options.ts';
import { printJson } from './parts/output.ts';
import { showReproduction } from './parts/show-reproduction.ts';

/** `batonnet report`: draws saved results again, and merges the parts of a sweep. */
export async function report(paths: string[], flags: OutputFlags): Promise<number> {
  if (paths.length > 1)
    return drawRun(
      paths.map((path) => ({ path, results: readResults(path) })),
      flags,
    );
  const [path] = paths;
  const all = papersUnder(path);
  if (all.length > 0) {
    await drawPapers(
      all.map((one) => [one, join(flags.out ?? path, one.paper)]),
      flags,
    );
    if (flags.json) printJson({ papers: all });
    return ExitStatus.done;
  }
  const { data, file } = readSaved(path);
  const one = reproductionIn(data, file);
  if (one === undefined) return drawRun([{ path, results: runIn(data, file) }], flags);
  const folder = flags.out ?? (statSync(path).isDirectory() ? path : newFolderName(one.paper));
  await drawPapers([[one, folder]], flags);
  if (flags.json) printJson(one);
  return ExitStatus.done;
}

async function drawRun(parts: Saved[], { out, force = false, json }: OutputFlags): Promise<number> {
  const results = mergeFinished(parts);
  const isInPlace = out === undefined && parts.length === 1 && statSync(parts[0].path).isDirectory();
  if (!isInPlace) delete results.shard;
  if (results.points.length === 0)
    throw new InputError('No point has finished, so there is nothing to report.');

  if (out !== undefined && !force) ReportFolder.checkFree(out, results.points);
  const folder = isInPlace
    ? ReportFolder.reopen(parts[0].path, filesOfSaved)
    : out === undefined
      ? ReportFolder.createNew(results)
      : ReportFolder.open(out, results, force, filesOfSaved);
  const reportWarnings = await folder
    .writeReport(results, recordSourcesIn(parts, folder.path))
    .catch((error) => folder.fail(error));
  showResults(results, folder.path, [...allWarnings(results), ...reportWarnings], json);
  if (json) printJson(results);
  return ExitStatus.done;
}

/** What `reproduce all` has written there. */
function papersUnder(path: string): Reproduction[] {
  if (hasResults(path)) return [];
  return Object.keys(papers)
    .filter((name) => hasResults(join(path, name)))
    .flatMap((name) => {
      const { data, file } = readSaved(join(path, name));
      const found = reproductionIn(data, file);
      if (found?.paper === name) return found;
      throw new InputError(`${file} is not from "reproduce ${name}". Give each folder by itself.`);
    });
}

/** All are written or none, so that after a failure the same command finds nothing in its way. */
async function drawPapers(
  all: [Reproduction, folder: string][],
  { out, force, json }: OutputFlags,
): Promise<void> {
  if (out !== undefined && !force) for (const [, folder] of all) refuseIfTaken(folder, OWN_NAMES);
  const drawn = [];
  for (const [one, folder] of all) {
    makeOutFolder(folder);
    drawn.push({ one, folder, ...(await drawReproduction(one)) });
  }
  writeTogether(new Map(drawn.flatMap(({ folder, files }) => [...filesIn(folder, files)])), () =>
    all.forEach(([, folder]) => clearReproduction(folder)),
  );
  for (const { one, folder, warnings } of drawn) showReproduction(one, folder, warnings, json);
}

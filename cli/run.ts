import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { onInterrupt } from '../common/cleanup.ts';
import { InputError } from '../common/errors.ts';
import { countOf, formatNumber, formatPercent } from '../common/numbers.ts';
import { runExperiment } from '../experiments/experiment.ts';
import { RunView } from '../reports/live/views.ts';
import { filesOfSaved } from '../experiments/papers/report.ts';
import { markIfCutShort, wasCutShort } from '../reports/folder/cut-short.ts';
import { ReportFolder } from '../reports/folder/folder.ts';
import { aboutPoint, pointLabel } from '../reports/labels.ts';
import {
  CAPTURES_DIR,
  DEFAULT_PARENT,
  hasResults,
  RECORDS_DIR,
  RESULTS_FILE,
} from '../reports/folder/out-folder.ts';
import { readResults } from '../reports/read.ts';
import { missingPoints, type Results, type Saved, type Shard } from '../reports/results.ts';
import { allWarnings } from '../reports/tables/summary.ts';
import { showResults, statusOf, tellFailure } from './parts/conclude.ts';
import { type LiveFlags, startLive } from './parts/live.ts';
import { jobsOf, loadWithFlags, type TopologyFlags, type OutputFlags } from './parts/options.ts';
import { printJson, tell, warn } from './parts/output.ts';
import { Progress } from './parts/progress.ts';
import { storedShardOf, withStoredFlags } from './parts/stored-flags.ts';

export interface RunFlags extends TopologyFlags, LiveFlags, OutputFlags {
  strict?: boolean;
  jobs?: string;
  shard?: string;
  resume?: boolean;
}

/** `batonnet run`: runs every point and writes the report. */
export async function run(file: string, given: RunFlags): Promise<number> {
  const experiment = loadWithFlags(file, given);
  const flags = withStoredFlags(file, experiment, given);
  const { force = false, json } = flags;
  const shard = flags.shard === undefined ? storedShardOf(file) : parseShard(flags.shard);
  const jobs = jobsOf(flags);
  if ((jobs ?? 1) > 1 && (flags.live || flags.livePort !== undefined))
    throw new InputError('The live view shows one point at a time. Leave out --jobs, or the live view.');
  let { out } = flags;
  const isRetry = !force && out !== undefined && wasCutShort(out);
  const resume = flags.resume || isRetry;
  let earlier: Saved | undefined;
  if (out !== undefined && !force && !resume) ReportFolder.checkFree(out, experiment.points);

  const live = await startLive(experiment.name, flags);
  const view = new RunView();
  if (live && experiment.points.every(({ topology }) => topology.engine !== 'emulate'))
    warn('The live view will show only progress, because no point is emulated.');
  const progress = new Progress();
  let total = 0;
  let started: { folder: ReportFolder; results: Results } | undefined;
  let ending: Promise<void> | undefined;
  // However the run ends, the points that have finished by then get their report, and no others.
  const end = (): Promise<void> => {
    progress.hide();
    return (ending ??= started
      ? conclude(started.folder, { ...started.results, points: [...started.results.points] }, json)
      : Promise.resolve());
  };
  const fail = (error: unknown): never => {
    if (started === undefined) throw error;
    try {
      return started.folder.fail(error);
    } finally {
      markIfCutShort(started.folder.path, error, force);
    }
  };
  onInterrupt(() => {
    const ended = end().catch(fail).catch(tellFailure);
    if (started?.results.points.length === 0) tell('No point finished, so there is no report.');
    return ended;
  });

  const results = await runExperiment(experiment, {
    runtime: flags.runtime,
    jobs,
    shard,
    resume(planned) {
      earlier = resume ? earlierRunOf(planned, out, shard) : undefined;
      if (resume && !isRetry && out !== undefined && earlier === undefined)
        ReportFolder.checkFree(out, experiment.points);
      out = earlier?.path ?? out;
      return earlier;
    },
    onStart(results) {
      const folder =
        out === undefined
          ? ReportFolder.createNew(results)
          : ReportFolder.open(out, results, force || earlier !== undefined, filesOfSaved);
      if (force) folder.setOldRecordsAside();
      if (earlier) folder.resumeFrom(earlier.results);
      started = { folder, results };
      total = results.points.length + missingPoints(results).length;
      results.warnings.forEach(warn);
      if (resume) tell(`${folder.path} has ${results.points.length} of ${countOf(total, 'point')}.`);
    },
    onProgress(index, share, status) {
      const done = started!.results.points.length;
      const label = pointLabel(experiment.points[index].params);
      const text = [`[${done + 1}/${total}]`, label, `(${status})`].filter(Boolean).join(' ');
      progress.show((done + share) / total, text);
      live?.show({ status: `${formatPercent((done + share) / total, 0)} ${text}` });
    },
    onGlimpse: live && ((index, update) => live.show(view.add(update, experiment.points[index].topology))),
    captureFolder: () => join(started!.folder.path, CAPTURES_DIR),
    recordsFolder: () => join(started!.folder.path, RECORDS_DIR),
    onNote: (text) => progress.say(text),
    onPoint({ params, throughput, maxRate, fidelity }, results) {
      if (ending) return;
      started!.folder.saveSoon(results);
      const outcome = `${maxRate === undefined ? '' : 'at most '}${formatNumber(maxRate ?? throughput)} req/s${fidelity.ok ? '' : ', flagged'}`;
      progress.say(`[${results.points.length}/${total}] ${aboutPoint(params, outcome)}`);
    },
  })
    .finally(end)
    .catch(fail)
    .finally(() =>
      live?.close(`The run has ended.${started ? ` Its results are in ${started.folder.path}.` : ''}`),
    );

  if (json) printJson(results);
  return statusOf(results, flags.strict);
}

async function conclude(folder: ReportFolder, results: Results, json?: boolean): Promise<void> {
  if (results.points.length === 0) {
    if (missingPoints(results).length > 0) return folder.abandon();
    return tell(`The sweep has only ${countOf(results.plannedPoints, 'point')}, so this shard has none.`);
  }
  const reportWarnings = await folder.writeReport(results);
  const notYetShown = allWarnings(results).filter((text) => !results.warnings.includes(text));
  showResults(results, folder.path, [...notYetShown, ...reportWarnings], json);
}

function parseShard(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (index === undefined)
    throw new InputError(`--shard ${text} is not a shard. Write, say, 2/3 for the second of three.`);
  return { index: Number(index), count: Number(count) };
}

/** What `--out` holds, or else the latest unfinished run of this experiment in the usual place. */
function earlierRunOf(
  { sweep }: Results,
  out: string | undefined,
  shard: Shard | undefined,
): Saved | undefined {
  if (out !== undefined) return hasResults(out) ? { path: out, results: readResults(out) } : undefined;
  const savedMs = (path: string): number => statSync(join(path, RESULTS_FILE)).mtimeMs;
  const folders = existsSync(DEFAULT_PARENT)
    ? readdirSync(DEFAULT_PARENT).map((name) => join(DEFAULT_PARENT, name))
    : [];
  for (const path of folders.filter(hasResults).sort((a, b) => savedMs(b) - savedMs(a))) {
    try {
      const results = readResults(path);
      const isSame =
        results.sweep.hash === sweep.hash && JSON.stringify(results.shard) === JSON.stringify(shard);
      if (isSame && (missingPoints(results).length > 0 || wasCutShort(path))) return { path, results };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(error.message);
    }
  }
  throw new InputError(
    `${DEFAULT_PARENT}/ holds no unfinished run of this experiment. Give the same file and flags as before, or its folder with --out.`,
  );
}

import { join, resolve } from 'node:path';
import { onInterrupt } from '../../common/cleanup.ts';
import { ExitStatus, InputError, RunError } from '../../common/errors.ts';
import { countOf } from '../../common/numbers.ts';
import { PROJECT_DIR } from '../../emulator/machine/project.ts';
import { runtimeOf } from '../../emulator/runtimes/registry.ts';
import { quoted } from '../../emulator/runtimes/script.ts';
import { JobLoader } from '../../experiments/jobs/job-loader.ts';
import { planResults } from '../../experiments/plan.ts';
import { requireSlurm, submit } from '../../experiments/slurm.ts';
import { ReportFolder } from '../../reports/folder/folder.ts';
import { mergeResults } from '../../reports/merge.ts';
import { hasResults, makeOutFolder, RESULTS_FILE } from '../../reports/folder/out-folder.ts';
import { readResults } from '../../reports/read.ts';
import { missingPoints } from '../../reports/results.ts';
import { allWarnings } from '../../reports/tables/summary.ts';
import { logFilesOf } from '../../topologies/topology.ts';
import { STANDARD_INPUT } from '../../traces/input/bytes.ts';
import { showResults, statusOf } from './conclude.ts';
import { jobsOf, loadWithFlags } from './options.ts';
import { printJson, tell, warn } from './output.ts';
import { withStoredFlags } from './stored-flags.ts';
import type { RunFlags } from '../run.ts';

const MOST_DEFAULT_SHARDS = 100;
const SHARDS_DIR = 'shards';

export interface SlurmFlags extends RunFlags {
  shards?: string;
}

/** `batonnet run --slurm`: one job array for the shards, and one job after it that merges them. */
export async function runOnSlurm(file: string, given: SlurmFlags): Promise<number> {
  const experiment = loadWithFlags(file, given);
  const flags = withStoredFlags(file, experiment, given);
  const { out, resume = false, set = [], engine, runtime, json } = flags;
  const { length } = experiment.points;
  const count = Math.min(length, Number(flags.shards ?? MOST_DEFAULT_SHARDS));
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`--shards ${flags.shards} is not a count. Write, say, 8.`);
  if (resume && out === undefined)
    throw new InputError('With --slurm, --resume needs --out to say which run.');
  if (experiment.points.flatMap(({ topology }) => logFilesOf(topology.workload)).includes(STANDARD_INPUT))
    throw new InputError("Slurm's jobs cannot read this standard input. Save the log, and give its path.");
  runtimeOf(flags);
  const jobs = jobsOf(flags);
  requireSlurm();

  const planned = await planResults(experiment, new JobLoader());
  planned.warnings.forEach(warn);
  // This refuses the folder of another experiment.
  if (resume && hasResults(out!))
    mergeResults([
      { path: 'this run', results: planned },
      { path: out!, results: readResults(out!) },
    ]);
  else if (out !== undefined) ReportFolder.checkFree(out, experiment.points);
  const folder =
    out === undefined ? ReportFolder.createNew(planned) : ReportFolder.open(out, planned, resume);
  const { path } = folder;
  const shards = resolve(path, SHARDS_DIR);
  try {
    makeOutFolder(shards);
  } catch (error) {
    folder.fail(error);
  }

  const batonnet = (...args: string[]): string =>
    [process.execPath, join(PROJECT_DIR, 'bin/batonnet'), ...args].map(quoted).join(' ');
  const passedOn = [
    ...set.flatMap((setting) => ['--set', setting]),
    ...(engine ? ['--engine', engine] : []),
    ...(runtime ? ['--runtime', runtime] : []),
    ...(jobs ? ['--jobs', String(jobs)] : []),
  ];
  const array = await submit({
    name: experiment.name,
    tasks: count,
    // Another job on the node would disturb an emulated point.
    isExclusive: experiment.points.some(({ topology }) => topology.engine === 'emulate'),
    logFolder: shards,
    command: `${batonnet('run', file, '--resume', ...passedOn)} --shard "$SLURM_ARRAY_TASK_ID/${count}" --out ${quoted(shards)}/"$SLURM_ARRAY_TASK_ID"`,
  });
  tell(`Slurm job ${array} has ${countOf(count, 'shard')}. Their logs are in ${shards}.`);
  onInterrupt(async () => tell(`The jobs go on, and will write ${path}. To stop them: scancel ${array}`));

  // The folder's own results come first, so that shards of a file that was edited meanwhile are refused.
  const merge = `${batonnet('report', '--force', '--out', resolve(path), resolve(path))} ${quoted(shards)}/*/${RESULTS_FILE}`;
  await submit(
    { name: `${experiment.name}-merge`, after: array, logFolder: shards, command: merge },
    { waits: true },
  );

  const results = readResults(path);
  if (results.points.length === 0)
    throw new RunError(`The jobs gave no results. Their logs are in ${shards}.`);
  showResults(
    results,
    path,
    allWarnings(results).filter((text) => !planned.warnings.includes(text)),
    json,
  );
  if (json) printJson(results);
  if (missingPoints(results).length === 0) return statusOf(results, flags.strict);
  tell(`See the logs in ${shards}. To try those points again, add: --resume --out ${path}`);
  return ExitStatus.runFailed;
}

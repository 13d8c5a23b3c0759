import { join } from 'node:path';
import { onInterrupt } from '../common/cleanup.ts';
import { ExitStatus } from '../common/errors.ts';
import { formatNumber } from '../common/numbers.ts';
import { runExperiment } from '../experiments/experiment.ts';
import { PAGE_FILE, ReportFolder } from '../reports/folder.ts';
import { aboutPoint, pointLabel } from '../reports/labels.ts';
import { isFailed, type Results } from '../reports/results.ts';
import { allWarnings, pointsTable, sharingTable, tableNotes } from '../reports/summary.ts';
import { terminalTable } from '../reports/terminal.ts';
import { loadWithFlags, type TopologyFlags } from './options.ts';
import { print, printJson, tell, warn } from './output.ts';
import { Progress } from './progress.ts';

export interface RunFlags extends TopologyFlags {
  out?: string;
  force?: boolean;
  strict?: boolean;
}

/** `batonnet run`: runs every point and writes the report. */
export async function run(file: string, flags: RunFlags): Promise<number> {
  const { out, force = false } = flags;
  const experiment = loadWithFlags(file, flags);
  if (out !== undefined && !force) ReportFolder.checkFree(out);

  const total = experiment.points.length;
  const progress = new Progress();
  let started: { folder: ReportFolder; results: Results } | undefined;
  let ending: Promise<void> | undefined;
  // However the run ends, the points that finished get their report.
  const end = (): Promise<void> => {
    progress.hide();
    return (ending ??= started ? conclude(started.folder, started.results, flags) : Promise.resolve());
  };
  onInterrupt(() => {
    const ended = end();
    if (started?.results.points.length === 0) tell('No point finished, so there is no report.');
    return ended;
  });

  const results = await runExperiment(experiment, {
    runtime: flags.runtime,
    onStart(results) {
      const folder =
        out === undefined ? ReportFolder.createNew(results) : ReportFolder.open(out, results, force);
      started = { folder, results };
      results.warnings.forEach(warn);
    },
    onProgress(index, share, status) {
      const label = pointLabel(experiment.points[index].params);
      progress.show(
        (index + share) / total,
        [`[${index + 1}/${total}]`, label, `(${status})`].filter(Boolean).join(' '),
      );
    },
    onNote: (text) => progress.say(text),
    onPoint({ params, throughput, fidelity }, results) {
      started!.folder.saveSoon(results);
      const outcome = `${formatNumber(throughput)} req/s${fidelity.ok ? '' : ', flagged'}`;
      progress.say(`[${results.points.length}/${total}] ${aboutPoint(params, outcome)}`);
    },
  }).finally(end);

  if (flags.json) printJson(results);
  if (results.points.some(isFailed)) return ExitStatus.runFailed;
  return flags.strict && results.points.some(({ fidelity }) => !fidelity.ok)
    ? ExitStatus.flagged
    : ExitStatus.done;
}

async function conclude(folder: ReportFolder, results: Results, { json }: RunFlags): Promise<void> {
  if (results.points.length === 0) return folder.abandon();
  const reportWarnings = await folder.writeReport(results);
  if (!json)
    for (const table of [sharingTable(results), pointsTable(results)]) if (table) print(terminalTable(table));
  for (const note of tableNotes(results)) (json ? tell : print)(note);
  const notYetShown = allWarnings(results).filter((text) => !results.warnings.includes(text));
  [...notYetShown, ...reportWarnings].forEach(warn);
  (json ? tell : print)(`Report: ${join(folder.path, PAGE_FILE)}`);
}

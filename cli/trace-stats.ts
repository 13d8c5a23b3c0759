import { ExitStatus, InputError } from '../common/errors.ts';
import { countOf, formatBytes, formatNumber, formatPercent, sum } from '../common/numbers.ts';
import { JobLoader } from '../engine/job.ts';
import { writePopularity } from '../reports/popularity.ts';
import { readLog, type TraceStats, traceStats } from '../traces/log.ts';
import { type WorkloadStats, workloadStats } from '../traces/stats.ts';
import type { RecordedWorkload } from '../traces/workload.ts';
import { presetExperiment } from './options.ts';
import { type Facts, printFacts, printJson, tell, warn } from './output.ts';

/** The terminal shows the curve at about these shares of the targets. */
const SHARES_SHOWN = [0.001, 0.01, 0.1, 0.5];

export interface StatsFlags {
  preset?: string;
  out?: string;
  force?: boolean;
  json?: boolean;
}

/** `batonnet trace stats`: what a log or a preset holds, and what would be replayed. */
export async function stats(
  file: string | undefined,
  { preset, out, force = false, json }: StatsFlags,
): Promise<number> {
  if ((file === undefined) === (preset === undefined))
    throw new InputError('Give either a log file or --preset NAME.');
  const [found, source] = file === undefined ? await ofPreset(preset!) : await ofLog(file);
  const files = out === undefined ? [] : await writePopularity(out, found, force);
  if (json) printJson(found);
  else printFacts([...source, ...workloadFacts(found)]);
  if (files.length > 0) tell(`Wrote ${files.join(', ')}.`);
  return ExitStatus.done;
}

async function ofLog(file: string): Promise<[TraceStats, Facts]> {
  const found = traceStats(await readLog(file));
  found.warnings.forEach(warn);
  const reasons = Object.entries(found.filtered).sort(([, a], [, b]) => b - a);
  const facts: Facts = [
    ['Format', found.format],
    ['Lines', formatNumber(found.lines)],
    ['  replayed', `${formatNumber(found.requests)} (GETs with status 200)`],
    ['  filtered', formatNumber(sum(Object.values(found.filtered)))],
    ...reasons.map(([reason, count]): [string, string] => [`    ${reason}`, formatNumber(count)]),
    ['  malformed', formatNumber(found.malformed)],
  ];
  return [found, facts];
}

async function ofPreset(name: string): Promise<[WorkloadStats, Facts]> {
  const { workload, description } = await new JobLoader().load(presetExperiment(name).points[0].topology);
  const found = { format: 'synthetic', description, ...workloadStats(workload as RecordedWorkload) };
  return [found, [['Workload', description]]];
}

function workloadFacts({
  targets,
  requests,
  dataSetBytes,
  transferredBytes,
  coverageBytes,
  curve,
}: WorkloadStats): Facts {
  const shown = new Set(
    SHARES_SHOWN.map((share) => curve.find((point) => point.targets >= share * targets)!),
  );
  return [
    ['Targets', formatNumber(targets)],
    ['Data set', formatBytes(dataSetBytes)],
    ['Mean reply', formatBytes(transferredBytes / requests)],
    ...Object.entries(coverageBytes).map(([percent, bytes]): [string, string] => [
      `Memory for ${percent}% of requests`,
      formatBytes(bytes),
    ]),
    ...[...shown].map(({ targets, requestShare, sizeShare }): [string, string] => [
      `Top ${countOf(targets, 'target')}`,
      `${formatPercent(requestShare)} of requests, ${formatPercent(sizeShare)} of the data set`,
    ]),
  ];
}

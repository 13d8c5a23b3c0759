import { ExitStatus, InputError } from '../common/errors.ts';
import {
  countOf,
  formatBytes,
  formatDuration,
  formatNumber,
  formatPercent,
  formatRate,
  formatSpan,
  sum,
} from '../common/numbers.ts';
import { wrapped } from '../common/text.ts';
import { JobLoader } from '../experiments/jobs/job-loader.ts';
import { type AllStats, writeStats } from '../reports/folder/stats-folder.ts';
import { replayedLinesOf } from '../traces/parsed-log.ts';
import type { DurationStats } from '../traces/durations/durations.ts';
import { type Arrivals, arrivalsOf } from '../traces/statistics/arrivals.ts';
import { localityStats, type LocalityStats } from '../traces/statistics/locality.ts';
import { FEWEST_REQUESTS, NODES, type Payoff, whereLocalityPays } from '../traces/statistics/payoff.ts';
import {
  type TraceStats,
  traceStats,
  type WorkloadStats,
  workloadStats,
} from '../traces/statistics/stats.ts';
import { listed, type RecordedWorkload } from '../traces/workload.ts';
import { type LogFlags, optionsOf, readWithFlags } from './parts/log-flags.ts';
import { presetExperiment, type OutputFlags } from './parts/options.ts';
import { type Facts, print, printFacts, printJson, tell } from './parts/output.ts';
import { sampleFacts } from './parts/sample-facts.ts';

/** The terminal shows the curve at about these shares of the targets. */
const SHARES_SHOWN = [0.001, 0.01, 0.1, 0.5];
/** It shows so many sizes of cache, each four times the one before. */
const CACHES_SHOWN = 5;
const FEWEST_STEPS = 10;

export interface StatsFlags extends LogFlags, OutputFlags {
  preset?: string;
}

/** `batonnet trace stats`: what a log or a preset holds, and what would be replayed. */
export async function stats(files: string[], flags: StatsFlags): Promise<number> {
  const { preset, out, force = false, json } = flags;
  if ((files.length === 0) === (preset === undefined))
    throw new InputError('Give either a log file, or - for standard input, or --preset NAME.');
  if (preset !== undefined && optionsOf(flags))
    throw new InputError('A preset is not read from a log. Leave out the flags that say how to read one.');
  const [found, source] = preset === undefined ? await ofLog(files, flags) : await ofPreset(preset);
  const written = out === undefined ? [] : await writeStats(out, found, force);
  if (json) printJson(found);
  else {
    printFacts([...source, ...workloadFacts(found), ...localityFacts(found)]);
    print(`\n${wrapped(payoffText(found), 100).join('\n')}`);
  }
  if (written.length > 0) tell(`Wrote ${written.join(', ')}.`);
  return ExitStatus.done;
}

async function ofLog(files: string[], flags: LogFlags): Promise<[AllStats, Facts]> {
  const log = await readWithFlags(files, flags);
  const found = traceStats(log);
  const arrivals = typeof log.times === 'string' ? null : arrivalsOf(log.times);
  const facts = [...logFacts(found), ...(arrivals && found.spanSeconds ? arrivalFacts(arrivals, found) : [])];
  return [{ ...found, ...localityOf(log.workload), arrivals }, facts];
}

function arrivalFacts({ stepSeconds, requests }: Arrivals, found: TraceStats): Facts {
  const mean = `${formatRate(found.requests / found.spanSeconds!)} on average`;
  const busiest = `${formatRate(Math.max(...requests) / stepSeconds)} in the busiest ${formatSpan(1000 * stepSeconds)}`;
  // With few steps, the one that the log ends in is too large a part of them.
  return [['Arrivals', requests.length >= FEWEST_STEPS ? `${mean}, and ${busiest}` : mean]];
}

/** How a log was read, and what became of its lines. */
export function logFacts(found: TraceStats): Facts {
  const {
    format,
    columns,
    filtered,
    clients,
    sites,
    spanSeconds,
    timesProblem,
    durations,
    durationsProblem,
  } = found;
  const reasons = Object.entries(filtered).sort(([, a], [, b]) => b - a);
  const replayed = replayedLinesOf(found);
  const facts: [string, string | false | undefined][] = [
    ['Format', format],
    [
      'Columns',
      columns &&
        Object.entries(columns)
          .map((pair) => pair.join('='))
          .join(', '),
    ],
    ...(found.samples ?? []).flatMap(sampleFacts),
    ['Lines', formatNumber(found.lines)],
    [
      '  replayed',
      `${formatNumber(replayed)} (GETs with status 200${replayed < found.requests ? `, which stand for ${countOf(found.requests, 'request')}` : ''})`,
    ],
    ['  filtered', formatNumber(sum(Object.values(filtered)))],
    ...reasons.map(([reason, count]): [string, string] => [`    ${reason}`, formatNumber(count)]),
    ['  malformed', formatNumber(found.malformed)],
    [
      'Times',
      spanSeconds === null ? `cannot be used: ${timesProblem}` : `span ${formatSpan(1000 * spanSeconds)}`,
    ],
    [
      'Durations',
      durations ? durationsText(durations) : durationsProblem && `cannot be used: ${durationsProblem}`,
    ],
    ['  read from', durations?.fields.join(', ')],
    ['  missing', Boolean(durations?.missing) && formatNumber(durations!.missing)],
    ['Clients', clients !== null && formatNumber(clients)],
    ['Sites', sites > 1 && `${formatNumber(sites)}, each with targets of its own`],
  ];
  return facts.filter(([, text]) => text) as Facts;
}

function durationsText({ meanMs, medianMs, p99Ms }: DurationStats): string {
  return `mean ${formatDuration(meanMs)}, median ${formatDuration(medianMs)}, p99 ${formatDuration(p99Ms)}`;
}

async function ofPreset(name: string): Promise<[AllStats, Facts]> {
  const { workload, description } = await new JobLoader().load(presetExperiment(name).points[0].topology);
  const list = listed(workload) as RecordedWorkload;
  const found = {
    format: 'synthetic',
    description,
    ...workloadStats(list),
    ...localityOf(list),
    arrivals: null,
  };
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

function localityFacts({ askedOnceShare, reuseDistances, missRatioCurve }: LocalityStats): Facts {
  const within = (wanted: number): string =>
    formatNumber(reuseDistances.find(({ share }) => share >= wanted)!.targets);
  const shown = missRatioCurve.filter(({ bytes }) => Math.log2(bytes) % 2 === 0).slice(-CACHES_SHOWN);
  const facts: Facts = [['Asked for once', `${formatPercent(askedOnceShare)} of targets`]];
  if (reuseDistances.length > 1)
    facts.push([
      'Reuse distance',
      `under ${within(0.5)} targets for half of the repeated requests, and under ${within(0.9)} for 90%`,
    ]);
  for (const { bytes, missRatio } of new Set([...shown, missRatioCurve.at(-1)!]))
    facts.push([`Misses with ${formatBytes(bytes)}`, formatPercent(missRatio)]);
  return facts;
}

function payoffText({ localityPays }: AllStats): string {
  if (localityPays === null)
    return `With fewer than ${formatNumber(FEWEST_REQUESTS)} requests, it cannot be said whether locality pays.`;
  const { upTo, withRoom } = localityPays;
  const misses = ({ sharingRequests, sharingFiles }: Payoff): string =>
    `${formatPercent(sharingRequests)} under round-robin, and ${formatPercent(sharingFiles)} if each file has its own node`;
  const forRoom = upTo
    ? `Locality starts to pay once each node's cache is ${formatBytes(upTo.bytes)} or smaller. At that size, ${NODES} nodes miss ${misses(upTo)}. With larger caches`
    : `At no size of cache does locality spare ${NODES} nodes many misses for lack of room. So`;
  return `${forRoom} it spares little but the first read of a file on each node: with room for every file, they miss ${misses(withRoom)}.`;
}

function localityOf(workload: RecordedWorkload): LocalityStats & Pick<AllStats, 'localityPays'> {
  const stats = localityStats(workload);
  return { ...stats, localityPays: whereLocalityPays(workload, stats.missRatioCurve) };
}

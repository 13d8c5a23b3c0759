import { ratio, sum } from '../../common/numbers.ts';
import { countNumbered, runningTotals } from '../../common/typed-arrays.ts';
import { areOverlooked, type DurationStats, durationStats } from '../durations/durations.ts';
import type { LineCounts, Log } from '../parsed-log.ts';
import { spanMsOf } from '../time/times.ts';
import { type RecordedWorkload, requestCounts } from '../workload.ts';

const CURVE_POINTS = 200;

export interface WorkloadStats {
  requests: number;
  targets: number;
  dataSetBytes: number;
  /** The bytes of all replies together. */
  transferredBytes: number;
  /** The memory that covers 97, 98 and 99% of requests. */
  coverageBytes: Record<'97' | '98' | '99', number>;
  /** Figures 5 and 6 of the LARD paper. */
  curve: CurvePoint[];
}

/** What the most popular targets together get of all requests, and take of the data set. */
export interface CurvePoint {
  targets: number;
  requestShare: number;
  sizeShare: number;
}

export interface TraceStats
  extends LineCounts, WorkloadStats, Pick<Log, 'sha256' | 'warnings' | 'columns' | 'samples' | 'sites'> {
  /** How many there are. Null if the log names none. */
  clients: number | null;
  /** From the earliest request to the latest. Null if the times cannot be used, and then `timesProblem` says why. */
  spanSeconds: number | null;
  timesProblem?: string;
  /** Null if there are none to use. If the log seems to have some, `durationsProblem` says what is missing. */
  durations: DurationStats | null;
  durationsProblem?: string;
}

/** What became of a log's lines, and what its workload is like. */
export function traceStats(log: Log): TraceStats {
  const { format, sha256, lines, filtered, malformed, firstMalformedLines, warnings } = log;
  const { columns, samples, sites, clients, times, durations } = log;
  return {
    format,
    sha256,
    lines,
    filtered,
    malformed,
    firstMalformedLines,
    warnings,
    columns,
    samples,
    sites,
    clients: clients ? countNumbered(clients) : null,
    ...(typeof times === 'string'
      ? { spanSeconds: null, timesProblem: times }
      : { spanSeconds: spanMsOf(times) / 1000 }),
    durations: typeof durations === 'object' ? durationStats(durations) : null,
    ...(areOverlooked(durations) && { durationsProblem: durations }),
    ...workloadStats(log.workload),
  };
}

export function workloadStats(workload: RecordedWorkload): WorkloadStats {
  const { sizes, requests } = workload;
  const counts = requestCounts(workload);
  const requestsUpTo = runningTotals(counts);
  const bytesUpTo = runningTotals(sizes);
  const dataSetBytes = bytesUpTo.at(-1)!;
  // As in section 3.2 of the LARD paper: the size of the most popular targets that get this share of requests.
  const cover = (percent: number): number =>
    bytesUpTo[requestsUpTo.findIndex((count) => count * 100 >= percent * requests.length)];
  // Closer together at the popular end, where the curve is steep.
  const ranks = Array.from({ length: CURVE_POINTS }, (_, index) =>
    Math.ceil(sizes.length * ((index + 1) / CURVE_POINTS) ** 3),
  );
  return {
    requests: requests.length,
    targets: sizes.length,
    dataSetBytes,
    transferredBytes: sum(sizes.map((size, target) => size * counts[target])),
    coverageBytes: { 97: cover(97), 98: cover(98), 99: cover(99) },
    curve: [...new Set(ranks)].map((targets) => ({
      targets,
      requestShare: requestsUpTo[targets - 1] / requests.length,
      sizeShare: ratio(bytesUpTo[targets - 1], dataSetBytes),
    })),
  };
}

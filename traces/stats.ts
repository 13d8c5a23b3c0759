import { sum } from '../common/numbers.ts';
import type { Log } from './log.ts';
import { type RecordedWorkload, requestCounts } from './workload.ts';

export interface TraceStats extends Omit<Log, 'workload'> {
  requests: number;
  targets: number;
  dataSetBytes: number;
  /** The bytes of all replies together. */
  transferredBytes: number;
  /** The memory that covers 97, 98 and 99% of requests. */
  coverageBytes: Record<'97' | '98' | '99', number>;
}

export function traceStats({ workload, ...log }: Log): TraceStats {
  const { sizes, requests } = workload;
  const counts = requestCounts(workload);
  const cover = (percent: number): number => memoryToCover(percent, workload, counts);
  return {
    ...log,
    requests: requests.length,
    targets: sizes.length,
    dataSetBytes: sum(sizes),
    transferredBytes: sum(sizes.map((size, target) => size * counts[target])),
    coverageBytes: { 97: cover(97), 98: cover(98), 99: cover(99) },
  };
}

/** The size of the most popular targets that together get this share of requests (LARD paper, section 3.2). */
function memoryToCover(percent: number, { sizes, requests }: RecordedWorkload, counts: Uint32Array): number {
  let bytes = 0;
  for (let target = 0, covered = 0; covered * 100 < percent * requests.length; target++) {
    covered += counts[target];
    bytes += sizes[target];
  }
  return bytes;
}

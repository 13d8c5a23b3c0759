import { sum } from '../common/numbers.ts';
import type { Durations, DurationsProblem } from './durations/durations.ts';
import type { Times, TimesProblem } from './time/times.ts';
import type { RecordedWorkload } from './workload.ts';

/** Every line is replayed, filtered or malformed. */
export interface LineCounts {
  format: string;
  lines: number;
  /** Lines that were understood but are not replayed, by reason. */
  filtered: Record<string, number>;
  malformed: number;
  /** Of the first file that has any. */
  firstMalformedLines: number[];
}

/** As many as there are requests, unless a line can stand for several. */
export function replayedLinesOf({ lines, filtered, malformed }: LineCounts): number {
  return lines - sum(Object.values(filtered)) - malformed;
}

/** A line of a log, and the request that was read from it. */
export interface SampleRow {
  place: string;
  /** Its start. Empty for a binary record. */
  line: string;
  /** By role. */
  values: Record<string, string>;
  /** In a format that names its fields: the column of each role, and those that have none. */
  columns?: Record<string, string>;
  unusedColumns?: string[];
}

export interface Log extends LineCounts {
  /** What messages call it. */
  name: string;
  /** Of its uncompressed bytes. For several files, of their own hashes, sorted. */
  sha256: string;
  warnings: string[];
  /** The column that each role was read from, in a format that names them. */
  columns?: Record<string, string>;
  /** One for each of the first few formats or choices of columns. A converted trace has none. */
  samples?: SampleRow[];
  /** How many virtual hosts it names. */
  sites: number;
  /** The GETs with status 200. A target's size is the largest that was logged for it. It has prefixes and URLs if they were asked for. */
  workload: RecordedWorkload;
  /** How many targets have the default size, for want of their own. */
  defaultSized: number;
  /** For a converted trace: how many lines of its log were malformed. */
  malformedInSource?: number;
  /** For each request, its client's number. */
  clients?: Uint32Array;
  times: Times | TimesProblem;
  /** Present if they were asked for. */
  durations?: Durations | DurationsProblem;
}

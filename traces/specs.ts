// What workloads are made from, and how logs are read. All but these types come from the workload's keys.

export type * from './specs.generated.ts';

/** What a column of a log can hold. */
export type Role =
  | 'url'
  | 'size'
  | 'time'
  | 'client'
  | 'method'
  | 'status'
  | 'site'
  | 'query'
  | 'date'
  | 'duration'
  | 'repeats';

export type DurationUnit = 'seconds' | 'milliseconds' | 'microseconds' | 'nanoseconds';

/** What is read from a log only on demand, because it costs time and memory. */
export interface LogNeeds {
  durations?: boolean;
  prefixes?: boolean;
  urls?: boolean;
}

export type TimeFormat =
  'day-first' | 'month-first' | 'seconds' | 'milliseconds' | 'microseconds' | 'nanoseconds' | 'spreadsheet';

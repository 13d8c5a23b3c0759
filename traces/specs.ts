// What workloads are made from, and how logs are read. All but these two types come from the workload's keys.

export type * from './specs.generated.ts';

/** What a column of a log can hold. */
export type Role = 'url' | 'size' | 'time' | 'client' | 'method' | 'status' | 'site' | 'query' | 'date';

export type TimeFormat =
  'day-first' | 'month-first' | 'seconds' | 'milliseconds' | 'microseconds' | 'nanoseconds' | 'spreadsheet';

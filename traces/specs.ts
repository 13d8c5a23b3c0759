// What workloads are made from, and how logs are read. Users' compilers read this file, so it has only types.

export interface ZipfSpec {
  files: number;
  alpha: number;
  sizeBytes: number;
}

/** Artificial targets that together get a large share of all requests (LARD paper, section 4.2). */
export interface HotSpec {
  targets: number;
  share: number;
  sizeBytes: number;
}

/** What a column of a log can hold. */
export type Role = 'url' | 'size' | 'time' | 'client' | 'method' | 'status' | 'site' | 'query' | 'date';

export type TimeFormat =
  'day-first' | 'month-first' | 'seconds' | 'milliseconds' | 'microseconds' | 'nanoseconds' | 'spreadsheet';

/** How to read a log, where its content does not say. */
export interface LogOptions {
  /** A format's name, or a format string of Apache or nginx. */
  format?: string;
  /** For each role, a column's name, its number from 1, or `none`. */
  columns?: Partial<Record<Role, string | number>>;
  timeFormat?: TimeFormat;
  /** For the targets that the log gives no size. */
  defaultSizeBytes?: number;
  /** The share of a file's lines that may be malformed. */
  mostMalformed?: number;
}

/** How a log's requests form persistent connections. */
export interface GroupingSpec {
  /** A client's request begins a new connection after a pause this long, and a new batch after this long. */
  connectionGapMs: number;
  batchGapMs: number;
  mostRequests: number;
}

/** How a synthetic workload's do. */
export interface PagesSpec {
  /** Embedded in each page. */
  objects: number;
  perConnection: number;
}

// Written by "npm run generate" from topologies/keys/workload-schema.ts. Do not edit it.

export type Lognormal = {
  /** The mean CPU time. */
  meanMs: number;
  /** The standard deviation of the time's logarithm. */
  sigma: number;
};

export type Pareto = {
  /** The mean CPU time. */
  meanMs: number;
  /** Above 1. The lower it is, the heavier the tail. Up to 2, the variance is infinite. */
  alpha: number;
};

export type Bimodal = {
  /** The CPU time of a fast request. */
  fastMs: number;
  /** The CPU time of a slow request. */
  slowMs: number;
  /** The share of slow ones. */
  share: number;
};

export type ServiceSpec = {
  /** The CPU time of each request. */
  constantMs?: number;
  /** The mean of an exponential distribution. */
  exponentialMs?: number;
  /** A log-normal distribution. */
  lognormal?: Lognormal;
  /** A Pareto distribution. */
  pareto?: Pareto;
  /** Two times, of which each request has one. */
  bimodal?: Bimodal;
  isRecorded: boolean;
  /** The share of requests that have a service time. */
  share: number;
  isCacheable: boolean;
};

export type Warmup =
  | {
      requests: number;
    }
  | {
      share: number;
    };

export type GroupingSpec = {
  /** The most requests on one connection. */
  mostRequests: number;
  /** A client's request begins a new connection after a pause this long. */
  connectionGapMs: number;
  /** A request begins a new batch after a pause this long. */
  batchGapMs: number;
};

export type PagesSpec = {
  /** How many objects a page has embedded. They are asked for as one pipelined batch. */
  objects: number;
  /** How many pages each connection fetches. */
  perConnection: number;
  /** The share of pages that come with the same objects each time. The others get whatever is asked for next. */
  related?: number;
};

export type HotSpec = {
  /** The size of each file. */
  sizeBytes: number;
  /** How many hot targets there are. */
  targets: number;
  /** Their share of all requests, such as `10%`. */
  share: number;
};

export type ZipfSpec = {
  /** The size of each file. */
  sizeBytes: number;
  /** How many files there are. */
  files: number;
  /** The file of rank r is asked for in proportion to 1 / r^alpha. */
  alpha: number;
};

export type Analytic = {
  /** The hit ratio of one node by itself, such as `75%`. */
  hitRatio: number;
  /** The size of each file, such as `32KB`. */
  sizeBytes: number;
};

export type WorkloadSource =
  | {
      /** An access log or a converted trace. A list, or a name with `*` in it, merges rotated files. */
      trace: string | string[];
    }
  | {
      /** A log, as for `trace`. The workload is synthetic, with that log's statistics. */
      like: string | string[];
      copies: number;
    }
  | {
      /** With `like`, how many copies of each file there are. With `preset: wide`, the share of its full size. */
      scale?: number;
      /** A synthetic stand-in for one of the papers' logs. */
      preset: string;
    }
  | {
      /** An endless stream of requests for files of one size. */
      zipf: ZipfSpec;
    }
  | {
      /** A size and a hit ratio, for the queueing model only. */
      analytic: Analytic;
    };

export type Columns = {
  /** The URL, the request line or an object id. */
  url?: number | string;
  /** The query, if the URL lacks it. */
  query?: number | string;
  /** The reply's size in bytes. */
  size?: number | string;
  /** The reply's status. */
  status?: number | string;
  /** The request's method. */
  method?: number | string;
  /** When the request came. */
  time?: number | string;
  /** The date, if `time` has only the time of day. */
  date?: number | string;
  /** The client's address or name. */
  client?: number | string;
  /** The virtual host. */
  site?: number | string;
  /** How long the request took, for `service: recorded`. */
  duration?: number | string;
  /** How many requests a row stands for. */
  repeats?: number | string;
};

export type LogOptions = {
  /** The size of each target that the log gives none, such as `8KB`. */
  defaultSizeBytes?: number;
  mostMalformed?: number;
  /** The unit of the log's durations, where its format does not fix it. */
  durationUnit?: 'microseconds' | 'milliseconds' | 'nanoseconds' | 'seconds';
  /** The log's format, where it is not found by itself: a name, or a format string of Apache or nginx. */
  format?: string;
  /** Which column of a CSV, TSV, JSON or W3C log holds what: a name, a number from 1, or `none`. */
  columns?: Columns;
  /** How to read times that could mean two things, such as 02/03/2026. */
  timeFormat?:
    'day-first' | 'microseconds' | 'milliseconds' | 'month-first' | 'nanoseconds' | 'seconds' | 'spreadsheet';
};

export type WorkloadSpec = {
  /** `bytes` compares every byte of a reply with its file. `status` accepts any body with a status of 200 to 299. */
  check?: 'status';
  /** `numbered` asks for Batonnet's own files. `logged` sends the log's own URLs. */
  urls?: 'logged';
  /** CPU time for each request, beyond the cost of its bytes. */
  service?: ServiceSpec;
  /** Requests, or a percentage, that are not measured. */
  warmup: Warmup;
  /** `simulate` saves an emulated run the wait for its warm-up. */
  warmupEngine?: 'simulate';
  /** Measuring ends after this many requests. */
  requests?: number;
  /** Measuring ends after this much emulated time. */
  durationMs?: number;
  /** Present if requests arrive at random, answered or not. */
  requestsPerSecond?: number;
  /** Present with `rate: max`, in place of a rate. Each run of the search has one. */
  seeksMaxRate?: true;
  /** Present if they arrive at the log's own times, this many times faster. */
  recordedSpeed?: number;
  /** An attempt at a request that takes longer fails. */
  timeoutMs: number;
  /** After `duration`, how long to wait at most for the requests that were due in it. */
  drainMs?: number;
  /** How a log's requests form connections and pipelined batches. */
  grouping?: GroupingSpec;
  /** How a synthetic workload's requests form pages and connections. */
  pages?: PagesSpec;
  /** Adds targets that together get a share of all requests. */
  hot?: HotSpec;
  /** With `http/1.0`, each request has its own connection. With `http/1.1`, requests share them. */
  protocol: 'http/1.0' | 'http/1.1';
  /** Starts the workload again whenever it ends. It needs `requests` or `duration`. */
  loop?: true;
  source: WorkloadSource;
  /** How to read the log, if the file says. */
  log?: LogOptions;
};

// Written by "npm run generate" from topologies/keys/schema.ts. Do not edit it.

export type LatencyMs = {
  /** The most that the mean latency may be. */
  mean?: number;
  /** The most that the median may be. */
  p50?: number;
  /** The most that the 90th percentile may be. */
  p90?: number;
  /** The most that the 99th percentile may be. */
  p99?: number;
  /** The most that the 99.9th percentile may be. */
  p999?: number;
  /** The most that the longest latency may be. */
  max?: number;
};

export type Slo = {
  latencyMs: LatencyMs;
  /** The largest share of requests that may get no answer. */
  errors?: number;
};

export type Failures = {
  /** That a cache fails, at each request from its own clients. */
  probability: number;
  repairRequests: number;
};

export type MonitorSpec = {
  /** Whether the monitor may add the hosts' own counters to what packets show. */
  counters: boolean;
  /** A shell command that runs on this machine at each change of a server's state. */
  alert?: string;
  /** The step of the monitor's series. */
  intervalMs?: number;
  /** A client that waits so long counts as timed out. */
  timeoutMs?: number;
};

export type Capture = {
  snapBytes: number;
  /** A file ends at this size, with a warning. */
  largestBytes: number;
  /** The NICs, such as `[frontend, backend1-internal]`, or `all`. */
  nics: string[];
};

export type Link = {
  /** Absent when the rate is not limited. */
  bitsPerSecond?: number;
  /** One way. */
  delayMs: number;
  /** At most `delay`. Each delay is uniform within ± this. Packets stay in order, so on a busy link the mean delay rises. */
  jitterMs: number;
  /** The chance for each packet, independently. */
  loss: number;
  queuePackets: number;
};

export type Trunk = {
  /** The two switches, such as `[access, external]`. */
  between: [string, string];
  link: Link;
};

export type OwnHost = {
  /** Where the command runs. */
  folder: string;
  /** Up to 12 characters. It resolves inside the cluster, and works in `exec`, `shell`, `capture` and `faults`. */
  name: string;
  /** Where it is plugged in. */
  switch?: string;
  /** The external link. */
  link?: Link;
  /** Adds an internal NIC. It may be `{}`. */
  internalLink?: Link;
  /** Runs in `sh`, in the file's folder, once the cluster is up. If it fails, so does the run, with its last output. To keep its output, redirect that to a file. */
  command?: string;
};

export type Limits = {
  cores?: number;
  /** Such as `256MB`. The host has no swap. */
  memoryBytes?: number;
};

export type Origin = {
  /** The origin's link. */
  link?: Link;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: Limits;
};

export type Heartbeat = {
  /** The time between heartbeats. */
  intervalMs: number;
  /** A node that is silent for so long is missed. */
  timeoutMs: number;
  /** A client gives up on a host that is silent for so long. */
  patienceMs: number;
  /** How often the standby is sent the target map. */
  mapIntervalMs: number;
};

export type Fault = {
  /** With `slow`: how long it lasts. */
  forMs?: number;
  /** With `slow`: times the profile's speed. */
  cpuSpeed?: number;
  /** With `cut` or `restore`: only the link to this switch. */
  network?: 'external' | 'internal';
  /** With `reshape`: what the host's link becomes. */
  link?: Link;
  /** When, from the start of the measured part. */
  atMs: number;
  kind: 'add' | 'crash' | 'cut' | 'drain' | 'reshape' | 'restart' | 'restore' | 'slow' | 'stop';
  host: string;
};

export type Retries = {
  /** The most retries of one request. */
  count: number;
  /** An attempt with no answer after so long is given up. It holds for the last one too. */
  afterMs?: number;
  /** The longest pause before the first retry. It doubles with each further one, and the pause is a random share of it. */
  backoffMs: number;
  /** The most retries, as a share of recent requests. */
  budget?: number;
};

export type Clients = {
  /** Of all clients together, in a closed loop. `auto` is the admission limit. */
  connections: number;
  /** After so long with no answer, sends a second copy and takes the first answer. */
  hedgeMs?: number;
  /** Client hosts, up to 250. */
  count: number;
  /** How many ports each host connects from, TIME_WAIT included. */
  ports?: number;
  /** Where it is plugged in. */
  switch?: string;
  /** The external link. */
  link?: Link;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: Limits;
  /** Asks again after a timeout or an error. */
  retries?: Retries;
};

export type Proxy =
  | {
      name: 'command';
      command: string;
      folder: string;
    }
  | {
      name: 'haproxy';
      balance: string;
    };

export type Frontend = {
  /** Modelled cores, with one queue for all. */
  cores?: number;
  /** Front-ends that share the clients. Each decides alone. */
  count?: number;
  /** What sends on a client's packets after handoff: `userspace` or `kernel`. It holds for back-ends that accept, too. What the kernel forwards does not count towards the accepting host's `limits.cpu`, and a warning says so. */
  forwarder?: 'kernel';
  /** Adds a second front-end. */
  standby?: true;
  /** How long a client has to send a request's head, and to close after the last reply. It holds for back-ends that accept, too. */
  headTimeoutMs: number;
  /** Present if another program does the front-end's work. */
  proxy?: Proxy;
  /** Times the profile's speed, or `unlimited`. */
  cpuSpeed: 'unlimited' | number;
  /** How many requests may wait for admission. The next gets a 503, or is refused. */
  queue: number;
  /** The internal link. Relayed replies take it, and replies to clients the other. */
  internalLink?: Link;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: Limits;
  /** The external link. */
  link?: Link;
};

export type Decider = {
  /** Modelled cores, with one queue for all. */
  cores?: number;
  /** Times the profile's speed, or `unlimited`. */
  cpuSpeed: 'unlimited' | number;
  /** How many requests may wait for admission. The next gets a 503, or is refused. */
  queue: number;
  /** The internal link. Relayed replies take it, and replies to clients the other. */
  internalLink?: Link;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: Limits;
};

export type Disk = {
  /** The most reads a second, in steps of 10. */
  iops?: number;
  bytesPerSecond?: number;
};

export type ReplacementModule = {
  path: string;
  options: { [x: string]: unknown };
};

export type Own = {
  /** A shell command that starts your own server on `$PORT`. */
  command?: string;
  /** The same from a Docker image, with `--runtime docker`. */
  image?: string;
  folder: string;
};

export type Neighbour = {
  /** Its share of each core while it is there. */
  takes: number;
  /** The mean length of a visit. */
  staysMs: number;
  /** The mean time between visits. */
  awayMs: number;
};

export type Processes = {
  /** Apache's StartServers. */
  start: number;
  /** Apache's MinSpareServers. */
  minSpare: number;
  /** Apache's MaxSpareServers. */
  maxSpare: number;
  /** Apache's MaxRequestWorkers. */
  max: number;
};

export type BackendGroup = {
  /** `modelled`, or `real`: Linux's page cache, on a throttled block device. */
  storage?: 'real';
  /** With `storage: real`, what throttles the device. */
  disk?: Disk;
  /** Files are striped over them by popularity. */
  disks: number;
  /** How many reads a disk serves at once. */
  diskDepth?: number;
  /** How the cores take work: `fifo` (first come, first served) or `shared` (processor sharing). */
  scheduling?: 'shared';
  /** Modelled cores, with one queue for all. */
  cores?: number;
  /** Each node's memory cache. */
  cacheBytes: number;
  /** Larger files are never cached. */
  largestCachedBytes: number;
  replacementModule?: ReplacementModule;
  /** What is evicted: `gds`, `lru`, `fifo`, `clock`, `lfu`, `gdsf`, `sieve` or `s3-fifo`. */
  replacement: string;
  own?: Own;
  /** Times the profile's speed, or `unlimited`. */
  cpuSpeed: 'unlimited' | number;
  /** A noisy neighbour that comes and goes. */
  neighbour?: Neighbour;
  /** Servers: `apache`, `nginx` or `builtin`. */
  server: 'apache' | 'builtin' | 'nginx' | 'own';
  /** Back-end hosts. */
  count: number;
  /** From 0.01 to 100. Its share of the targets, for the policies that take weights. */
  weight: number;
  /** Pools the caches in global memory. Simulator only. */
  gms: boolean;
  /** The external link. */
  link?: Link;
  /** The internal link. Relayed replies take it, and replies to clients the other. */
  internalLink?: Link;
  /** A folder to serve as well, under its files' own names. */
  docroot?: string;
  /** Apache or nginx logs to `/run/batonnet/HOST/access.log`, for `exec`. */
  accessLog?: boolean;
  /** With `ring-dns`, a cache's clients prefer the caches of its region. */
  region?: string;
  /** Runs prefork Apache, with these limits. */
  processes?: Processes;
  /** With this many TCP sockets, TIME_WAIT included, the host drops new connections. */
  sockets?: number;
  /** With this many waiting, the host drops new connections. */
  backlog?: number;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: Limits;
};

export type Module = {
  path: string;
  options: { [x: string]: unknown };
};

export type Options = {
  /** The load below which a node probably has idle resources. */
  tLow: number;
  /** The load above which a node probably delays its requests. */
  tHigh: number;
  [name: string]: number;
};

export type PolicySpec = {
  /** The file of your own policy, in TypeScript or JavaScript. */
  module?: Module;
  /** A built-in policy. */
  name: string;
  /** Passed to your own policy as they are written. */
  options: Options;
  /** The policy's view of the loads is refreshed only this often. */
  stalenessMs: number;
  /** Where every node decides, each broadcasts its load once that has changed by this much. */
  loadStep: number;
};

export type PeerCosts = {
  /** CPU time at each end to pass a request on for relay. */
  forwardMs: number;
  /** CPU time at each end to hand a connection off. */
  handoffMs: number;
  /** CPU time at each end of a broadcast, or of a message to or from the dispatcher. */
  messageMs: number;
  /** CPU time to send a relayed reply. */
  sendMs: number;
  sendMsPerByte: number;
  /** CPU time to receive a relayed reply. */
  receiveMs: number;
  receiveMsPerByte: number;
};

export type Fast = {
  /** The time of the SAN's NIC for each message, at each end. */
  nicMs: number;
  nicMsPerByte: number;
  /** The time between two NICs on the SAN. */
  latencyMs: number;
  /** CPU time at each end to pass a request on for relay. */
  forwardMs: number;
  /** CPU time at each end to hand a connection off. */
  handoffMs: number;
  /** CPU time at each end of a broadcast, or of a message to or from the dispatcher. */
  messageMs: number;
  /** CPU time to send a relayed reply. */
  sendMs: number;
  sendMsPerByte: number;
  /** CPU time to receive a relayed reply. */
  receiveMs: number;
  receiveMsPerByte: number;
};

export type Costs = {
  transmitMsPerByte: number;
  /** A disk's wait before a file's first block. */
  diskLatencyMs: number;
  /** A disk's wait before each later block. */
  diskSeekMs: number;
  diskMsPerByte: number;
  /** Files move in blocks of this size: read, then sent. */
  blockBytes: number;
  /** A front-end's CPU time to accept a connection and pass it on. */
  frontendConnectionMs: number;
  /** CPU time to forward an ACK for two segments. */
  forwardAckMs: number;
  /** Whether a node sets up and tears down a request that was passed to it, as it would one of its own. */
  repeatsConnection: boolean;
  /** Whether the later requests of a connection are spared the costs of setting it up and tearing it down. */
  persistenceSaves: boolean;
  /** The costs of `communication: slow`. */
  slow: PeerCosts;
  /** The costs of `communication: fast`. */
  fast: Fast;
  /** Under `persistent: forward`, a back-end's CPU time for a request that another one fetches, in place of `connect` and `teardown`. `0` is a standing connection. */
  fetchMs?: number;
  /** A back-end's CPU time for a later request on a client's connection, in place of `connect` and `teardown`. */
  laterRequestMs?: number;
  /** A back-end's CPU time to accept and parse a request. */
  connectMs: number;
  /** CPU time to end a reply to a client. */
  teardownMs: number;
};

export type Hardware = {
  /** The profile that gives the other costs. `native` models nothing. */
  base: string;
  /** What each operation costs on a machine of speed 1. Absent when nothing is modelled. */
  costs?: Costs;
};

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

export type ResolvedKeys = {
  /** Writes a row for each request. */
  records?: true;
  /** Objectives for latency and errors. */
  slo?: Slo;
  /** The most requests that the back-ends may hold together: `auto` (LARD's limit), `none` or a number. */
  admission?: 'none' | number;
  /** Makes caches fail at random. `true` takes the paper's values. */
  failures?: Failures;
  /** Adds the monitor. */
  monitor?: MonitorSpec;
  /** NICs to write pcap files of. */
  capture?: Capture;
  /** Each has `between`, which names two switches, and a link's keys. */
  links?: Trunk[];
  /** Names. All are one Ethernet with `external`, to which `links` must join them, with no loop. */
  switches?: string[];
  /** Your own hosts. */
  hosts?: OwnHost[];
  /** The server that caches fetch from. */
  origin?: Origin;
  timelineStepMs?: number;
  /** How hosts find out about faults. */
  heartbeat?: Heartbeat;
  /** What is done to hosts and links, in order of time. */
  faults?: Fault[];
  /** How handoff serves a connection's later requests: `single`, `rehandoff` or `forward`. */
  persistent?: 'forward' | 'rehandoff';
  /** The hosts that make requests. */
  clients: Clients;
  /** The host that accepts and decides. */
  frontend: Frontend;
  /** The host that only decides. */
  dispatcher: Decider;
  /** The hosts that serve: one group, or a list of unlike groups. */
  backends: BackendGroup[];
  /** Names the report. */
  name: string;
  /** Real packets and real servers, or `simulate` or `model`. */
  engine: 'emulate' | 'model' | 'simulate';
  /** Who accepts and who decides: `frontend`, `distributed`, `dispatcher` or `caches`. */
  architecture: 'caches' | 'dispatcher' | 'distributed' | 'frontend';
  /** A policy, or a mapping with `name` or `module`, and options. */
  policy: PolicySpec;
  /** `handoff`: the connection moves to the chosen node, which answers the client itself. `relay`: the accepting node keeps the connection, and copies each request and reply. */
  mechanism: 'handoff' | 'relay';
  /** How nodes talk. `slow`: kernel TCP, on the internal network. `fast`: rings in shared memory, as a SAN. */
  communication: 'fast' | 'slow';
  /** Modelled costs: `lard-1998`, `press-2001`, `server-2025` or `ideal`. Or `native`, which is the default with your own server. Or a mapping. */
  hardware: Hardware;
  /** Slows modelled time, from 1 to 1000 times. */
  slowdown: 'auto' | number;
  /** For generated workloads, arrival times, random policies, hashes, and the delay line's loss and jitter. */
  seed: number;
  /** Runs each point with this many seeds, from `seed` on, for means and error bars. */
  repeat: number;
  /** What the clients ask for. */
  workload?: WorkloadSpec;
};

export type FigureSpec = {
  /** Names its files. */
  name: string;
  /** What it shows. */
  y: string;
  /** The swept key that goes along the x axis. */
  x?: string;
  /** The swept keys that make the series. Any others then make a figure for each of their values. */
  series?: string[];
  /** Only the points with these sweep values. */
  where?: { [x: string]: unknown };
  /** The points with these sweep values are drawn as level lines across the x axis. */
  baseline?: { [x: string]: unknown };
  /** The x axis's scale. */
  xScale?: 'linear' | 'log';
  /** The y axis's scale. */
  yScale?: 'linear' | 'log';
  /** What to call sweep values. */
  labels?: { [x: string]: unknown };
  /** Its caption in the page. */
  title?: string;
  /** The x axis's label. */
  xLabel?: string;
  /** The y axis's label. */
  yLabel?: string;
};

// Written by "npm run generate" from index.ts. Do not edit it.

/* eslint-disable @typescript-eslint/no-unused-vars */
/** A topology as a file has it, for programs that build one. */
interface TopologyFile {
  /** The file format's version. By default, `1`. */
  version?: 1;
  /** Names the report. By default, the file's name. */
  name?: string;
  /** Real packets and real servers, or `simulate` or `model`. */
  engine?: 'emulate' | 'simulate' | 'model';
  /** Who accepts and who decides: `frontend`, `distributed`, `dispatcher` or `caches`. */
  architecture?: 'frontend' | 'distributed' | 'dispatcher' | 'caches';
  /** A policy, or a mapping with `name` or `module`, and options. By default, `lard-r`; `press` with `distributed`; `robust` with `caches`. */
  policy?: string | PolicyKeys;
  /** The most requests that the back-ends may hold together: `auto` (LARD's limit), `none` or a number. */
  admission?: number | 'auto' | 'none';
  /** `handoff`: the connection moves to the chosen node, which answers the client itself. `relay`: the accepting node keeps the connection, and copies each request and reply. */
  mechanism?: 'handoff' | 'relay';
  /** How nodes talk. `slow`: kernel TCP, on the internal network. `fast`: rings in shared memory, as a SAN. */
  communication?: 'slow' | 'fast';
  /** Modelled costs: `lard-1998`, `press-2001`, `server-2025` or `ideal`. Or `native`, which is the default with your own server. Or a mapping. */
  hardware?: 'lard-1998' | 'press-2001' | 'server-2025' | 'ideal' | 'native' | HardwareKeys;
  /** Slows modelled time, from 1 to 1000 times. */
  slowdown?: number | 'auto';
  /** For generated workloads, arrival times, random policies, hashes, and the delay line's loss and jitter. */
  seed?: number;
  /** Runs each point with this many seeds, from `seed` on, for means and error bars. */
  repeat?: number;
  /** The hosts that make requests. */
  clients?: ClientsKeys;
  /** The host that accepts and decides. */
  frontend?: FrontendKeys;
  /** The host that only decides. */
  dispatcher?: DispatcherKeys;
  /** The hosts that serve: one group, or a list of unlike groups. */
  backends?: BackendsKeys | BackendsKeys[];
  /** The server that caches fetch from. */
  origin?: OriginKeys;
  /** Your own hosts. */
  hosts?: HostsKeys[];
  /** Names. All are one Ethernet with `external`, to which `links` must join them, with no loop. */
  switches?: string[];
  /** Each has `between`, which names two switches, and a link's keys. */
  links?: LinksKeys[];
  /** Makes caches fail at random. `true` takes the paper's values. */
  failures?: boolean | FailuresKeys;
  /** What the clients ask for. */
  workload?: WorkloadKeys;
  /** Objectives for latency and errors. */
  slo?: SloKeys;
  /** Writes a row for each request. */
  records?: boolean;
  /** How handoff serves a connection's later requests: `single`, `rehandoff` or `forward`. */
  persistent?: 'single' | 'rehandoff' | 'forward';
  /** What is done to hosts and links, in order of time. */
  faults?: FaultsKeys[];
  /** How hosts find out about faults. */
  heartbeat?: HeartbeatKeys;
  /** The timeline's step. With `auto`, only a run with faults has one. */
  timeline?: 'auto' | 'none' | Quantities['time'];
  /** NICs to write pcap files of. */
  capture?: string | boolean | CaptureKeys | string[];
  /** Adds the monitor. By default, `false`. */
  monitor?: boolean | MonitorKeys;
  /** Chooses axes and series. By default, one for each measure. */
  figures?: FiguresKeys[];
  /** Lists of values for any keys. */
  sweep?: Record<string, unknown[] | Record<string, Record<string, unknown>>>;
}
interface Quantities {
  size: `${number}${'B' | 'KB' | 'MB' | 'GB' | 'TB'}` | 0;
  linkRate: `${number}${'bit' | 'kbit' | 'Mbit' | 'Gbit'}`;
  diskRate: `${number}${'KB/s' | 'MB/s' | 'GB/s' | 'Mbit' | 'Gbit'}`;
  time: `${number}${'us' | 'ms' | 's' | 'min' | 'h'}` | 0;
  share: `${number}${'%'}` | 0;
  requestRate: `${number}${'/s' | '/min'}`;
}
type PolicyKeys = {
  /** A built-in policy. By default, `lard-r`; `press` with `distributed`; `robust` with `caches`. */
  name?: string;
  /** The load below which a node probably has idle resources. */
  tLow?: number;
  /** The load above which a node probably delays its requests. By default, 65. */
  tHigh?: number;
  /** The largest difference in delay between nodes. With `serviceTime`, it sets `tHigh`. */
  delayBound?: Quantities['time'];
  /** A node's mean time for one request. It goes with `delayBound`. */
  serviceTime?: Quantities['time'];
  /** The policy's view of the loads is refreshed only this often. */
  staleness?: Quantities['time'];
  /** Where every node decides, each broadcasts its load once that has changed by this much. */
  loadStep?: number;
  /** The time in which an old latency loses 63% of its weight. It is an option of peak-ewma. */
  decay?: unknown;
  /** The probes for each request. It is an option of prequal. */
  probeRate?: unknown;
  /** The answers that each request removes from the pool: the oldest and the worst in turn. It is an option of prequal. */
  removeRate?: unknown;
  /** The most answers that are kept. It is an option of prequal. */
  poolSize?: unknown;
  /** An older answer is not used. It is an option of prequal. */
  probeAge?: unknown;
  /** A node is hot if it has more requests in flight than this share of recent answers had. It is an option of prequal. */
  hotQuantile?: unknown;
  /** How many targets are remembered. The least recently used is forgotten. It is an option of lard, lard-r and lard-ext. */
  maxTargets?: unknown;
  /** How long a target's set of nodes stays unchanged before it loses its busiest. It is an option of lard-r. */
  k?: unknown;
  /** The load below which a node costs nothing to use. It is an option of lard-ext. */
  lIdle?: unknown;
  /** The load above which a node is not used. It is an option of lard-ext. */
  lOverload?: unknown;
  /** The cost of a miss, in units of load. It is an option of lard-ext. */
  missCost?: unknown;
  /** A connection's node reads a file itself while fewer reads than this wait for its disk. It is an option of lard-ext. */
  diskQueue?: unknown;
  /** Points on the circle for a node of weight 1. More give a more even split. It is an option of ring, ring-bounded and ring-dns. */
  virtualNodes?: unknown;
  /** A node's bound, as a multiple of its fair share of the connections. It is an option of ring-bounded. */
  balanceFactor?: unknown;
  /** The table's size, a prime. It is an option of maglev. */
  tableSize?: unknown;
  /** The load above which a node is overloaded. It is an option of press. */
  t?: unknown;
  /** Files of this size or more are served where they are accepted, and never cached. It is an option of press. */
  largeFile?: unknown;
  /** The miss rate that ends the locality-oblivious start. `0%` skips that start. It is an option of press. */
  missThreshold?: unknown;
  /** In the queueing model, the share of memory that holds replicated files. It is an option of press. */
  replication?: unknown;
  /** How long a cache waits for the answers to an ICP query. It is an option of icp and duplicated. */
  queryTimeout?: unknown;
  /** Whether a cache also keeps what it fetches from another for its own clients. It is an option of hash, robust and duplicated. */
  localCaching?: unknown;
  /** An object is copied again after this many cachefuls of the primary's own requests. It is an option of duplicated. */
  copyFactor?: unknown;
  /** Asks the secondary by ICP before a copy. It is an option of duplicated. */
  query?: unknown;
  /** How many virtual names there are. It is an option of ring-dns. */
  names?: unknown;
  /** How long a client may keep an answer, in whole seconds. It is an option of ring-dns. */
  ttl?: unknown;
  /** A name is spread while it gives a cache more than this share of a cache's mean load. It is an option of ring-dns. */
  hotLoad?: unknown;
  /** The file of your own policy, in TypeScript or JavaScript. */
  module?: string;
  /** Passed to your own policy as they are written. */
  options?: Record<string, unknown>;
  [key: string]: unknown;
};
type HardwareKeys = {
  /** The profile that gives the other costs. `native` models nothing. */
  base?: 'lard-1998' | 'press-2001' | 'server-2025' | 'ideal' | 'native';
  /** A back-end's CPU time to accept and parse a request. */
  connect?: unknown;
  /** CPU time to end a reply to a client. */
  teardown?: unknown;
  /** A back-end's CPU time for a later request on a client's connection, in place of `connect` and `teardown`. */
  laterRequest?: unknown;
  /** Under `persistent: forward`, a back-end's CPU time for a request that another one fetches, in place of `connect` and `teardown`. `0` is a standing connection. */
  fetch?: unknown;
  /** CPU time to send a KB to a client. */
  transmitPerKB?: unknown;
  /** A disk's wait before a file's first block. */
  diskLatency?: unknown;
  /** A disk's wait before each later block. */
  diskSeek?: unknown;
  /** A disk's time to read a KB. */
  diskPerKB?: unknown;
  /** A front-end's CPU time to accept a connection and pass it on. */
  frontendConnection?: unknown;
  /** CPU time to forward an ACK for two segments. */
  forwardAck?: unknown;
  /** Files move in blocks of this size: read, then sent. */
  block?: unknown;
  /** The costs of `communication: slow`. */
  slow?: unknown;
  /** The costs of `communication: fast`. */
  fast?: unknown;
  [key: string]: unknown;
};
type LinkKeys = {
  /** From `8kbit` to `100Gbit`. Counts Ethernet headers, so TCP carries 95.6% of it. By default, no limit. */
  rate?: Quantities['linkRate'];
  /** One way. */
  delay?: Quantities['time'];
  /** At most `delay`. Each delay is uniform within ± this. Packets stay in order, so on a busy link the mean delay rises. */
  jitter?: Quantities['time'];
  /** The chance for each packet, independently. */
  loss?: Quantities['share'];
  /** How many full-size packets may wait for the rate, in the network. The next is dropped. At least 2. Needs `rate`. By default, `1000`. */
  queue?: number;
};
type LimitsKeys = {
  /** How many cores, such as 0.5. */
  cpu?: number;
  /** Such as `256MB`. The host has no swap. */
  memory?: Quantities['size'];
};
type RetriesKeys = {
  /** The most retries of one request. */
  count?: number;
  /** An attempt with no answer after so long is given up. It holds for the last one too. By default, `workload.timeout`. */
  after?: Quantities['time'];
  /** The longest pause before the first retry. It doubles with each further one, and the pause is a random share of it. */
  backoff?: Quantities['time'];
  /** The most retries, as a share of recent requests. By default, no limit. */
  budget?: Quantities['share'];
};
type ClientsKeys = {
  /** Client hosts, up to 250. */
  count?: number;
  /** Of all clients together, in a closed loop. `auto` is the admission limit. */
  connections?: number | 'auto';
  /** How many ports each host connects from, TIME_WAIT included. */
  ports?: number;
  /** Where it is plugged in. By default, `external`. */
  switch?: string;
  /** The external link. By default, not shaped. */
  link?: LinkKeys;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: LimitsKeys;
  /** Asks again after a timeout or an error. */
  retries?: RetriesKeys;
  /** After so long with no answer, sends a second copy and takes the first answer. */
  hedge?: Quantities['time'];
};
type FrontendKeys = {
  /** Front-ends that share the clients. Each decides alone. By default, `1`. */
  count?: number;
  /** Times the profile's speed, or `unlimited`. */
  cpuSpeed?: number | 'unlimited';
  /** Modelled cores, with one queue for all. By default, the profile's. */
  cores?: number;
  /** How many requests may wait for admission. The next gets a 503, or is refused. */
  queue?: number;
  /** The internal link. Relayed replies take it, and replies to clients the other. By default, not shaped. */
  internalLink?: LinkKeys;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: LimitsKeys;
  /** How long a client has to send a request's head, and to close after the last reply. It holds for back-ends that accept, too. */
  headTimeout?: Quantities['time'];
  /** What sends on a client's packets after handoff: `userspace` or `kernel`. It holds for back-ends that accept, too. What the kernel forwards does not count towards the accepting host's `limits.cpu`, and a warning says so. */
  forwarder?: 'userspace' | 'kernel';
  /** The external link. By default, not shaped. */
  link?: LinkKeys;
  /** Adds a second front-end. */
  standby?: boolean;
  /** A stock proxy as the front-end. */
  proxy?: 'haproxy';
  /** The proxy's algorithm. */
  balance?: string;
  /** A shell command as the front-end. It gets `$SERVICE` and `$BACKENDS`. */
  command?: string;
};
type DispatcherKeys = {
  /** Times the profile's speed, or `unlimited`. */
  cpuSpeed?: number | 'unlimited';
  /** Modelled cores, with one queue for all. By default, the profile's. */
  cores?: number;
  /** How many requests may wait for admission. The next gets a 503, or is refused. */
  queue?: number;
  /** The internal link. Relayed replies take it, and replies to clients the other. By default, not shaped. */
  internalLink?: LinkKeys;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: LimitsKeys;
};
type DiskKeys = {
  /** The most reads a second, in steps of 10. By default, no limit. */
  iops?: number;
  /** Such as `10MB/s`. By default, no limit. */
  rate?: Quantities['diskRate'];
};
type ReplacementKeys = {
  /** The file of your own replacement policy. */
  module: string;
  /** Passed to your own replacement policy as they are written. */
  options?: Record<string, unknown>;
};
type NeighbourKeys = {
  /** Its share of each core while it is there. */
  takes?: Quantities['share'];
  /** The mean length of a visit. */
  stays?: Quantities['time'];
  /** The mean time between visits. */
  away?: Quantities['time'];
};
type ProcessesKeys = {
  /** Apache's StartServers. */
  start?: number;
  /** Apache's MinSpareServers. */
  minSpare?: number;
  /** Apache's MaxSpareServers. */
  maxSpare?: number;
  /** Apache's MaxRequestWorkers. */
  max?: number;
};
type BackendsKeys = {
  /** Back-end hosts. */
  count?: number;
  /** Servers: `apache`, `nginx` or `builtin`. */
  server?: 'apache' | 'nginx' | 'builtin';
  /** A shell command that starts your own server on `$PORT`. */
  command?: string;
  /** The same from a Docker image, with `--runtime docker`. */
  image?: string;
  /** From 0.01 to 100. Its share of the targets, for the policies that take weights. */
  weight?: number;
  /** Pools the caches in global memory. Simulator only. */
  gms?: boolean;
  /** `modelled`, or `real`: Linux's page cache, on a throttled block device. By default, `modelled`. */
  storage?: 'modelled' | 'real';
  /** With `storage: real`, what throttles the device. */
  disk?: DiskKeys;
  /** Each node's memory cache. By default, `32MB` with `lard-1998`; `128MB` with `press-2001`; `256GB` with `server-2025`; `32MB` with `ideal`. */
  cache?: Quantities['size'];
  /** In place of `cache`: the group's caches together, times any `workload.scale`. */
  totalCache?: Quantities['size'];
  /** What is evicted: `gds`, `lru`, `fifo`, `clock`, `lfu`, `gdsf`, `sieve` or `s3-fifo`. By default, `gds` (Greedy-Dual-Size); `lru` with caches. */
  replacement?: 'gds' | 'lru' | 'fifo' | 'clock' | 'lfu' | 'gdsf' | 'sieve' | 's3-fifo' | ReplacementKeys;
  /** Larger files are never cached. By default, the cache's size; `500KB` with `lru`; under a tenth of the cache with `s3-fifo`. */
  largestCached?: Quantities['size'];
  /** Times the profile's speed, or `unlimited`. */
  cpuSpeed?: number | 'unlimited';
  /** Modelled cores, with one queue for all. By default, the profile's. */
  cores?: number;
  /** How the cores take work: `fifo` (first come, first served) or `shared` (processor sharing). By default, `fifo`. */
  scheduling?: 'fifo' | 'shared';
  /** A noisy neighbour that comes and goes. */
  neighbour?: NeighbourKeys;
  /** Files are striped over them by popularity. */
  disks?: number;
  /** How many reads a disk serves at once. By default, the profile's. */
  diskDepth?: number;
  /** The external link. By default, not shaped. */
  link?: LinkKeys;
  /** The internal link. Relayed replies take it, and replies to clients the other. By default, not shaped. */
  internalLink?: LinkKeys;
  /** A folder to serve as well, under its files' own names. By default, a one-line page. */
  docroot?: string;
  /** Apache or nginx logs to `/run/batonnet/HOST/access.log`, for `exec`. By default, `false`. */
  accessLog?: boolean;
  /** With `ring-dns`, a cache's clients prefer the caches of its region. */
  region?: string;
  /** Runs prefork Apache, with these limits. */
  processes?: ProcessesKeys;
  /** With this many TCP sockets, TIME_WAIT included, the host drops new connections. */
  sockets?: number;
  /** With this many waiting, the host drops new connections. */
  backlog?: number;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: LimitsKeys;
};
type OriginKeys = {
  /** The origin's link. By default, `45Mbit` with a delay of `25ms`. */
  link?: LinkKeys;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: LimitsKeys;
};
type HostsKeys = {
  /** Up to 12 characters. It resolves inside the cluster, and works in `exec`, `shell`, `capture` and `faults`. */
  name: string;
  /** Where it is plugged in. By default, `external`. */
  switch?: string;
  /** The external link. By default, not shaped. */
  link?: LinkKeys;
  /** Adds an internal NIC. It may be `{}`. */
  internalLink?: LinkKeys;
  /** Runs in `sh`, in the file's folder, once the cluster is up. If it fails, so does the run, with its last output. To keep its output, redirect that to a file. */
  command?: string;
};
type LinksKeys = {
  /** The two switches, such as `[access, external]`. */
  between: [string, string];
  /** From `8kbit` to `100Gbit`. Counts Ethernet headers, so TCP carries 95.6% of it. By default, no limit. */
  rate?: Quantities['linkRate'];
  /** One way. */
  delay?: Quantities['time'];
  /** At most `delay`. Each delay is uniform within ± this. Packets stay in order, so on a busy link the mean delay rises. */
  jitter?: Quantities['time'];
  /** The chance for each packet, independently. */
  loss?: Quantities['share'];
  /** How many full-size packets may wait for the rate, in the network. The next is dropped. At least 2. Needs `rate`. By default, `1000`. */
  queue?: number;
};
type FailuresKeys = {
  /** That a cache fails, at each request from its own clients. */
  probability?: number;
  /** The mean number of such requests until it is up again. */
  repair?: number;
};
type ColumnsKeys = {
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
type ZipfKeys = {
  /** How many files there are. */
  files?: number;
  /** The file of rank r is asked for in proportion to 1 / r^alpha. */
  alpha?: number;
  /** The size of each file. */
  size?: Quantities['size'];
};
type AnalyticKeys = {
  /** The size of each file, such as `32KB`. */
  size: Quantities['size'];
  /** The hit ratio of one node by itself, such as `75%`. */
  hitRatio: Quantities['share'];
};
type HotKeys = {
  /** How many hot targets there are. */
  targets?: number;
  /** Their share of all requests, such as `10%`. */
  share: Quantities['share'];
  /** The size of each file. */
  size?: Quantities['size'];
};
type LognormalKeys = {
  /** The mean CPU time. */
  mean: Quantities['time'];
  /** The standard deviation of the time's logarithm. */
  sigma: number;
};
type ParetoKeys = {
  /** The mean CPU time. */
  mean: Quantities['time'];
  /** Above 1. The lower it is, the heavier the tail. Up to 2, the variance is infinite. */
  alpha: number;
};
type BimodalKeys = {
  /** The CPU time of a fast request. */
  fast: Quantities['time'];
  /** The CPU time of a slow request. */
  slow: Quantities['time'];
  /** The share of slow ones. */
  share: Quantities['share'];
};
type ServiceKeys = {
  /** The CPU time of each request. */
  constant?: Quantities['time'];
  /** The mean of an exponential distribution. */
  exponential?: Quantities['time'];
  /** A log-normal distribution. */
  lognormal?: LognormalKeys;
  /** A Pareto distribution. */
  pareto?: ParetoKeys;
  /** Two times, of which each request has one. */
  bimodal?: BimodalKeys;
  /** Takes each request's time from its log line's duration. */
  recorded?: boolean;
  /** The share of requests that have a service time. */
  share?: Quantities['share'];
  /** With `false`, the CPU time makes their replies, and they touch neither the cache nor a disk. */
  cacheable?: boolean;
};
type GroupingKeys = {
  /** A client's request begins a new connection after a pause this long. */
  connectionGap?: Quantities['time'];
  /** The most requests on one connection. */
  mostRequests?: number;
  /** A request begins a new batch after a pause this long. */
  batchGap?: Quantities['time'];
};
type PagesKeys = {
  /** How many objects a page has embedded. They are asked for as one pipelined batch. */
  objects?: number;
  /** How many pages each connection fetches. */
  perConnection?: number;
  /** The share of pages that come with the same objects each time. The others get whatever is asked for next. By default, `0%`. */
  related?: Quantities['share'];
};
type WorkloadKeys = {
  /** An access log or a converted trace. A list, or a name with `*` in it, merges rotated files. */
  trace?: string | string[];
  /** A log, as for `trace`. The workload is synthetic, with that log's statistics. */
  like?: string | string[];
  /** The log's format, where it is not found by itself: a name, or a format string of Apache or nginx. */
  format?: string;
  /** Which column of a CSV, TSV, JSON or W3C log holds what: a name, a number from 1, or `none`. */
  columns?: ColumnsKeys | undefined;
  /** How to read times that could mean two things, such as 02/03/2026. */
  timeFormat?:
    | 'day-first'
    | 'month-first'
    | 'seconds'
    | 'milliseconds'
    | 'microseconds'
    | 'nanoseconds'
    | 'spreadsheet'
    | undefined;
  /** The unit of the log's durations, where its format does not fix it. */
  durationUnit?: 'seconds' | 'milliseconds' | 'microseconds' | 'nanoseconds';
  /** The size of each target that the log gives none, such as `8KB`. */
  defaultSize?: Quantities['size'];
  /** The share of a file's lines that may be malformed. By default, `10%`. */
  maxMalformed?: Quantities['share'];
  /** An endless stream of requests for files of one size. */
  zipf?: ZipfKeys;
  /** A synthetic stand-in for one of the papers' logs. */
  preset?: string;
  /** With `like`, how many copies of each file there are. With `preset: wide`, the share of its full size. */
  scale?: number;
  /** A size and a hit ratio, for the queueing model only. */
  analytic?: AnalyticKeys;
  /** Starts the workload again whenever it ends. It needs `requests` or `duration`. By default, `false`. */
  loop?: boolean;
  /** Adds targets that together get a share of all requests. */
  hot?: HotKeys;
  /** CPU time for each request, beyond the cost of its bytes. */
  service?: 'recorded' | ServiceKeys;
  /** `numbered` asks for Batonnet's own files. `logged` sends the log's own URLs. By default, `numbered`. */
  urls?: 'numbered' | 'logged';
  /** `bytes` compares every byte of a reply with its file. `status` accepts any body with a status of 200 to 299. By default, `bytes`. */
  check?: 'bytes' | 'status';
  /** With `http/1.0`, each request has its own connection. With `http/1.1`, requests share them. */
  protocol?: 'http/1.0' | 'http/1.1';
  /** How a log's requests form connections and pipelined batches. */
  grouping?: GroupingKeys;
  /** How a synthetic workload's requests form pages and connections. */
  pages?: PagesKeys;
  /** Requests, or a percentage, that are not measured. */
  warmup?: number | Quantities['share'];
  /** `simulate` saves an emulated run the wait for its warm-up. */
  warmupEngine?: 'emulate' | 'simulate';
  /** Measuring ends after this many requests. */
  requests?: number;
  /** Measuring ends after this much emulated time. */
  duration?: Quantities['time'];
  /** After `duration`, how long to wait at most for the requests that were due in it. By default, as `duration`. */
  drain?: Quantities['time'];
  /** Makes the loop open: requests arrive at this rate, such as `500/s`. `max` finds the highest that meets `slo`. */
  rate?: Quantities['requestRate'] | 'max';
  /** `recorded` makes requests arrive at the log's own times. */
  timing?: 'none' | 'recorded';
  /** With `timing: recorded`, how many times faster than the log's own times. */
  speed?: number;
  /** An attempt at a request that takes longer fails. */
  timeout?: Quantities['time'];
};
type SloKeys = {
  /** The most that the mean latency may be. */
  mean?: Quantities['time'];
  /** The most that the median may be. */
  p50?: Quantities['time'];
  /** The most that the 90th percentile may be. */
  p90?: Quantities['time'];
  /** The most that the 99th percentile may be. */
  p99?: Quantities['time'];
  /** The most that the 99.9th percentile may be. */
  p999?: Quantities['time'];
  /** The most that the longest latency may be. */
  max?: Quantities['time'];
  /** The largest share of requests that may get no answer. */
  errors?: Quantities['share'];
};
type FaultsKeys = {
  /** When, from the start of the measured part. */
  at: Quantities['time'];
  /** Kills this host's processes, and silences its links. */
  crash?: string;
  /** Kills this back-end's programs while the host stays up, so that connections are refused. */
  stop?: string;
  /** Starts this crashed host again, with an empty cache. */
  restart?: string;
  /** Puts this back-end in service. If this is its first fault, it starts out of service. */
  add?: string;
  /** Takes this back-end out of service. It finishes what it has. */
  drain?: string;
  /** Cuts this host's links. */
  cut?: string;
  /** Mends this host's links. */
  restore?: string;
  /** Gives this host the `link` or the `internalLink` beside it, in place of its own. */
  reshape?: string;
  /** Gives this host the `cpuSpeed` beside it, in place of its own. */
  slow?: string;
  /** With `cut` or `restore`: only the link to this switch. */
  network?: 'external' | 'internal';
  /** With `reshape`: what the host's link becomes. */
  link?: LinkKeys;
  /** With `reshape`: what the host's internal link becomes. */
  internalLink?: LinkKeys;
  /** With `slow`: times the profile's speed. */
  cpuSpeed?: number;
  /** With `slow`: how long it lasts. By default, until the next `slow`. */
  for?: Quantities['time'];
};
type HeartbeatKeys = {
  /** The time between heartbeats. */
  interval?: Quantities['time'];
  /** A node that is silent for so long is missed. By default, 4.5 intervals. */
  timeout?: Quantities['time'];
  /** A client gives up on a host that is silent for so long. By default, 3.5 intervals after `timeout`. */
  patience?: Quantities['time'];
  /** How often the standby is sent the target map. */
  mapInterval?: Quantities['time'];
};
type CaptureKeys = {
  /** The NICs, such as `[frontend, backend1-internal]`, or `all`. */
  nics: string | boolean | string[];
  /** How much of each frame is kept. */
  snaplen?: Quantities['size'];
  /** A file ends at this size, with a warning. */
  largest?: Quantities['size'];
};
type MonitorKeys = {
  /** The step of the monitor's series. By default, `1s`. */
  interval?: Quantities['time'];
  /** A client that waits so long counts as timed out. By default, `30s`. */
  timeout?: Quantities['time'];
  /** Whether the monitor may add the hosts' own counters to what packets show. */
  counters?: boolean;
  /** A shell command that runs on this machine at each change of a server's state. */
  alert?: string;
};
type FiguresKeys = {
  /** Names its files. By default, as `y`. */
  name?: string;
  /** What it shows. */
  y?: string;
  /** The swept key that goes along the x axis. */
  x?: string;
  /** The swept keys that make the series. Any others then make a figure for each of their values. */
  series?: string | string[];
  /** Only the points with these sweep values. */
  where?: Record<string, unknown>;
  /** The points with these sweep values are drawn as level lines across the x axis. */
  baseline?: Record<string, unknown>;
  /** The x axis's scale. By default, `log` for `cdf` and `tail`, or else `linear`. */
  xScale?: 'linear' | 'log';
  /** The y axis's scale. By default, `log` for `tail`, or else `linear`. */
  yScale?: 'linear' | 'log';
  /** What to call sweep values. */
  labels?: Record<string, unknown>;
  /** Its caption in the page. */
  title?: string;
  /** The x axis's label. */
  xLabel?: string;
  /** The y axis's label. */
  yLabel?: string;
};

type LatencyMs = {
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
type Slo = {
  latencyMs: LatencyMs;
  /** The largest share of requests that may get no answer. */
  errors?: number;
};
type Failures = {
  /** That a cache fails, at each request from its own clients. */
  probability: number;
  repairRequests: number;
};
type MonitorSpec = {
  /** Whether the monitor may add the hosts' own counters to what packets show. */
  counters: boolean;
  /** A shell command that runs on this machine at each change of a server's state. */
  alert?: string;
  /** The step of the monitor's series. */
  intervalMs?: number;
  /** A client that waits so long counts as timed out. */
  timeoutMs?: number;
};
type Capture = {
  snapBytes: number;
  /** A file ends at this size, with a warning. */
  largestBytes: number;
  /** The NICs, such as `[frontend, backend1-internal]`, or `all`. */
  nics: string[];
};
type Link = {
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
type Trunk = {
  /** The two switches, such as `[access, external]`. */
  between: [string, string];
  link: Link;
};
type OwnHost = {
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
type Limits = {
  cores?: number;
  /** Such as `256MB`. The host has no swap. */
  memoryBytes?: number;
};
type Origin = {
  /** The origin's link. */
  link?: Link;
  /** Each host's CPU and memory, with `hardware: native`. */
  limits?: Limits;
};
type Heartbeat = {
  /** The time between heartbeats. */
  intervalMs: number;
  /** A node that is silent for so long is missed. */
  timeoutMs: number;
  /** A client gives up on a host that is silent for so long. */
  patienceMs: number;
  /** How often the standby is sent the target map. */
  mapIntervalMs: number;
};
type Fault = {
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
type Retries = {
  /** The most retries of one request. */
  count: number;
  /** An attempt with no answer after so long is given up. It holds for the last one too. */
  afterMs?: number;
  /** The longest pause before the first retry. It doubles with each further one, and the pause is a random share of it. */
  backoffMs: number;
  /** The most retries, as a share of recent requests. */
  budget?: number;
};
type Clients = {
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
type Proxy =
  | {
      name: 'command';
      command: string;
      folder: string;
    }
  | {
      name: 'haproxy';
      balance: string;
    };
type Frontend = {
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
type Decider = {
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
type Disk = {
  /** The most reads a second, in steps of 10. */
  iops?: number;
  bytesPerSecond?: number;
};
type ReplacementModule = {
  path: string;
  options: {
    [x: string]: unknown;
  };
};
type Own = {
  /** A shell command that starts your own server on `$PORT`. */
  command?: string;
  /** The same from a Docker image, with `--runtime docker`. */
  image?: string;
  folder: string;
};
type Neighbour = {
  /** Its share of each core while it is there. */
  takes: number;
  /** The mean length of a visit. */
  staysMs: number;
  /** The mean time between visits. */
  awayMs: number;
};
type Processes = {
  /** Apache's StartServers. */
  start: number;
  /** Apache's MinSpareServers. */
  minSpare: number;
  /** Apache's MaxSpareServers. */
  maxSpare: number;
  /** Apache's MaxRequestWorkers. */
  max: number;
};
type BackendGroup = {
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
type Module = {
  path: string;
  options: {
    [x: string]: unknown;
  };
};
type Options = {
  /** The load below which a node probably has idle resources. */
  tLow: number;
  /** The load above which a node probably delays its requests. */
  tHigh: number;
  [name: string]: number;
};
type PolicySpec = {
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
type PeerCosts = {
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
type Fast = {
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
type Costs = {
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
type Hardware = {
  /** The profile that gives the other costs. `native` models nothing. */
  base: string;
  /** What each operation costs on a machine of speed 1. Absent when nothing is modelled. */
  costs?: Costs;
};
type Lognormal = {
  /** The mean CPU time. */
  meanMs: number;
  /** The standard deviation of the time's logarithm. */
  sigma: number;
};
type Pareto = {
  /** The mean CPU time. */
  meanMs: number;
  /** Above 1. The lower it is, the heavier the tail. Up to 2, the variance is infinite. */
  alpha: number;
};
type Bimodal = {
  /** The CPU time of a fast request. */
  fastMs: number;
  /** The CPU time of a slow request. */
  slowMs: number;
  /** The share of slow ones. */
  share: number;
};
type ServiceSpec = {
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
type Warmup =
  | {
      requests: number;
    }
  | {
      share: number;
    };
type GroupingSpec = {
  /** The most requests on one connection. */
  mostRequests: number;
  /** A client's request begins a new connection after a pause this long. */
  connectionGapMs: number;
  /** A request begins a new batch after a pause this long. */
  batchGapMs: number;
};
type PagesSpec = {
  /** How many objects a page has embedded. They are asked for as one pipelined batch. */
  objects: number;
  /** How many pages each connection fetches. */
  perConnection: number;
  /** The share of pages that come with the same objects each time. The others get whatever is asked for next. */
  related?: number;
};
type HotSpec = {
  /** The size of each file. */
  sizeBytes: number;
  /** How many hot targets there are. */
  targets: number;
  /** Their share of all requests, such as `10%`. */
  share: number;
};
type ZipfSpec = {
  /** The size of each file. */
  sizeBytes: number;
  /** How many files there are. */
  files: number;
  /** The file of rank r is asked for in proportion to 1 / r^alpha. */
  alpha: number;
};
type Analytic = {
  /** The hit ratio of one node by itself, such as `75%`. */
  hitRatio: number;
  /** The size of each file, such as `32KB`. */
  sizeBytes: number;
};
type WorkloadSource =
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
type Columns = {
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
type LogOptions = {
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
type WorkloadSpec = {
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
type ResolvedKeys = {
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
type FigureSpec = {
  /** Names its files. */
  name: string;
  /** What it shows. */
  y: string;
  /** The swept key that goes along the x axis. */
  x?: string;
  /** The swept keys that make the series. Any others then make a figure for each of their values. */
  series?: string[];
  /** Only the points with these sweep values. */
  where?: {
    [x: string]: unknown;
  };
  /** The points with these sweep values are drawn as level lines across the x axis. */
  baseline?: {
    [x: string]: unknown;
  };
  /** The x axis's scale. */
  xScale?: 'linear' | 'log';
  /** The y axis's scale. */
  yScale?: 'linear' | 'log';
  /** What to call sweep values. */
  labels?: {
    [x: string]: unknown;
  };
  /** Its caption in the page. */
  title?: string;
  /** The x axis's label. */
  xLabel?: string;
  /** The y axis's label. */
  yLabel?: string;
};

/** A topology file, checked and expanded. */
interface Experiment {
  name: string;
  points: Point[];
  /** Settings that do not act as they may seem to. */
  warnings: string[];
  /** Present if the file chooses its figures. */
  figures?: FigureSpec[];
}
interface Point {
  /** This point's sweep values, as they were written. */
  params: Record<string, unknown>;
  topology: Topology;
}
/** One point of an experiment, resolved: every default is filled in, and every unit is in the name. */
interface Topology extends ResolvedKeys {
  /** Present in a shell, where any fault may be typed at any time. */
  isInteractive?: true;
}

/** What `pick` returns to refuse a request. Its client gets a 503. */
declare const REFUSE = -503;
/** What a policy can see and do. Nodes are numbered from 0. */
interface Cluster {
  /** Each node's active connections, or Infinity if it is out of service. The array is live: it changes as requests come and go. */
  readonly loads: readonly number[];
  readonly nodes: readonly NodeInfo[];
  /** Emulated time. */
  nowMs(): number;
  /** A seeded number in [0, 1). */
  random(): number;
  /** Mix it into hashes, so that each seed places targets anew. It is the same on every node. */
  readonly salt: number;
  /** The request that `pick` is being asked about. It is written anew before each pick. */
  readonly request: RequestInfo;
  /** Calls `then` once, after so much emulated time. */
  setTimer(afterMs: number, then: () => void): void;
  /** Asks a back-end how busy it is, by a message each way. A back-end that has failed never answers. */
  probe(node: number, then: (answer: ProbeAnswer) => void): void;
  /** From now on, a back-end that ends a request and has a core to spare sends word to one of the policies that listen, at random. */
  onIdle(then: (node: number) => void): void;
}
interface RequestInfo {
  /** A whole number for whoever sent it: the log's client if the log names them, or else the client host. */
  readonly client: number;
  /** The first folder of its URL, such as `/images/`. */
  readonly prefix: string;
  /** Of its reply. A front-end has no files, so there it is NaN until a request for the same target has been answered. */
  readonly sizeBytes: number;
  /** True for a later request on a connection that has been handed off. It cannot be refused, and has no `onDone`. */
  readonly isHandedOff: boolean;
}
interface ProbeAnswer {
  readonly node: number;
  /** The requests that it had, from all front-ends. */
  readonly inFlight: number;
  /** The median time that it has lately taken, with about so many in flight. 0 if it has served none lately. */
  readonly latencyMs: number;
}
/** How a request came out. Under handoff, a connection's first request stands for all of it. */
interface Outcome {
  readonly node: number;
  readonly target: number;
  /** From the pick until the reply had been passed on, or under handoff until the connection had closed. */
  readonly latencyMs: number;
  /** False if the node gave no whole reply. */
  readonly ok: boolean;
}
interface NodeInfo {
  /** Such as backend1. */
  readonly name: string;
  readonly weight: number;
  readonly cacheBytes: number;
  readonly cores: number;
}
/** Decides which node serves a request. It does no I/O, so every engine runs it unchanged. */
interface Policy {
  /** Returns a node's number, or REFUSE. `sizeBytes` is for built-in policies: a user's gets NaN, and has `cluster.request`. */
  pick(target: number, origin: number, sizeBytes: number): number;
  /** A request that it picked a node for is over, and no longer counts in `loads`. */
  onDone?(outcome: Outcome): void;
}
/** The LARD paper's thresholds. Every policy has them, because they set the admission limit. */
interface Thresholds {
  /** The load below which a node probably has idle resources. */
  tLow: number;
  /** The load above which a node probably delays its requests. */
  tHigh: number;
}
/** What a user's module exports as its default. `options` has the thresholds and the file's `policy.options`. */
type CreatePolicy<Options = object> = (cluster: Cluster, options: Thresholds & Options) => Policy;

/**
 * Checks every point before any is run. `file` may also be a folder that a run wrote. Each setting is a `key=value`,
 * as `--set` takes it.
 */
declare function loadExperiment(file: string, settings?: string[]): Experiment;
/** The same for a topology that a program has built. Its paths are relative to the current folder. */
declare function buildExperiment(topology: TopologyFile, settings?: string[]): Experiment;

interface MonitorReport {
  packets: number;
  /** TCP. */
  connections: number;
  /** HTTP/1. Responses leave out interim ones, such as 100 Continue. */
  requests: number;
  responses: number;
  timeouts: number;
  /** How many responses had each status. */
  statuses: Record<string, number>;
  /** Times count from here. Null if there was no packet. */
  startedAt: string | null;
  seconds: number;
  /** The length of each step of the series but the last. */
  intervalSeconds: number;
  series: MonitorStep[];
  /** Each server's first state, and each change of it, in order. */
  states: StateChange[];
  oddities: Oddities;
  warnings: string[];
}
/** The indices of section 3.3.2 of the ENMA paper, over all web servers that were seen. */
interface MonitorStep {
  /** The step's end. */
  seconds: number;
  arrivals: number;
  processed: number;
  requests: number;
  responses: number;
  timeouts: number;
  /** Connections a second. */
  arrivalRate: number;
  processedRate: number;
  /** Open at the step's end. */
  concurrent: number;
  /** Of whole frames, to the servers and from them. */
  inBytesPerSecond: number;
  outBytesPerSecond: number;
  /** From a request's last byte to its response's first. Null if there was none. */
  responseMs: Spread | null;
  /** From a response's first byte to its last. */
  transferMs: Spread | null;
}
interface Spread {
  mean: number;
  max: number;
}
type Cause = 'sockets' | 'processes' | 'capacity' | 'unknown' | 'restart' | 'crash';
interface StateChange {
  /** When the first signs came, and when the monitor was sure. */
  seconds: number;
  noticedSeconds: number;
  server: string;
  state: 'running' | 'saturated' | 'stopped';
  /** Null while it is running. */
  cause: Cause | null;
  evidence: string;
  /** What else would look the same. Null if nothing is known to. */
  doubt: string | null;
  remedy: string | null;
  /** Whether the host's own counters had a part in it. */
  usedCounters: boolean;
}
type Oddities = Record<
  | 'notTcp'
  | 'damaged'
  | 'fragments'
  | 'truncated'
  | 'retransmitted'
  | 'reordered'
  | 'backInTime'
  | 'gaps'
  | 'midStream'
  | 'oneSided'
  | 'notHttp',
  number
>;
/** An emulated cluster as it is now. Rates are of about the last second, and a value that is not known is absent. */
interface LiveUpdate {
  /** Emulated time, warm-up included. */
  seconds: number;
  /** Whether it is the first of its cluster. Each point, seed and attempt has its own. */
  isFirst: boolean;
  throughput: number;
  errorRate: number;
  nodes: NodeUpdate[];
  monitor?: MonitorReport;
}
interface NodeUpdate {
  name: string;
  throughput?: number;
  /** Connections, as the policy counts them. */
  load?: number;
  hitRatio?: number;
  cpu: number;
  disk?: number;
  /** Of its fuller link, if one has a rate. */
  link?: number;
  cpuQueue?: number;
  diskQueue?: number;
  /** For admission, or for a server's process or thread. */
  waiting?: number;
  processes?: number;
}

interface Rates {
  /** `requests` a second. */
  throughput: number;
  /** With `rate: max`: the highest rate that met `slo`. */
  maxRate?: number;
  /** Of the modelled caches, the [page caches](storage.md#results), or as [your own server says](own-server.md#hits). Requests that share one disk read are each a miss. Null if nothing counts hits, or no request is cacheable. */
  hitRatio: number | null;
  /** The share of requests that missed a modelled cache, but shared another request's disk read. */
  sharedReadRatio?: number;
  /** The same, with each request weighed by its size. */
  byteHitRatio?: number | null;
  /** Emulated, with [real storage](storage.md#results): the bytes that the devices read, over those of the files that were asked for, in whole pages. */
  diskReadRatio?: number;
  /** Emulated, with [real storage](storage.md#results): the reads that the devices counted, for each request. */
  diskReadsPerRequest?: number;
  /** Emulated, with [real storage](storage.md#results): the mean size that a back-end's page cache had. */
  realCacheBytes?: number;
  /** With modelled back-ends: the share of the back-ends' CPU work that went into `wasted` replies. */
  wastedCpuRatio?: number;
  /** With `jiq`, `prequal` or your own policy: probes, their answers and words of idleness, for each request that ended. */
  policyMessagesPerRequest?: number;
  /** The share of requests that one serving node passed to another: 0 with a front-end. */
  forwardedRatio: number;
  /** The share of time in which a back-end's load was under 40% of `tLow`. */
  idle: number;
  /** With a front-end or a dispatcher: the share of requests that found the [admission limit](policies.md#the-admission-limit) reached. */
  heldBackRatio?: number;
  latencyMs: {
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    mean: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p50: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p90?: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p99: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p999?: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    max?: number;
  };
  /** Real CPU time of all hosts but the clients and the monitor. The kernel charges a packet's whole journey to the process that sent it. Drawn with native hardware. */
  cpuMsPerRequest: number;
  /** Where back-ends accept: the hit ratio of the requests that were not forwarded. Null if there were none, or no cache is modelled. Caches count it [otherwise](caches.md#results). */
  localHitRatio?: number;
  /** Where back-ends accept: the share of requests that came before [PRESS](architectures.md#press) became locality-conscious. */
  obliviousRatio?: number;
  /** Where back-ends accept: broadcasts for each request, or under handoff for each connection. */
  loadBroadcastRatio?: number;
  /** Where back-ends accept: broadcasts for each request, or under handoff for each connection. */
  cacheBroadcastRatio?: number;
  /** With `persistent: rehandoff` or `forward`: the share of later requests that went to another node. */
  passedOnRatio?: number;
  /** With [cooperating caches](caches.md#results): of all requests, the hits in another cache than the one that was asked. */
  remoteHitRatio?: number;
  /** With [cooperating caches](caches.md#results): of the requests whose own cache was down. Null if there were none. */
  failureHitRatio?: number;
  /** With [cooperating caches](caches.md#results): ICP messages, requests and objects between caches. */
  peerMessagesPerRequest?: number;
  /** With [cooperating caches](caches.md#results): of ICP messages and objects between caches. */
  peerBytesPerRequest?: number;
  /** With [cooperating caches](caches.md#results): of objects from the origin. */
  originBytesPerRequest?: number;
  hashing?: {
    /** With [cooperating caches](caches.md#results): of a scheme that hashes. */
    balance: number;
    /** With [cooperating caches](caches.md#results): of a scheme that hashes. */
    moved: number;
    /** With [cooperating caches](caches.md#results): of a scheme that hashes. */
    spread: number;
  };
}
interface Counts {
  /** Real time over emulated time, as it ran. */
  slowdown: number;
  /** Answered in full. */
  requests: number;
  /** Failed or timed out. */
  errors: number;
  /** Answered with the wrong bytes. */
  corrupt: number;
  /** Under way when the duration ended. Throughput leaves them out, and latency waits for them. */
  unfinished: number;
  /** With [`clients.retries`](clients.md#retries): attempts that followed a failed one. */
  retries?: number;
  /** With [`clients.hedge`](clients.md#hedging): second copies of slow requests. */
  hedges?: number;
  /** With modelled back-ends: replies that were made for an attempt that had been [given up](clients.md#wasted-work). */
  wasted?: number;
  /** Emulated: the segments that TCP sent again. */
  retransmits?: number;
  /** With [your own server](own-server.md): how often a connection found its listen queue full. */
  listenOverflows?: number;
  /** The measured part's length. */
  measuredSeconds: number;
  /** The bytes of replies' bodies. */
  bodyBytes: number;
  caches?: {
    /** With [cooperating caches](caches.md#results): of all caches together. */
    failureRequests: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    failureHits: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    peerMessages: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    peerBytes: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    copies: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    originRequests: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    originBytes: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    malformedDatagrams: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    unansweredQueries: number;
  };
}
interface HostMetrics {
  /** Where there is more than one, a front-end's are what it admitted: connections, or under relay requests. */
  requests: number;
  /** Real CPU time. */
  cpuSeconds: number;
  /** What its NICs sent and received. */
  externalTxBytes: number;
  /** What its NICs sent and received. */
  externalRxBytes: number;
  /** What its NICs sent and received. */
  internalTxBytes: number;
  /** What its NICs sent and received. */
  internalRxBytes: number;
  /** On a SAN: what its NICs sent and received. */
  sanTxBytes?: number;
  /** On a SAN: what its NICs sent and received. */
  sanRxBytes?: number;
  /** Emulated, with caches: the ICP or DNS datagrams that it dropped. */
  malformedDatagrams?: number;
  /** Emulated: rehandoffs with unacknowledged bytes. */
  movedInFlight?: number;
  /** With modelled hardware: of its modelled CPU. */
  cpuUtilization?: number;
  /** Of its modelled disks, or of what `backends.disk` allows its real one. */
  diskUtilization?: number;
  /** A back-end's, if it counts hits. */
  hitRatio?: number;
  /** Emulated, with [real storage](storage.md#results): the mean size that its page cache had. */
  realCacheBytes?: number;
  /** Emulated, with [real storage](storage.md#results): the mean of what its server took beside the cache, since it started to serve. */
  serverMemoryBytes?: number;
  /** Emulated, with [real storage](storage.md#results): how often Linux had to make room in that cache. */
  timesCacheFull?: number;
  /** Emulated, with [real storage](storage.md#results): what its device read. */
  diskReadBytes?: number;
}

/** Fields may be added without raising this. Any other change needs a migration. */
declare const RESULTS_FORMAT = 1;
interface Results {
  format: typeof RESULTS_FORMAT;
  name: string;
  /** More than there are points, if the sweep did not finish. */
  plannedPoints: number;
  /** `hash` is of all that decides the results, and `params` has every planned point's. */
  sweep: {
    hash: string;
    params: PointResult['params'][];
  };
  /** Present if the topology chooses them. */
  figures?: FigureSpec[];
  /** Present if only a share of the points was asked for. */
  shard?: Shard;
  /** About the topology file and the workload. */
  warnings: string[];
  environment: Environment;
  points: PointResult[];
}
interface Saved {
  /** Where the results were read from, for messages. */
  path: string;
  results: Results;
}
/** Of every `count` points, the one at `index`, from 1. */
interface Shard {
  index: number;
  count: number;
}
interface Machine {
  versions: Record<string, string>;
  kernel: string;
  cpu: string;
  cores: number;
  memoryBytes: number;
  startedAt?: string;
  runtime?: string;
  sysctls?: Record<string, Record<string, string>>;
}
interface Environment extends Machine {
  shaper: string;
  /** These two are the first point's. Each point has its own. */
  traceHash: string | null;
  topology: Topology;
}
interface PointResult extends Measurement, Repeated {
  /** Its place in the sweep, from 0, and its sweep values. */
  index: number;
  params: Record<string, unknown>;
  /** Reasons to check it, besides the verdict's. */
  warnings: string[];
  /** The path of its [records](latency.md#records) in the results folder. */
  records?: string;
  /** What it ran, resolved; the SHA-256 of a user's compiled policy; and where it ran, if not where `environment` says. */
  workload: {
    description: string;
    sha256?: string;
  };
  topology: Topology;
  policyHash?: string;
  machine?: Machine;
}
/** What a point has if `repeat` is over 1. Its own rates are then the means over its seeds, and its counts the sums. */
interface Repeated {
  /** Half the width of each mean's 95% confidence interval. */
  interval95?: Rates;
  runs?: (Rates &
    Pick<Measurement, 'slowdown' | 'requests' | 'errors' | 'corrupt'> & {
      seed: number;
    })[];
}
/** What a cluster did in one step of a timeline. */
interface TimelineStep {
  /** The step's end, from the start of the measured part. */
  seconds: number;
  throughput: number;
  /** Null if no request was served, or no cache is modelled. */
  hitRatio: number | null;
  /** With the corrupt replies. */
  errors: number;
  /** By back-end: the requests that it answered, and its load at the step's end, which is null if no node knows it. */
  served: number[];
  loads: (number | null)[];
}
/** A fault as it took effect, or what the host `by` concluded from heartbeats. */
interface TimelineEvent {
  /** From the start of the measured part. */
  seconds: number;
  kind: Fault['kind'] | 'missed' | 'found' | 'took over' | 'stepped down';
  host: string;
  network?: Fault['network'];
  /** Of `slow`. */
  cpuSpeed?: number;
  forMs?: number;
  by?: string;
  /** As a front-end or a dispatcher misses a back-end: the load that it counted on that one. */
  load?: number;
}
interface CaptureResult {
  nic: string;
  /** Where it was written, from the folder that the run was started in. */
  file: string;
  packets: number;
  /** Those that it lacks because this machine fell behind. */
  dropped: number;
  /** Whether it ends early, at `capture.largest`. */
  isFull: boolean;
}
/** One client's connection, and what nodes sent each other for it, as the packets passed the switches. */
interface Sequence {
  clientPort: number;
  steps: {
    ms: number;
    from: string;
    to: string;
    network: 'external' | 'internal';
    label: string;
  }[];
  leftOut?: {
    after: number;
    count: number;
  };
}
/** The largest ratio of two servers' throughputs, and the analytic workload that gives it. */
interface LargestGain {
  factor: number;
  sizeBytes: number;
  hitRatio: number;
}
/** The timed requests: how each came out, and how long the answered ones took. */
interface LatencyDistribution {
  answered: number;
  failed: number;
  /** Those with no answer when the run stopped waiting. */
  unfinished: number;
  /** In rising order, the middle of each bucket that is not empty. A bucket is under 0.8% wide. */
  ms: number[];
  counts: number[];
}
/** One run of the search for the highest rate that meets `slo`. */
interface Trial {
  seed: number;
  rate: number;
  meetsSlo: boolean;
  sloMisses?: string[];
  /** Empty if it was given up as far over capacity. */
  backlog: number[];
  /** Present if any reply had the wrong bytes. */
  corrupt?: number;
}
/** What an engine gives for one run. */
interface Measurement extends Rates, Counts {
  /** What ran. The [shaper](how-it-works.md#links) is `none`, `netem` or `tbf+delay-line`. Older results may have `tbf`. */
  engine: Topology['engine'];
  shaper: string;
  /** Why requests failed. */
  errorCauses: Record<string, number>;
  /** The latencies, such as `latencyMs.p99`, that are only [lower bounds](latency.md#lower-bounds). Absent if none is. */
  lowerBounds?: string[];
  /**
   * How many timed requests were `answered`, `failed` and `unfinished`; and the `counts` of the answered ones in buckets
   * under 0.8% wide, whose middles are `ms`.
   */
  latencyDistribution?: LatencyDistribution;
  /** With a `rate`: how many requests had arrived and not left, on average, in each quarter of the arrivals. */
  backlog?: number[];
  /** Present if the workload had no more requests before `duration` was over. */
  ranOut?: true;
  /** With `slo`: whether the point met it. With `repeat`, whether every seed did. */
  meetsSlo?: boolean;
  /** What it [missed](latency.md#objectives), with any seed: latencies such as `latencyMs.p99`, `errors`, `capacity`, or `requests` if none was timed. `drain` is added if a longer wait might have met them. */
  sloMisses?: string[];
  /** With `rate: max`, each run of the search, in order: its `seed`, `rate`, `meetsSlo`, `sloMisses` and `backlog`. */
  search?: Trial[];
  /** The modelled CPU or disk, or the shaped link, that was in use for longest: its `part` and `utilization`. */
  busiest?: {
    part: string;
    utilization: number;
  };
  /** For each, its `name`, and: */
  hosts: HostResult[];
  /**
   * For each [step](faults.md#the-timeline): its end in `seconds`, `throughput`, `hitRatio`, `errors`, and by back-end
   * the requests `served` and the `loads`.
   */
  timeline?: TimelineStep[];
  /**
   * Each fault, and each time that a node missed or found another, took over or stepped down: `seconds`, `kind`, `host`
   * and `by`. A front-end or a dispatcher adds the `load` of a back-end that it misses.
   */
  events?: TimelineEvent[];
  /**
   * Each [capture](captures.md)'s `nic`, `file`, `packets`, `dropped` and `isFull`; the steps of the sequence diagram;
   * and the [monitor's report](monitor.md#results).
   */
  captures?: CaptureResult[];
  sequence?: Sequence;
  monitor?: MonitorReport;
  /** The [verdict](fidelity.md): `ok`, `reasons`, `hostCpu`, `cores` if it had only some, and in `measures` whether each one stands. */
  fidelity: Fidelity;
  /**
   * Of an emulated point: the simulator's rates, ratios and latencies for it; and emulated less simulated, in `hitRatio`
   * and, as a share of the simulated value, in `throughput`.
   */
  simulated?: Rates & Pick<Measurement, 'lowerBounds'> & Pick<Repeated, 'interval95'>;
  difference?: {
    throughput: number;
    hitRatio: number;
  };
  /** How many requests of its warm-up ran in the simulator. With `repeat`, the mean. */
  simulatedWarmup?: number;
  /** From the [model](model.md#results). */
  bottleneck?: 'cpu' | 'disk' | 'link' | 'internalLink' | 'san' | 'dispatcher';
  singleNodeHitRatio?: number;
  largestGains?: {
    relayOverTraditional: LargestGain;
    handoffOverRelay: LargestGain;
  };
}
interface Fidelity {
  /** False if this machine, not the topology, may have set a measure that the run is about. */
  ok: boolean;
  reasons: string[];
  /** Of an emulated point: whether each measure stands, by names such as `throughput` and `latencyMs.p50`. */
  measures?: Record<string, boolean>;
  /** What is wrong with the median or p99, if the run is not about them. The point's `warnings` repeat these. */
  doubts?: string[];
  /** The share of this machine's CPU that was in use, or with `cores` of those. */
  hostCpu?: number;
  /** How many cores it had to itself, if other points had the rest. With `repeat`, the fewest. */
  cores?: number;
}
interface HostResult extends HostMetrics {
  name: string;
  /** With `repeat`, of its ratios. */
  interval95?: Partial<HostMetrics>;
}

interface RunOptions {
  /** How the emulator isolates hosts. */
  runtime?: string;
  /** How many points run at once. By default as many as the machine has cores to spare for, or with `onGlimpse` one emulated point. */
  jobs?: number;
  /** Runs only this share of the points. */
  shard?: Shard;
  /** Gives the results of an earlier run of this experiment, whose points then do not run again. */
  resume?(planned: Results): Saved | undefined;
  /** Every point has been checked, and the first is about to run. */
  onStart?(results: Results): void;
  /** `share` of the first point that is not yet in the results is done. */
  onProgress?(pointIndex: number, share: number, status: string): void;
  onNote?(text: string): void;
  /** Gives the folder for `capture`'s files. It is first called after `onStart`. By default, a new temporary one. */
  captureFolder?(): string;
  /**
   * Gives the folder for the files of `records`. It is first called after `onStart`. A point's `records` is then a path
   * from the folder above that one. By default it is a new temporary one, and the paths are absolute.
   */
  recordsFolder?(): string;
  /** Hears about once a second how an emulated point's cluster is doing. */
  onGlimpse?(pointIndex: number, update: LiveUpdate): void;
  /** A point has been added to the results. */
  onPoint?(point: PointResult, results: Results): void;
}

/** Runs every point of an experiment. Points of one engine run side by side, as far as the machine has cores for them. */
declare function runExperiment(experiment: Experiment, options?: RunOptions): Promise<Results>;

/** A failure that we foresaw. Its message says what to do, so it is shown without a stack trace. */
declare abstract class BatonnetError extends Error {
  abstract readonly exitStatus: number;
}
/** The experiment started but could not finish. */
declare class RunError extends BatonnetError {
  readonly exitStatus: 1;
}
/** A file, a flag or a value is wrong. */
declare class InputError extends BatonnetError {
  readonly exitStatus: 2;
}
/** This machine lacks a tool, a permission or a kernel feature. */
declare class HostError extends BatonnetError {
  readonly exitStatus: 3;
}

/** Writes all that `batonnet run` would. Returns its warnings. */
declare function writeReport(
  results: Results,
  folder: string,
  {
    force,
  }?: {
    force?: boolean | undefined;
  },
): Promise<string[]>;

/** The parts of one sweep as one. The first part gives the environment and the shard. */
declare function mergeResults(parts: Saved[]): Results;

/** Reads saved results. `path` is a run's folder, or its results.json under any name. */
declare function readResults(path: string): Results;

/** All that a reader should check before trusting the results. */
declare function allWarnings(results: Results): string[];

/** What a replacement policy knows of its cache. */
interface CacheInfo {
  readonly capacityBytes: number;
  /** A seeded number in [0, 1). Each cache has its own stream. */
  random(): number;
}
/**
 * Chooses what one cache evicts. The cache itself knows which files it holds, and when it is full.
 * A `key` is a whole number that stands for a file. A policy has no clock, so that a warm-up can be replayed into it.
 */
interface Replacement {
  /** A file has entered the cache. */
  onAdd(key: number, sizeBytes: number): void;
  /** A cached file has been asked for. */
  onHit(key: number, sizeBytes: number): void;
  /** Forgets one cached file, and returns its key. It is called until the new file fits, and never on an empty cache. */
  evict(): number;
  /** A file is about to enter, and nothing has been evicted for it yet. */
  beforeAdd?(key: number, sizeBytes: number): void;
  /** If true, `onAdd` comes before the evictions, so `evict` can turn the new file away by returning it. */
  readonly addsFirst?: boolean;
}
/** What a user's module exports as its default. `options` is the file's `backends.replacement.options`. */
type CreateReplacement<Options = object> = (cache: CacheInfo, options: Options) => Replacement;

/** A map from whole numbers that forgets the key used longest ago when it outgrows its limit. */
declare class LruMap<V> {
  private readonly limit;
  private readonly order;
  private readonly values;
  constructor(limit: number);
  get size(): number;
  keys(): number[];
  /** Counts as a use of the key. */
  get(key: number): V | undefined;
  set(key: number, value: V): void;
  /** Counts a use of the key, and returns its slot or NONE. */
  protected useSlotOf(key: number): number;
}

/** Scatters a whole number over 32 bits, with the finalizer of MurmurHash3. */
declare function hashNumber(value: number): number;

/** Returns a function that finds the least loaded node. Ties rotate, or an idle cluster would use only node 0. */
declare function leastLoadedFinder(loads: readonly number[]): () => number;

export {
  BatonnetError,
  HostError,
  InputError,
  LruMap,
  REFUSE,
  RunError,
  allWarnings,
  buildExperiment,
  hashNumber,
  leastLoadedFinder,
  loadExperiment,
  mergeResults,
  readResults,
  runExperiment,
  writeReport,
};
export type {
  CacheInfo,
  Cluster,
  CreatePolicy,
  CreateReplacement,
  Experiment,
  HostResult,
  NodeInfo,
  Outcome,
  Point,
  PointResult,
  Policy,
  ProbeAnswer,
  Rates,
  Replacement,
  RequestInfo,
  Results,
  RunOptions,
  Thresholds,
  Topology,
  TopologyFile,
};

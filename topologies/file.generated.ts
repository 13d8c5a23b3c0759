// Written by "npm run generate" from topologies/keys/. Do not edit it.

/** A topology as a file has it, for programs that build one. */
export interface TopologyFile {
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

export type PolicyOptionName =
  | 'decay'
  | 'probeRate'
  | 'removeRate'
  | 'poolSize'
  | 'probeAge'
  | 'hotQuantile'
  | 'maxTargets'
  | 'k'
  | 'lIdle'
  | 'lOverload'
  | 'missCost'
  | 'diskQueue'
  | 'virtualNodes'
  | 'balanceFactor'
  | 'tableSize'
  | 't'
  | 'largeFile'
  | 'missThreshold'
  | 'replication'
  | 'queryTimeout'
  | 'localCaching'
  | 'copyFactor'
  | 'query'
  | 'names'
  | 'ttl'
  | 'hotLoad';

/** Every key, by its dotted path. */
export type KeyPath =
  | `version`
  | `name`
  | `engine`
  | `architecture`
  | `policy`
  | `policy.name`
  | `policy.tLow`
  | `policy.tHigh`
  | `policy.delayBound`
  | `policy.serviceTime`
  | `policy.staleness`
  | `policy.loadStep`
  | `policy.decay`
  | `policy.probeRate`
  | `policy.removeRate`
  | `policy.poolSize`
  | `policy.probeAge`
  | `policy.hotQuantile`
  | `policy.maxTargets`
  | `policy.k`
  | `policy.lIdle`
  | `policy.lOverload`
  | `policy.missCost`
  | `policy.diskQueue`
  | `policy.virtualNodes`
  | `policy.balanceFactor`
  | `policy.tableSize`
  | `policy.t`
  | `policy.largeFile`
  | `policy.missThreshold`
  | `policy.replication`
  | `policy.queryTimeout`
  | `policy.localCaching`
  | `policy.copyFactor`
  | `policy.query`
  | `policy.names`
  | `policy.ttl`
  | `policy.hotLoad`
  | `policy.module`
  | `policy.options`
  | `admission`
  | `mechanism`
  | `communication`
  | `hardware`
  | `hardware.base`
  | `hardware.connect`
  | `hardware.teardown`
  | `hardware.laterRequest`
  | `hardware.fetch`
  | `hardware.transmitPerKB`
  | `hardware.diskLatency`
  | `hardware.diskSeek`
  | `hardware.diskPerKB`
  | `hardware.frontendConnection`
  | `hardware.forwardAck`
  | `hardware.block`
  | `hardware.slow`
  | `hardware.slow.forward`
  | `hardware.slow.handoff`
  | `hardware.slow.send`
  | `hardware.slow.receive`
  | `hardware.slow.message`
  | `hardware.slow.sendPerKB`
  | `hardware.slow.receivePerKB`
  | `hardware.fast`
  | `hardware.fast.forward`
  | `hardware.fast.handoff`
  | `hardware.fast.send`
  | `hardware.fast.receive`
  | `hardware.fast.message`
  | `hardware.fast.sendPerKB`
  | `hardware.fast.receivePerKB`
  | `hardware.fast.nic`
  | `hardware.fast.latency`
  | `hardware.fast.rate`
  | `slowdown`
  | `seed`
  | `repeat`
  | `clients`
  | `clients.count`
  | `clients.connections`
  | `clients.ports`
  | `clients.switch`
  | `clients.link`
  | `clients.link.rate`
  | `clients.link.delay`
  | `clients.link.jitter`
  | `clients.link.loss`
  | `clients.link.queue`
  | `clients.limits`
  | `clients.limits.cpu`
  | `clients.limits.memory`
  | `clients.retries`
  | `clients.retries.count`
  | `clients.retries.after`
  | `clients.retries.backoff`
  | `clients.retries.budget`
  | `clients.hedge`
  | `frontend`
  | `frontend.count`
  | `frontend.cpuSpeed`
  | `frontend.cores`
  | `frontend.queue`
  | `frontend.internalLink`
  | `frontend.internalLink.rate`
  | `frontend.internalLink.delay`
  | `frontend.internalLink.jitter`
  | `frontend.internalLink.loss`
  | `frontend.internalLink.queue`
  | `frontend.limits`
  | `frontend.limits.cpu`
  | `frontend.limits.memory`
  | `frontend.headTimeout`
  | `frontend.forwarder`
  | `frontend.link`
  | `frontend.link.rate`
  | `frontend.link.delay`
  | `frontend.link.jitter`
  | `frontend.link.loss`
  | `frontend.link.queue`
  | `frontend.standby`
  | `frontend.proxy`
  | `frontend.balance`
  | `frontend.command`
  | `dispatcher`
  | `dispatcher.cpuSpeed`
  | `dispatcher.cores`
  | `dispatcher.queue`
  | `dispatcher.internalLink`
  | `dispatcher.internalLink.rate`
  | `dispatcher.internalLink.delay`
  | `dispatcher.internalLink.jitter`
  | `dispatcher.internalLink.loss`
  | `dispatcher.internalLink.queue`
  | `dispatcher.limits`
  | `dispatcher.limits.cpu`
  | `dispatcher.limits.memory`
  | `backends`
  | `backends.${number}`
  | `backends.${number}.count`
  | `backends.${number}.server`
  | `backends.${number}.command`
  | `backends.${number}.image`
  | `backends.${number}.weight`
  | `backends.${number}.gms`
  | `backends.${number}.storage`
  | `backends.${number}.disk`
  | `backends.${number}.disk.iops`
  | `backends.${number}.disk.rate`
  | `backends.${number}.cache`
  | `backends.${number}.totalCache`
  | `backends.${number}.replacement`
  | `backends.${number}.replacement.module`
  | `backends.${number}.replacement.options`
  | `backends.${number}.largestCached`
  | `backends.${number}.cpuSpeed`
  | `backends.${number}.cores`
  | `backends.${number}.scheduling`
  | `backends.${number}.neighbour`
  | `backends.${number}.neighbour.takes`
  | `backends.${number}.neighbour.stays`
  | `backends.${number}.neighbour.away`
  | `backends.${number}.disks`
  | `backends.${number}.diskDepth`
  | `backends.${number}.link`
  | `backends.${number}.link.rate`
  | `backends.${number}.link.delay`
  | `backends.${number}.link.jitter`
  | `backends.${number}.link.loss`
  | `backends.${number}.link.queue`
  | `backends.${number}.internalLink`
  | `backends.${number}.internalLink.rate`
  | `backends.${number}.internalLink.delay`
  | `backends.${number}.internalLink.jitter`
  | `backends.${number}.internalLink.loss`
  | `backends.${number}.internalLink.queue`
  | `backends.${number}.docroot`
  | `backends.${number}.accessLog`
  | `backends.${number}.region`
  | `backends.${number}.processes`
  | `backends.${number}.processes.start`
  | `backends.${number}.processes.minSpare`
  | `backends.${number}.processes.maxSpare`
  | `backends.${number}.processes.max`
  | `backends.${number}.sockets`
  | `backends.${number}.backlog`
  | `backends.${number}.limits`
  | `backends.${number}.limits.cpu`
  | `backends.${number}.limits.memory`
  | `origin`
  | `origin.link`
  | `origin.link.rate`
  | `origin.link.delay`
  | `origin.link.jitter`
  | `origin.link.loss`
  | `origin.link.queue`
  | `origin.limits`
  | `origin.limits.cpu`
  | `origin.limits.memory`
  | `hosts`
  | `hosts.${number}`
  | `hosts.${number}.name`
  | `hosts.${number}.switch`
  | `hosts.${number}.link`
  | `hosts.${number}.link.rate`
  | `hosts.${number}.link.delay`
  | `hosts.${number}.link.jitter`
  | `hosts.${number}.link.loss`
  | `hosts.${number}.link.queue`
  | `hosts.${number}.internalLink`
  | `hosts.${number}.internalLink.rate`
  | `hosts.${number}.internalLink.delay`
  | `hosts.${number}.internalLink.jitter`
  | `hosts.${number}.internalLink.loss`
  | `hosts.${number}.internalLink.queue`
  | `hosts.${number}.command`
  | `switches`
  | `switches.${number}`
  | `links`
  | `links.${number}`
  | `links.${number}.between`
  | `links.${number}.rate`
  | `links.${number}.delay`
  | `links.${number}.jitter`
  | `links.${number}.loss`
  | `links.${number}.queue`
  | `failures`
  | `failures.probability`
  | `failures.repair`
  | `workload`
  | `workload.trace`
  | `workload.trace.${number}`
  | `workload.like`
  | `workload.like.${number}`
  | `workload.format`
  | `workload.columns`
  | `workload.columns.url`
  | `workload.columns.query`
  | `workload.columns.size`
  | `workload.columns.status`
  | `workload.columns.method`
  | `workload.columns.time`
  | `workload.columns.date`
  | `workload.columns.client`
  | `workload.columns.site`
  | `workload.columns.duration`
  | `workload.columns.repeats`
  | `workload.timeFormat`
  | `workload.durationUnit`
  | `workload.defaultSize`
  | `workload.maxMalformed`
  | `workload.zipf`
  | `workload.zipf.files`
  | `workload.zipf.alpha`
  | `workload.zipf.size`
  | `workload.preset`
  | `workload.scale`
  | `workload.analytic`
  | `workload.analytic.size`
  | `workload.analytic.hitRatio`
  | `workload.loop`
  | `workload.hot`
  | `workload.hot.targets`
  | `workload.hot.share`
  | `workload.hot.size`
  | `workload.service`
  | `workload.service.constant`
  | `workload.service.exponential`
  | `workload.service.lognormal`
  | `workload.service.lognormal.mean`
  | `workload.service.lognormal.sigma`
  | `workload.service.pareto`
  | `workload.service.pareto.mean`
  | `workload.service.pareto.alpha`
  | `workload.service.bimodal`
  | `workload.service.bimodal.fast`
  | `workload.service.bimodal.slow`
  | `workload.service.bimodal.share`
  | `workload.service.recorded`
  | `workload.service.share`
  | `workload.service.cacheable`
  | `workload.urls`
  | `workload.check`
  | `workload.protocol`
  | `workload.grouping`
  | `workload.grouping.connectionGap`
  | `workload.grouping.mostRequests`
  | `workload.grouping.batchGap`
  | `workload.pages`
  | `workload.pages.objects`
  | `workload.pages.perConnection`
  | `workload.pages.related`
  | `workload.warmup`
  | `workload.warmupEngine`
  | `workload.requests`
  | `workload.duration`
  | `workload.drain`
  | `workload.rate`
  | `workload.timing`
  | `workload.speed`
  | `workload.timeout`
  | `slo`
  | `slo.mean`
  | `slo.p50`
  | `slo.p90`
  | `slo.p99`
  | `slo.p999`
  | `slo.max`
  | `slo.errors`
  | `records`
  | `persistent`
  | `faults`
  | `faults.${number}`
  | `faults.${number}.at`
  | `faults.${number}.crash`
  | `faults.${number}.stop`
  | `faults.${number}.restart`
  | `faults.${number}.add`
  | `faults.${number}.drain`
  | `faults.${number}.cut`
  | `faults.${number}.restore`
  | `faults.${number}.reshape`
  | `faults.${number}.slow`
  | `faults.${number}.network`
  | `faults.${number}.link`
  | `faults.${number}.link.rate`
  | `faults.${number}.link.delay`
  | `faults.${number}.link.jitter`
  | `faults.${number}.link.loss`
  | `faults.${number}.link.queue`
  | `faults.${number}.internalLink`
  | `faults.${number}.internalLink.rate`
  | `faults.${number}.internalLink.delay`
  | `faults.${number}.internalLink.jitter`
  | `faults.${number}.internalLink.loss`
  | `faults.${number}.internalLink.queue`
  | `faults.${number}.cpuSpeed`
  | `faults.${number}.for`
  | `heartbeat`
  | `heartbeat.interval`
  | `heartbeat.timeout`
  | `heartbeat.patience`
  | `heartbeat.mapInterval`
  | `timeline`
  | `capture`
  | `capture.${number}`
  | `monitor`
  | `monitor.interval`
  | `monitor.timeout`
  | `monitor.counters`
  | `monitor.alert`
  | `figures`
  | `figures.${number}`
  | `figures.${number}.name`
  | `figures.${number}.y`
  | `figures.${number}.x`
  | `figures.${number}.series`
  | `figures.${number}.where`
  | `figures.${number}.baseline`
  | `figures.${number}.xScale`
  | `figures.${number}.yScale`
  | `figures.${number}.labels`
  | `figures.${number}.title`
  | `figures.${number}.xLabel`
  | `figures.${number}.yLabel`
  | `sweep`;

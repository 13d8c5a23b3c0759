import { listOf } from '../../common/text.ts';
import { PRESET_NAMES } from '../../traces/generators/presets.ts';
import { LARGEST_WIDE_SCALE, WIDE } from '../../traces/generators/wide.ts';
import { choice, count, depending, field, flag, key, number, quantity, section } from './fields.ts';
import { LOG_KEYS, logOptionsOf, traceFiles } from './log-schema.ts';
import { service } from './service-schema.ts';
import { BadValue, BYTES, MILLISECONDS, parseQuantity, PER_SECOND, SHARE, show } from './units.ts';

/** A workload has exactly one of these keys. */
export const WORKLOAD_SOURCES = ['trace', 'like', 'zipf', 'preset', 'analytic'] as const;
const MOST_REQUESTS = 1_000_000_000;
/** A batch of so many still fits a socket's buffer, so a client never blocks on a server that blocks on it. */
const MOST_A_CONNECTION = 1000;

const fileSize = key(quantity(BYTES, '0B', '1TB').prefault('32KB'), 'The size of each file.');

const zipf = section({
  files: key(count(1, 10_000_000).prefault(400), 'How many files there are.'),
  alpha: key(
    number({ least: 0, most: 10 }).prefault(0.8),
    'The file of rank r is asked for in proportion to 1 / r^alpha.',
  ),
  size: fileSize,
}).resolve(({ size, ...rest }) => ({ ...rest, sizeBytes: Math.round(size) }));

const analytic = section({
  size: key(quantity(BYTES, '1B', '2GB'), 'The size of each file, such as `32KB`.'),
  hitRatio: key(quantity(SHARE, '0%', '100%'), 'The hit ratio of one node by itself, such as `75%`.'),
}).resolve(({ size, ...rest }) => ({ sizeBytes: size, ...rest }));

const hot = section({
  targets: key(count(1, 10_000).prefault(1), 'How many hot targets there are.'),
  share: key(quantity(SHARE, '0%', '95%'), 'Their share of all requests, such as `10%`.'),
  size: fileSize,
}).resolve(({ size, ...rest }) => ({ ...rest, sizeBytes: Math.round(size) }));

const gap = quantity(MILLISECONDS, '0ms', '1h');

const grouping = section({
  // Apache's keep-alive timeout, and its limit on requests, at the time of the papers.
  connectionGap: key(
    gap.prefault('15s'),
    "A client's request begins a new connection after a pause this long.",
  ),
  mostRequests: key(count(1, MOST_A_CONNECTION).prefault(100), 'The most requests on one connection.'),
  batchGap: key(gap.prefault('5s'), 'A request begins a new batch after a pause this long.'),
}).resolve(({ connectionGap, batchGap, ...rest }) => ({
  connectionGapMs: connectionGap,
  batchGapMs: batchGap,
  ...rest,
}));

const pages = section({
  objects: key(
    count(0, MOST_A_CONNECTION).prefault(4),
    'How many objects a page has embedded. They are asked for as one pipelined batch.',
  ),
  perConnection: key(count(1, 1_000_000).prefault(1), 'How many pages each connection fetches.'),
  related: key(
    quantity(SHARE, '0%', '100%').optional(),
    'The share of pages that come with the same objects each time. The others get whatever is asked for next.',
    { byDefault: '`0%`' },
  ),
});

const noWarmup = field<never>('never', [], (value) => {
  throw new BadValue(
    `${show(value)} is not allowed. Write a number of requests, without quotes, or a share such as 20%.`,
  );
});

const warmup = depending<{ requests: number } | { share: number }>([0, '0%'], (value) =>
  typeof value !== 'string'
    ? count(0, MOST_REQUESTS).transform((requests) => ({ requests }))
    : /%|percent|^0$/i.test(value)
      ? quantity(SHARE, '0%', '99%').transform((share) => ({ share }))
      : noWarmup,
);

const time = quantity(MILLISECONDS, '1ms', '1000h');

const [LEAST_RATE, MOST_RATE] = ['1/min', '10000000/s'];
/** In requests a second. */
export const RATES_ALLOWED = {
  least: parseQuantity(LEAST_RATE, PER_SECOND),
  most: parseQuantity(MOST_RATE, PER_SECOND),
};

// A word such as `maximum` gets the error that names `max`.
const rate = depending<number | 'max'>([LEAST_RATE, 'max'], (value) =>
  typeof value === 'string' && /^\s*m[a-z]*\s*$/i.test(value)
    ? choice(['max'])
    : quantity(PER_SECOND, LEAST_RATE, MOST_RATE),
);

/** Generous, because a modelled disk with a long queue can hold a request for most of a minute. */
export const DEFAULT_TIMEOUT_MS = 300_000;

/** The `workload` key. */
export const workload = section({
  trace: key(
    traceFiles.optional(),
    'An access log or a converted trace. A list, or a name with `*` in it, merges rotated files.',
  ),
  like: key(
    traceFiles.optional(),
    "A log, as for `trace`. The workload is [synthetic, with that log's statistics](workloads.md#a-workload-like-your-log).",
  ),
  ...LOG_KEYS,
  zipf: key(zipf.optional(), 'An endless stream of requests for files of one size.'),
  preset: key(choice(PRESET_NAMES).optional(), "A synthetic stand-in for one of the papers' logs."),
  scale: key(
    number({ least: 0.0001, most: 10_000 }).optional(),
    'With `like`, how many copies of each file there are. With `preset: wide`, the share of its full size.',
    { unusedIf: ['noScale'] },
  ),
  analytic: key(analytic.optional(), 'A size and a hit ratio, for the queueing model only.'),
  loop: key(
    flag().optional(),
    'Starts the workload again whenever it ends. It needs `requests` or `duration`.',
    {
      byDefault: '`false`',
      unusedIf: ['workloadIsEndless', 'modelIsSteady'],
    },
  ),
  hot: key(hot.optional(), 'Adds targets that together get a share of all requests.'),
  service: key(
    service.optional(),
    '[CPU time for each request](servers.md#service-times), beyond the cost of its bytes.',
    {
      unusedIf: ['backendCpuIsFree'],
    },
  ),
  urls: key(
    choice(['numbered', 'logged']).optional(),
    "`numbered` asks for Batonnet's own files. `logged` sends [the log's own URLs](own-server.md#what-the-clients-ask-for).",
    { byDefault: '`numbered`', unusedIf: ['noRealServer'] },
  ),
  check: key(
    choice(['bytes', 'status']).optional(),
    '`bytes` compares every byte of a reply with its file. `status` accepts any body with a status of 200 to 299.',
    { byDefault: '`bytes`', unusedIf: ['noRealServer'] },
  ),
  protocol: key(
    choice(['http/1.0', 'http/1.1']).prefault('http/1.0'),
    'With `http/1.0`, each request has its own connection. With `http/1.1`, requests share them.',
  ),
  grouping: key(grouping.prefault({}), "How a log's requests form connections and pipelined batches.", {
    unusedIf: ['notPersistent', 'workloadHasPages'],
  }),
  pages: key(pages.prefault({}), "How a synthetic workload's requests form pages and connections.", {
    unusedIf: ['notPersistent', 'logHasPages'],
  }),
  warmup: key(warmup.prefault(0), 'Requests, or a percentage, that are not measured.', {
    unusedIf: ['modelIsSteady'],
  }),
  warmupEngine: key(
    choice(['emulate', 'simulate']).optional(),
    '`simulate` saves an emulated run the wait for its warm-up.',
    { unusedIf: ['noWarmup', 'modelIsSteady'] },
  ),
  requests: key(count(1, MOST_REQUESTS).optional(), 'Measuring ends after this many requests.', {
    unusedIf: ['modelIsSteady'],
  }),
  duration: key(time.optional(), 'Measuring ends after this much emulated time.', {
    unusedIf: ['modelIsSteady'],
  }),
  drain: key(
    quantity(MILLISECONDS, '0ms', '1000h').optional(),
    'After `duration`, how long to wait at most for the requests that were due in it.',
    { byDefault: 'as `duration`', unusedIf: ['modelIsSteady', 'noDuration'] },
  ),
  rate: key(
    rate.optional(),
    'Makes the loop open: requests arrive at this rate, such as `500/s`. `max` finds [the highest that meets `slo`](latency.md#objectives).',
  ),
  timing: key(
    choice(['none', 'recorded']).prefault('none'),
    "`recorded` makes requests arrive at the log's own times.",
  ),
  speed: key(
    number({ least: 0.001, most: 1_000_000 }).prefault(1),
    "With `timing: recorded`, how many times faster than the log's own times.",
    { unusedIf: ['noRecordedTimes'] },
  ),
  timeout: key(
    time.prefault(`${DEFAULT_TIMEOUT_MS / 1000}s`),
    'An attempt at a request that takes longer fails.',
    {
      unusedIf: ['modelIsSteady'],
    },
  ),
}).resolve((written, refuse) => {
  const sources = WORKLOAD_SOURCES.filter((source) => written[source] !== undefined);
  if (sources.length === 0)
    return refuse(undefined, `it does not say what to ask for. Add ${listOf(WORKLOAD_SOURCES, 'or')}.`);
  if (sources.length > 1) return refuse(undefined, `it has ${listOf(sources, 'and')}. Keep one.`);
  const { trace, like, zipf, analytic, preset, scale = 1, protocol, pages, grouping } = written;
  if (preset === WIDE && scale > LARGEST_WIDE_SCALE)
    return refuse('scale', `${scale} is too large for preset: wide. The most is ${LARGEST_WIDE_SCALE}.`);
  const sourceOf = () => {
    if (trace !== undefined) return { trace };
    if (like !== undefined) return { like, copies: scale };
    if (preset) return { preset, ...(preset === WIDE && { scale }) };
    return zipf ? { zipf } : { analytic: analytic! };
  };
  return {
    source: sourceOf(),
    /** How to read the log, if the file says. */
    log: (trace ?? like) === undefined ? undefined : logOptionsOf(written),
    ...(written.loop && { loop: written.loop }),
    hot: written.hot,
    protocol,
    ...(protocol === 'http/1.1' && trace === undefined && { pages }),
    ...(protocol === 'http/1.1' && trace !== undefined && { grouping }),
    warmup: written.warmup,
    warmupEngine: written.warmupEngine === 'simulate' ? written.warmupEngine : undefined,
    requests: written.requests,
    durationMs: written.duration,
    /** Present if requests arrive at random, answered or not. */
    requestsPerSecond: written.rate === 'max' ? undefined : written.rate,
    /** Present with `rate: max`, in place of a rate. Each run of the search has one. */
    seeksMaxRate: written.rate === 'max' ? (true as const) : undefined,
    /** Present if they arrive at the log's own times, this many times faster. */
    recordedSpeed: written.timing === 'recorded' ? written.speed : undefined,
    timeoutMs: written.timeout,
    drainMs: written.drain,
    ...(written.service && { service: written.service }),
    ...(written.urls === 'logged' && { urls: written.urls }),
    ...(written.check === 'status' && { check: written.check }),
  };
});

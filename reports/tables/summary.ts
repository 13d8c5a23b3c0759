import { countOf, formatBytes, formatNumber, formatPercent } from '../../common/numbers.ts';
import { aboutPoint, labelOf, pointLabel } from '../labels.ts';
import { relayCosts } from '../metrics/relay-cost.ts';
import {
  type HostResult,
  type LargestGain,
  missingPoints,
  type PointResult,
  type Rates,
  type Results,
} from '../results.ts';

const MOST_MISSING_NAMED = 100;
export const IDLE_NOTE =
  '"Idle" is the time in which a back-end had under 40% of tLow connections, not its CPU\'s idle time.';

/** Text in rows and columns, for the terminal or the page. */
export interface Table {
  headings: string[];
  rows: string[][];
  /** The first columns are words, and the rest are numbers. */
  wordColumns: number;
}

/** A column's cell is undefined where the value does not apply. A column with no cells is left out. */
export type Columns<Row> = Record<string, (row: Row) => string | undefined>;

export const percent = (share: number | null | undefined): string | undefined =>
  Number.isFinite(share) ? formatPercent(share!) : undefined;
const rate = (perSecond: number): string => formatNumber(perSecond, perSecond < 100 ? 1 : 0);
const signed = (value: number): string => `${value < 0 ? '-' : '+'}${formatNumber(Math.abs(value), 1)}`;
const milliseconds = (ms: number): string | undefined =>
  ms > 0 ? formatNumber(ms, ms < 10 ? 2 : ms < 100 ? 1 : 0) : undefined;
const bytes = (count: number | undefined): string | undefined =>
  count === undefined ? undefined : formatBytes(count);
const counted = (count: number, { engine }: PointResult): string | undefined =>
  engine === 'model' ? undefined : formatNumber(count);
const gain = (largest: LargestGain | undefined): string | undefined =>
  largest && `${formatNumber(largest.factor, 3)}×`;

const POINT_COLUMNS: Columns<PointResult> = {
  'req/s': ({ throughput, interval95 }) =>
    rate(throughput) + (interval95 ? ` ±${rate(interval95.throughput)}` : ''),
  simulated: ({ simulated, difference }) =>
    simulated && `${rate(simulated.throughput)} (${signed(100 * difference!.throughput)}%)`,
  hits: ({ hitRatio }) => percent(hitRatio),
  'sim. hits': ({ simulated }) => percent(simulated?.hitRatio),
  idle: ({ idle }) => percent(idle),
  forwarded: ({ forwardedRatio, topology }) =>
    topology.architecture === 'frontend' || topology.origin ? undefined : percent(forwardedRatio),
  'passed on': ({ passedOnRatio }) => percent(passedOnRatio),
  busiest: ({ busiest, bottleneck }) =>
    bottleneck ?? (busiest && `${busiest.part} ${formatPercent(busiest.utilization, 0)}`),
  'relay / local, at most': ({ largestGains }) => gain(largestGains?.relayOverTraditional),
  'handoff / relay, at most': ({ largestGains }) => gain(largestGains?.handoffOverRelay),
  'mean ms': ({ latencyMs }) => milliseconds(latencyMs.mean),
  'p99 ms': ({ latencyMs }) => milliseconds(latencyMs.p99),
  'CPU ms/req': ({ topology, cpuMsPerRequest }) =>
    topology.hardware.costs ? undefined : formatNumber(cpuMsPerRequest, 3),
  requests: (point) => counted(point.requests, point),
  unfinished: ({ unfinished }) => (unfinished > 0 ? formatNumber(unfinished) : undefined),
  errors: (point) => counted(point.errors, point),
  corrupt: ({ corrupt }) => (corrupt > 0 ? formatNumber(corrupt) : undefined),
  slowdown: ({ engine, slowdown }) => (engine === 'emulate' ? String(slowdown) : undefined),
  fidelity: ({ engine, fidelity }) => (engine !== 'emulate' ? undefined : fidelity.ok ? 'ok' : 'FLAGGED'),
};

const HOST_COLUMNS: Columns<HostResult> = {
  host: ({ name }) => name,
  requests: ({ requests }) => formatNumber(requests),
  hits: ({ hitRatio }) => percent(hitRatio),
  'modelled CPU': ({ cpuUtilization }) => percent(cpuUtilization),
  'modelled disks': ({ diskUtilization }) => percent(diskUtilization),
  'real CPU s': ({ cpuSeconds }) => (cpuSeconds > 0 ? formatNumber(cpuSeconds, 2) : undefined),
  'external sent': ({ externalTxBytes }) => formatBytes(externalTxBytes),
  'external received': ({ externalRxBytes }) => formatBytes(externalRxBytes),
  'internal sent': ({ internalTxBytes }) => formatBytes(internalTxBytes),
  'internal received': ({ internalRxBytes }) => formatBytes(internalRxBytes),
  'SAN sent': ({ sanTxBytes }) => bytes(sanTxBytes),
  'SAN received': ({ sanRxBytes }) => bytes(sanRxBytes),
};

/** Table 3 of the PRESS paper. */
const SHARING_COLUMNS: Columns<PointResult> = {
  'local hits': ({ localHitRatio }) => percent(localHitRatio),
  'total hits': ({ hitRatio }) => percent(hitRatio),
  forwarded: ({ forwardedRatio }) => percent(forwardedRatio),
  'load broadcasts': ({ loadBroadcastRatio }) => percent(loadBroadcastRatio),
  'cache broadcasts': ({ cacheBroadcastRatio }) => percent(cacheBroadcastRatio),
};

const CACHING_COLUMNS: Columns<PointResult> = {
  'local hits': ({ localHitRatio }) => percent(localHitRatio),
  'remote hits': ({ remoteHitRatio }) => percent(remoteHitRatio),
  'total hits': ({ hitRatio }) => percent(hitRatio),
  'in failure': ({ failureHitRatio }) => percent(failureHitRatio),
  'messages/req': ({ peerMessagesPerRequest }) => formatNumber(peerMessagesPerRequest!, 2),
  'between/req': ({ peerBytesPerRequest }) => bytes(Math.round(peerBytesPerRequest!)),
  'origin/req': ({ originBytesPerRequest }) => bytes(Math.round(originBytesPerRequest!)),
  balance: ({ hashing }) => hashing && formatNumber(hashing.balance, 2),
  moved: ({ hashing }) => percent(hashing?.moved),
  spread: ({ hashing }) => hashing && formatNumber(hashing.spread, 2),
};

/** How the caches shared their objects. Undefined if no point has caches. */
export function cachingTable(results: Results): Table | undefined {
  const points = results.points.filter(({ caches }) => caches !== undefined);
  return points.length === 0 ? undefined : pointsTable({ ...results, points }, CACHING_COLUMNS);
}

export function sweepKeys({ points }: Pick<Results, 'points'>): string[] {
  return [...new Set(points.flatMap(({ params }) => Object.keys(params)))];
}

/** One row for each point. */
export function pointsTable(results: Results, columns = POINT_COLUMNS): Table {
  const keys = sweepKeys(results);
  const swept = keys.map((key) => [
    // A result's column of the same name would take its place.
    Object.hasOwn({ ...POINT_COLUMNS, ...columns }, key) ? `${key} asked` : key,
    ({ params }: PointResult) => labelOf(params[key]),
  ]);
  return tableOf(results.points, { ...Object.fromEntries(swept), ...columns }, keys.length);
}

/** How the back-ends shared their requests. Undefined unless they accept, in some point that was not modelled. */
export function sharingTable(results: Results): Table | undefined {
  const points = results.points.filter(({ loadBroadcastRatio }) => loadBroadcastRatio !== undefined);
  return points.length === 0 ? undefined : pointsTable({ ...results, points }, SHARING_COLUMNS);
}

export function hostsTable({ hosts }: PointResult): Table {
  return tableOf(hosts, HOST_COLUMNS, 1);
}

/** An emulated point's rates above the simulated ones. */
export function comparisonTable(point: PointResult): Table {
  const rows = [
    { engine: 'emulated', rates: point as Rates },
    { engine: 'simulated', rates: point.simulated! },
  ];
  const columns: Columns<(typeof rows)[number]> = {
    '': ({ engine }) => engine,
    'req/s': ({ rates }) => rate(rates.throughput),
    hits: ({ rates }) => percent(rates.hitRatio),
    idle: ({ rates }) => percent(rates.idle),
    'mean ms': ({ rates }) => milliseconds(rates.latencyMs.mean),
    'p99 ms': ({ rates }) => milliseconds(rates.latencyMs.p99),
  };
  return tableOf(rows, columns, 1);
}

/** A column with no value in any row is left out. */
export function tableOf<Row>(rows: Row[], columns: Columns<Row>, wordColumns: number): Table {
  const used = Object.entries(columns).filter(([, cell]) => rows.some((row) => cell(row) !== undefined));
  return {
    headings: used.map(([heading]) => heading),
    rows: rows.map((row) => used.map(([, cell]) => cell(row) ?? '–')),
    wordColumns,
  };
}

/** What the table's numbers are, where its headings cannot say. */
export function tableNotes({ points, shard }: Results): string[] {
  const seeds = [...new Set(points.flatMap(({ runs }) => runs?.length ?? []))];
  const notes = [
    shard !== undefined &&
      `This is shard ${shard.index} of ${shard.count}. The command "report" merges them.`,
    points.every(({ engine }) => engine === 'simulate') && 'These results are simulated.',
    points.some(({ idle }) => Number.isFinite(idle)) && IDLE_NOTE,
    points.some(({ failureHitRatio }) => Number.isFinite(failureHitRatio)) &&
      '"In failure" is the hit ratio of only those requests whose own cache was down.',
    points.some(({ engine }) => engine === 'model') &&
      "The queueing model's throughput is an upper bound for a server that forwards so much.",
    points.some(({ obliviousRatio }) => obliviousRatio === 1) &&
      'Where nothing was forwarded, PRESS stayed locality-oblivious.',
    points.some(({ largestGains }) => largestGains) &&
      '"At most" is over files of 2 to 64 KB and hit ratios of 1 to 100%.',
    points.some(({ simulated }) => simulated) &&
      'In brackets: how far the emulated rate is from the simulated one.',
    points.some(({ simulatedWarmup }) => simulatedWarmup) &&
      'Caches and the policy took their state from a simulated warm-up.',
    ...relayCosts(points),
    seeds.length > 0 &&
      `Rates are means over ${seeds.join(' or ')} seeds, ± their 95% interval. Counts are sums.`,
  ];
  return notes.filter((note) => note !== false);
}

/** All that a reader should check before trusting the results. */
export function allWarnings(results: Results): string[] {
  const { warnings, points, sweep } = results;
  const missing = missingPoints(results).map((index) => pointLabel(sweep.params[index]) || 'its only point');
  const more = missing.length > MOST_MISSING_NAMED ? `; and ${missing.length - MOST_MISSING_NAMED} more` : '';
  const unfinished =
    `The sweep did not finish: it has ${points.length} of its ${countOf(points.length + missing.length, 'point')}. ` +
    `Missing: ${missing.slice(0, MOST_MISSING_NAMED).join('; ')}${more}.`;
  return [...(missing.length > 0 ? [unfinished] : []), ...warnings, ...points.flatMap(warningsOf)];
}

function warningsOf({ params, fidelity, warnings }: PointResult): string[] {
  return [...fidelity.reasons.map((reason) => `Flagged. ${reason}`), ...warnings].map((text) =>
    aboutPoint(params, text),
  );
}

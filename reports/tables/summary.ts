import { countOf } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import { aboutPoint, labelOf, pointLabel } from '../labels.ts';
import { type Doubts, FEWEST_BEYOND, SIGNS } from '../metrics/signs.ts';
import { HOST_METRICS } from '../metrics/host-metrics.ts';
import { type Metrics, ROUNDING, valueIn } from '../metrics/metric.ts';
import { inOrder } from '../metrics/order.ts';
import { POINT_METRICS } from '../metrics/point-metrics.ts';
import { relayCosts } from '../metrics/relay-cost.ts';
import { isAboutLatency, missingPoints, type PointResult, type Results } from '../results.ts';
import {
  CACHING_COLUMNS,
  type Columns,
  LATENCY_COLUMNS,
  metricColumns,
  POINT_COLUMNS,
  SHARING_COLUMNS,
} from './columns.ts';

const MOST_MISSING_NAMED = 100;
export const IDLE_NOTE =
  '"Idle" is the time in which a back-end had under 40% of tLow connections, not its CPU\'s idle time.';
const SIGN_NOTES: Record<keyof Doubts, string> = {
  isLowerBound: 'A lower bound: it rests on requests that got no answer.',
  flagged: 'Flagged: this machine, not the topology, may have set it.',
  isRough: `Rough: fewer than ${FEWEST_BEYOND} requests of a run lie beyond this percentile.`,
};

/** Text in rows and columns, for the terminal or the page. */
export interface Table {
  headings: string[];
  rows: string[][];
  /** The first columns are words, and the rest are numbers. */
  wordColumns: number;
  /** What the signs in its cells mean. */
  notes?: string[];
}

/** The points, and their latencies if the run is about those. */
export function mainTables(results: Results): Table[] {
  const latency = results.points.some(isAboutLatency) && latencyTable(results);
  return [pointsTable(results), ...(latency ? [latency] : [])];
}

/** The percentiles. Undefined if every point was modelled. */
export function latencyTable(results: Results): Table | undefined {
  const points = results.points.filter(({ engine }) => engine !== 'model');
  return points.length === 0 ? undefined : pointsTable({ ...results, points }, LATENCY_COLUMNS);
}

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
    Object.hasOwn({ ...POINT_COLUMNS, ...columns }, key) ? `${key} asked` : labelOf(key),
    ({ params }: PointResult) => labelOf(params[key]),
  ]);
  const table = withNotes(tableOf(results.points, { ...Object.fromEntries(swept), ...columns }, keys.length));
  const seeds = [...new Set(results.points.flatMap(({ runs }) => runs?.length ?? []))];
  if (seeds.length > 0)
    table.notes!.push(
      `Rates and latencies are means over ${seeds.join(' or ')} seeds, ± their 95% interval. Counts are sums.`,
    );
  return table;
}

/** Adds a note for each sign that the table's numbers have. */
export function withNotes(table: Table): Table {
  const numbers = table.rows.flatMap((row) => row.slice(table.wordColumns)).join();
  const doubts = (Object.keys(SIGN_NOTES) as (keyof Doubts)[]).filter((doubt) =>
    numbers.includes(SIGNS[doubt]),
  );
  return { ...table, notes: doubts.map((doubt) => `${SIGNS[doubt]} ${SIGN_NOTES[doubt]}`) };
}

/** How the back-ends shared their requests. Undefined unless they accept, in some point that was not modelled. */
export function sharingTable(results: Results): Table | undefined {
  const points = results.points.filter(({ loadBroadcastRatio }) => loadBroadcastRatio !== undefined);
  return points.length === 0 ? undefined : pointsTable({ ...results, points }, SHARING_COLUMNS);
}

export function hostsTable({ hosts, topology }: PointResult): Table {
  const rows = hosts.map((host) => ({ ...host, topology }));
  const columns = inOrder(
    ['requests', 'hits', 'modelled CPU', 'real CPU s'],
    metricColumns(HOST_METRICS, 'hosts'),
  );
  return tableOf(rows, { host: ({ name }) => name, ...columns }, 1);
}

/** An emulated point's rates above the simulated ones. */
export function comparisonTable(point: PointResult): Table {
  // The simulator had the same workload, and so about as many requests.
  const { topology, latencyDistribution, requests, runs } = point;
  const rows = [
    { ...point, label: 'emulated' },
    { ...point.simulated, topology, latencyDistribution, requests, runs, label: 'simulated' },
  ];
  return withNotes(
    tableOf(rows, { '': ({ label }) => label, ...metricColumns(POINT_METRICS, 'comparison') }, 1),
  );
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

function warningsOf(point: PointResult): string[] {
  const { params, fidelity, warnings, hosts } = point;
  return [
    ...fidelity.reasons.map((reason) => `Flagged. ${reason}`),
    ...warnings,
    ...negativesIn(point, POINT_METRICS, 'The cluster'),
    ...hosts.flatMap((host) => negativesIn(host, HOST_METRICS, host.name)),
  ].map((text) => aboutPoint(params, text));
}

/** A few metrics may be stored below 0, though no true value is. */
function negativesIn(values: object, metrics: Metrics, owner: string): string[] {
  const names = Object.keys(metrics).filter((name) => (valueIn(values, name) ?? 0) < -ROUNDING);
  return names.length === 0
    ? []
    : [`${owner} has a negative ${listOf(names, 'and')}: a counter was misread. Do not use that value.`];
}

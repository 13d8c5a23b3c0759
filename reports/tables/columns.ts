import { formatNumber, formatPercent } from '../../common/numbers.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { Fidelity, LargestGain, PointResult } from '../format.ts';
import { isSloFlagged } from '../results.ts';
import { doubtsOf, type Evidence } from '../metrics/doubts.ts';
import { timedCountOf } from '../metrics/latency.ts';
import { latencyLabel } from '../../topologies/keys/slo-schema.ts';
import {
  fieldOf,
  type Metric,
  type Metrics,
  shownValue,
  type TableName,
  valueIn,
} from '../metrics/metric.ts';
import { inOrder } from '../metrics/order.ts';
import { POINT_METRICS } from '../metrics/point-metrics.ts';
import { withSigns } from '../metrics/signs.ts';
import { UNITS } from '../metrics/units.ts';

/** A column's cell is undefined where the value does not apply. A column with no cells is left out. */
export type Columns<Row> = Record<string, (row: Row) => string | undefined>;

export const percent = (share: number | null | undefined): string | undefined =>
  Number.isFinite(share) ? formatPercent(share!) : undefined;
const signed = (value: number): string => `${value < 0 ? '-' : '+'}${formatNumber(Math.abs(value), 1)}`;
const gain = (largest: LargestGain | undefined): string | undefined =>
  largest && (Number.isFinite(largest.factor) ? `${formatNumber(largest.factor, 3)}×` : 'no limit');

/** A point, the simulator's values for one, or a host. */
type MetricRow = Evidence & { topology: Topology; interval95?: object };

/** A column for each metric that has a heading for this table. */
export function metricColumns(metrics: Metrics, table: TableName): Columns<MetricRow> {
  const columns: Columns<MetricRow> = {};
  for (const [name, metric] of Object.entries(metrics)) {
    const heading = metric.columns?.[table];
    if (heading !== undefined) columns[heading] = (row) => cellOf(row, name, metric);
  }
  return columns;
}

/** The value, with its signs and its interval. */
function cellOf(row: MetricRow, name: string, metric: Metric): string | undefined {
  const value = shownValue(row, name, metric);
  if (value === undefined) return undefined;
  const { format } = UNITS[metric.unit];
  const interval = valueIn(row.interval95 ?? {}, name) ?? NaN;
  return (
    withSigns(format(value), doubtsOf(row, name)) + (Number.isNaN(interval) ? '' : ` ±${format(interval)}`)
  );
}

function simulatedCell({ simulated, topology }: PointResult, name: string): string | undefined {
  return simulated && cellOf({ ...simulated, topology }, name, POINT_METRICS[name]);
}

/** Names the flagged measures, unless that is all of them. */
function verdictOf({ ok, measures = {} }: Fidelity): string {
  const all = Object.keys(measures);
  const flagged = all.filter((name) => !measures[name]);
  if (flagged.length === 0 || (!ok && flagged.length === all.length)) return ok ? 'ok' : 'FLAGGED';
  const latencies = all.filter((name) => fieldOf(name) === 'latencyMs');
  const isAllLatency = latencies.length > 1 && latencies.every((name) => flagged.includes(name));
  const words = flagged.map((name) => {
    if (!latencies.includes(name)) return POINT_METRICS[name]?.columns?.points ?? name;
    return isAllLatency ? 'latency' : latencyLabel(name.split('.')[1]);
  });
  return `${ok ? 'ok except' : 'FLAGGED:'} ${[...new Set(words)].join(', ')}`;
}

const POINT_ORDER = [
  'max req/s',
  'req/s',
  'simulated',
  'hits',
  'sim. hits',
  'idle',
  'forwarded',
  'passed on',
  'busiest',
  'mean ms',
  'requests',
  'errors',
  'SLO',
  'slowdown',
  'fidelity',
];

export const POINT_COLUMNS: Columns<PointResult> = inOrder(POINT_ORDER, {
  ...metricColumns(POINT_METRICS, 'points'),
  simulated: (point) =>
    point.simulated &&
    `${simulatedCell(point, 'throughput')} (${signed(100 * point.difference!.throughput)}%)`,
  'sim. hits': (point) => simulatedCell(point, 'hitRatio'),
  busiest: ({ busiest, bottleneck }) =>
    bottleneck ?? (busiest && `${busiest.part} ${formatPercent(busiest.utilization, 0)}`),
  'relay / local, at most': ({ largestGains }) => gain(largestGains?.relayOverTraditional),
  'handoff / relay, at most': ({ largestGains }) => gain(largestGains?.handoffOverRelay),
  SLO: (point) =>
    point.meetsSlo === undefined
      ? undefined
      : point.meetsSlo
        ? 'met'
        : `missed${isSloFlagged(point) ? '*' : ''}`,
  fidelity: ({ engine, fidelity }) => (engine === 'emulate' ? verdictOf(fidelity) : undefined),
} satisfies Columns<PointResult>);

export const LATENCY_COLUMNS: Columns<PointResult> = {
  ...metricColumns(POINT_METRICS, 'latency'),
  'sim. p50': (point) => simulatedCell(point, 'latencyMs.p50'),
  'sim. p99': (point) => simulatedCell(point, 'latencyMs.p99'),
  timed: ({ latencyDistribution: timed }) => timed && formatNumber(timedCountOf(timed)),
  unanswered: ({ latencyDistribution: timed }) => timed && formatNumber(timed.failed + timed.unfinished),
};

/** Table 3 of the PRESS paper. */
export const SHARING_COLUMNS = inOrder(
  ['local hits', 'total hits', 'load broadcasts'],
  metricColumns(POINT_METRICS, 'sharing'),
);

export const CACHING_COLUMNS = inOrder(
  ['local hits', 'total hits', 'in failure'],
  metricColumns(POINT_METRICS, 'caching'),
);

import { formatNumber, formatPercent } from '../../common/numbers.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { LargestGain, PointResult } from '../format.ts';
import { isToBeShown, type Metrics, type TableName, valueIn } from '../metrics/metric.ts';
import { inOrder } from '../metrics/order.ts';
import { POINT_METRICS } from '../metrics/point-metrics.ts';
import { UNITS } from '../metrics/units.ts';

/** A column's cell is undefined where the value does not apply. A column with no cells is left out. */
export type Columns<Row> = Record<string, (row: Row) => string | undefined>;

export const percent = (share: number | null | undefined): string | undefined =>
  Number.isFinite(share) ? formatPercent(share!) : undefined;
const rate = UNITS['requests/s'].format;
const signed = (value: number): string => `${value < 0 ? '-' : '+'}${formatNumber(Math.abs(value), 1)}`;
const gain = (largest: LargestGain | undefined): string | undefined =>
  largest && `${formatNumber(largest.factor, 3)}×`;

/** A column for each metric that has a heading for this table. */
export function metricColumns(metrics: Metrics, table: TableName): Columns<{ topology: Topology }> {
  const columns: Columns<{ topology: Topology }> = {};
  for (const [name, metric] of Object.entries(metrics)) {
    const heading = metric.columns?.[table];
    if (heading === undefined) continue;
    columns[heading] = (row) => {
      const value = valueIn(row, name);
      return isToBeShown(metric, value, row.topology) ? UNITS[metric.unit].format(value) : undefined;
    };
  }
  return columns;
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
  'req/s': ({ throughput, interval95 }) =>
    rate(throughput) + (interval95 ? ` ±${rate(interval95.throughput)}` : ''),
  simulated: ({ simulated, difference }) =>
    simulated && `${rate(simulated.throughput)} (${signed(100 * difference!.throughput)}%)`,
  'sim. hits': ({ simulated }) => percent(simulated?.hitRatio),
  busiest: ({ busiest, bottleneck }) =>
    bottleneck ?? (busiest && `${busiest.part} ${formatPercent(busiest.utilization, 0)}`),
  'relay / local, at most': ({ largestGains }) => gain(largestGains?.relayOverTraditional),
  'handoff / relay, at most': ({ largestGains }) => gain(largestGains?.handoffOverRelay),
  SLO: ({ meetsSlo }) => (meetsSlo === undefined ? undefined : meetsSlo ? 'met' : 'missed'),
  fidelity: ({ engine, fidelity }) => (engine !== 'emulate' ? undefined : fidelity.ok ? 'ok' : 'FLAGGED'),
} satisfies Columns<PointResult>);

/** Table 3 of the PRESS paper. */
export const SHARING_COLUMNS = inOrder(
  ['local hits', 'total hits', 'load broadcasts'],
  metricColumns(POINT_METRICS, 'sharing'),
);

export const CACHING_COLUMNS = inOrder(
  ['local hits', 'total hits', 'in failure'],
  metricColumns(POINT_METRICS, 'caching'),
);

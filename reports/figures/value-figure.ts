import { countOf, formatDuration } from '../../common/numbers.ts';
import { DIMENSIONS, parseQuantity, unitNamed } from '../../topologies/keys/units.ts';
import type { FigureSpec } from '../../topologies/resolved.ts';
import { labelOf } from '../labels.ts';
import { doubtsOf } from '../metrics/doubts.ts';
import type { ValuePlot } from '../metrics/plots.ts';
import { isLowerBound, type PointResult, type Rates } from '../results.ts';
import type { Figure, Mark, Value } from './figure.ts';
import { type Panel, pointsIn } from './panels.ts';
import { givenLabel, isAmount } from './sweep-values.ts';

const AXIS_NAMES: Record<string, string> = {
  'backends.count': 'Back-ends',
  'backends.cache': 'Cache size',
  'backends.totalCache': 'Total cache size',
  'workload.hot.size': 'Size of hot targets',
  'policy.loadStep': 'Change in load between broadcasts (connections)',
  'backends.disks': 'Disks on each back-end',
  'backends.cpuSpeed': 'Back-end CPU speed',
  'backends.cores': 'Cores of each back-end',
  'backends.replacement': 'Replacement policy',
  'frontend.count': 'Front-ends',
  'clients.hedge': 'Wait before a hedge',
  'clients.connections': 'Client connections',
  'workload.rate': 'Offered rate',
  'policy.staleness': 'Age of load information',
  'workload.hot.share': 'Share of requests for hot targets',
  'policy.name': 'Policy',
  communication: 'Communication',
  mechanism: 'Mechanism',
  policy: 'Policy',
};

/** One value of each point, as lines or bars. */
export function valueFigure(spec: FigureSpec, plot: ValuePlot, panel: Panel): Omit<Figure, 'name'> {
  const { xKey, series, baselines } = panel;
  const points = [...series.values()].flat();
  const xOf = ({ params, topology }: PointResult): unknown =>
    xKey ? params[xKey] : `${topology.frontend.proxy?.name ?? topology.policy.name}, ${topology.mechanism}`;
  const isLine = xKey !== undefined && isAmount(points, xKey);
  const scale = isLine ? scaleOf(points.map(xOf)) : undefined;
  const categoryOf = (point: PointResult): string => givenLabel(xOf(point), spec) ?? labelOf(xOf(point));
  const categories = scale ? undefined : [...new Set(points.map(categoryOf))];
  const markOf = (point: PointResult): Mark => ({
    x: categories ? categories.indexOf(categoryOf(point)) : scale!.numberOf(xOf(point)),
    ...valueOf(plot, point),
  });
  const xName =
    xKey === undefined ? '' : (AXIS_NAMES[xKey] ?? xKey) + (scale?.unit ? ` (${scale.unit})` : '');
  const bounds = new Set(pointsIn(panel).flatMap(({ topology }) => plot.boundIn(topology) ?? []));
  const gaps = pointsIn(panel).filter(plot.isMissingFrom).length;
  return {
    title: spec.title ?? plot.title,
    kind: isLine ? 'lines' : 'bars',
    xLabel: (xKey === spec.x || spec.x === undefined ? spec.xLabel : undefined) ?? xName,
    yLabel: spec.yLabel ?? `${plot.yName ?? plot.title} (${plot.unit})`,
    xScale: categories ? undefined : spec.xScale,
    yScale: spec.yScale,
    categories,
    series: [...series].map(([label, some]) => ({
      label,
      marks: some.map(markOf).sort((a, b) => a.x - b.x),
    })),
    baselines: [...baselines].map(([label, point]) => ({ label, ...valueOf(plot, point) })),
    objectives: [...bounds].map((y) => ({ label: `SLO ${formatDuration(y)}`, y })),
    note: gaps > 0 ? `no request was timed in ${countOf(gaps, 'point')}` : undefined,
  };
}

function valueOf(plot: ValuePlot, point: PointResult): Value {
  if (plot.isMissingFrom(point)) return { y: NaN };
  const [metric] = plot.metrics;
  return {
    y: plot.yOf(point),
    ...doubtsOf(point, metric),
    interval: knownValue(plot.intervalOf, point.interval95),
    simulatedY: knownValue(plot.yOf, point.simulated),
    isSimulatedLowerBound: isLowerBound(point.simulated ?? {}, metric),
  };
}

function knownValue(of: (rates: Rates) => number, rates: Rates | undefined): number | undefined {
  const value = rates && of(rates);
  return Number.isFinite(value) ? value : undefined;
}

/** Puts numbers, or quantities of one kind, on a common scale: the unit of the last that has one. */
function scaleOf(values: unknown[]): { unit: string; numberOf(value: unknown): number } | undefined {
  const spelling =
    values.map((value) => labelOf(value).replace(/^[\d.e+]+\s*/, '')).findLast((text) => text !== '') ?? '';
  if (spelling === '') return { unit: '', numberOf: Number };
  const dimension = DIMENSIONS.find((one) => unitNamed(spelling, one));
  if (dimension === undefined) return undefined;
  const unit = unitNamed(spelling, dimension)!;
  const numberOf = (value: unknown): number =>
    Number((parseQuantity(value, dimension) / dimension.units[unit][0]).toPrecision(12));
  try {
    values.forEach(numberOf);
    return { unit, numberOf };
  } catch {
    return undefined; // of unlike kinds, as a warm-up may be
  }
}

import { listOf } from '../../common/text.ts';
import type { FigureSpec } from '../../topologies/resolved.ts';
import { DIMENSIONS, parseQuantity, unitNamed } from '../../topologies/keys/units.ts';
import { labelOf, pointLabel } from '../labels.ts';
import { PLOTS, USUAL_PLOTS } from '../metrics/plots.ts';
import type { PointResult, Rates, Results } from '../results.ts';
import { sweepKeys } from '../tables/summary.ts';

/** What a figure shows, apart from how it is drawn. */
export interface Figure {
  /** Its files' name, without the ending. */
  name: string;
  title: string;
  kind: 'bars' | 'lines';
  xLabel: string;
  yLabel: string;
  /** Present if the x values are not numbers. A mark's x is then its place in this list. */
  categories?: string[];
  /** For a smooth curve of many marks, which is drawn without them. */
  isCurve?: boolean;
  /** Where a curve's x axis starts, if not at 0. */
  xFrom?: number;
  series: Series[];
  /** Said beneath it. */
  note?: string;
  /** For a timeline: its point's index, and what is marked along its x axis. */
  point?: number;
  moments?: { x: number; label: string }[];
}

export interface Series {
  label: string;
  marks: Mark[];
}

export interface Mark {
  x: number;
  /** NaN leaves a gap. */
  y: number;
  /** The fidelity verdict flagged it. */
  flagged?: boolean;
  /** Half the length of its error bar. */
  interval?: number;
  /** The simulator's value, beside an emulated one. */
  simulatedY?: number;
}

const ENGINE_NOTES = { emulate: 'emulated', simulate: 'simulated', model: 'queueing model' };

const AXIS_NAMES: Record<string, string> = {
  'backends.count': 'Back-ends',
  'backends.cache': 'Cache size',
  'backends.totalCache': 'Total cache size',
  'workload.hot.size': 'Size of hot targets',
  'policy.loadStep': 'Change in load between broadcasts (connections)',
  'backends.disks': 'Disks on each back-end',
  'backends.cpuSpeed': 'Back-end CPU speed',
  'clients.connections': 'Client connections',
  'workload.rate': 'Offered rate',
  'policy.staleness': 'Age of load information',
  'workload.hot.share': 'Share of requests for hot targets',
  'policy.name': 'Policy',
  communication: 'Communication',
  mechanism: 'Mechanism',
  policy: 'Policy',
};

/** Those that the topology chooses, or else one for each of the usual plots. */
export function figuresOf({ figures, points }: Results): Figure[] {
  const usual = USUAL_PLOTS.map((name) => ({ name, y: name }));
  return (figures ?? usual).flatMap((spec) => figuresFor(spec, points));
}

/** A warning for each figure that the topology asks for, and that has no point to show. */
export function undrawnFigures({ figures = [], points }: Results): string[] {
  return figures
    .filter((spec) => figuresFor(spec, points).length === 0)
    .map(
      ({ name, y, where }) =>
        `The figure ${name} is not drawn, as no point has ${y}${where ? ` with ${pointLabel(where)}` : ''}.`,
    );
}

/** Unless the spec says otherwise, a swept amount goes along the x axis, and the other swept keys make the series. */
export function figuresFor(spec: FigureSpec, all: PointResult[]): Figure[] {
  const points = all.filter((point) => PLOTS[spec.y].appliesTo(point) && hasParams(point, spec.where ?? {}));
  const keys = sweepKeys({ points });
  const varies = (key: string): boolean => new Set(points.map(({ params }) => labelOf(params[key]))).size > 1;
  const free = keys.filter((key) => !spec.series?.includes(key));
  const xKey =
    free.find((key) => key === spec.x) ??
    free.findLast((key) => isAmount(points, key)) ??
    free.find(varies) ??
    free.at(0);
  const others = keys.filter((key) => key !== xKey && varies(key));
  const seriesKeys = spec.series?.filter((key) => keys.includes(key)) ?? others;
  const restKeys = others.filter((key) => !seriesKeys.includes(key));

  const groups = [...groupBy(points, (point) => wordsFor(point, restKeys, spec))];
  return groups.map(([words, some], index) => ({
    ...figureOf(spec, some, xKey, seriesKeys),
    name: groups.length > 1 ? `${spec.name}-${index + 1}` : spec.name,
    note: [words, noteOn(some)].filter(Boolean).join(', '),
  }));
}

/** Whether a point has each of these sweep values, or one from each list. */
export function hasParams({ params }: Pick<PointResult, 'params'>, wanted: Record<string, unknown>): boolean {
  return Object.entries(wanted).every(
    ([key, values]) =>
      key in params && [values].flat().some((value) => labelOf(value) === labelOf(params[key])),
  );
}

/** Says where the numbers come from, as a figure may be seen apart from its report. */
export function noteOn(points: PointResult[]): string {
  const engines = listOf([...new Set(points.map(({ engine }) => ENGINE_NOTES[engine]))], 'and');
  const isSynthetic = points.some(({ topology }) => {
    const { source } = topology.workload!;
    return 'preset' in source || 'zipf' in source;
  });
  return isSynthetic ? `${engines}, synthetic workload` : engines;
}

function figureOf(
  spec: FigureSpec,
  points: PointResult[],
  xKey: string | undefined,
  seriesKeys: string[],
): Omit<Figure, 'name'> {
  const { title, unit, yOf, intervalOf } = PLOTS[spec.y];
  const xOf = ({ params, topology }: PointResult): unknown =>
    xKey ? params[xKey] : `${topology.frontend.proxy?.name ?? topology.policy.name}, ${topology.mechanism}`;
  const isLine = xKey !== undefined && isAmount(points, xKey);
  const scale = isLine ? scaleOf(points.map(xOf)) : undefined;
  const categoryOf = (point: PointResult): string => givenLabel(xOf(point), spec) ?? labelOf(xOf(point));
  const categories = scale ? undefined : [...new Set(points.map(categoryOf))];
  const markOf = (point: PointResult): Mark => ({
    x: categories ? categories.indexOf(categoryOf(point)) : scale!.numberOf(xOf(point)),
    y: yOf(point),
    flagged: !point.fidelity.ok,
    interval: knownValue(intervalOf, point.interval95),
    simulatedY: knownValue(yOf, point.simulated),
  });
  const xName =
    xKey === undefined ? '' : (AXIS_NAMES[xKey] ?? xKey) + (scale?.unit ? ` (${scale.unit})` : '');
  return {
    title: spec.title ?? title,
    kind: isLine ? 'lines' : 'bars',
    xLabel: (xKey === spec.x || spec.x === undefined ? spec.xLabel : undefined) ?? xName,
    yLabel: spec.yLabel ?? `${title} (${unit})`,
    categories,
    series: [...groupBy(points, (point) => wordsFor(point, seriesKeys, spec))].map(([label, some]) => ({
      label,
      marks: some.map(markOf).sort((a, b) => a.x - b.x),
    })),
  };
}

function knownValue(of: (rates: Rates) => number, rates: Rates | undefined): number | undefined {
  const value = rates && of(rates);
  return Number.isFinite(value) ? value : undefined;
}

function isAmount(points: PointResult[], key: string): boolean {
  const labels = new Set(points.map(({ params }) => labelOf(params[key])));
  return key !== 'seed' && labels.size > 1 && [...labels].every((label) => /^[\d.]/.test(label));
}

function groupBy(points: PointResult[], nameOf: (point: PointResult) => string): Map<string, PointResult[]> {
  const groups = new Map<string, PointResult[]>();
  for (const point of points) groups.set(nameOf(point), [...(groups.get(nameOf(point)) ?? []), point]);
  return groups;
}

/** Puts numbers, or quantities of one kind, on a common scale: the unit of the last that has one. */
function scaleOf(values: unknown[]): { unit: string; numberOf(value: unknown): number } | undefined {
  const spelling =
    values.map((value) => String(value).replace(/^[\d.e+]+\s*/, '')).findLast((text) => text !== '') ?? '';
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

/** A word such as `handoff` speaks for itself, and so does a case's name. A number needs its key. */
function wordsFor({ params }: PointResult, keys: string[], spec: FigureSpec): string {
  const wordsOf = (key: string, value: unknown): string =>
    givenLabel(value, spec) ??
    (typeof value === 'string' && /^[a-z]| /i.test(value) ? value : `${key} ${labelOf(value)}`);
  return keys.map((key) => wordsOf(key, params[key])).join(', ');
}

function givenLabel(value: unknown, { labels = {} }: FigureSpec): string | undefined {
  return Object.hasOwn(labels, labelOf(value)) ? labelOf(labels[labelOf(value)]) : undefined;
}

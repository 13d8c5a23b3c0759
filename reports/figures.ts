import { KB } from '../common/numbers.ts';
import { DIMENSIONS, parseQuantity, unitNamed } from '../topologies/units.ts';
import { labelOf } from './labels.ts';
import type { PointResult, Rates, Results } from './results.ts';
import { sweepKeys } from './summary.ts';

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

interface Measure {
  name: string;
  title: string;
  unit: string;
  of(rates: Rates & Pick<PointResult, 'largestGains'>): number;
  /** Whether a point has this measure, if not all do. */
  isOf?(point: PointResult): boolean;
}

const hasGains = ({ largestGains }: PointResult): boolean => largestGains !== undefined;

const MEASURES: Measure[] = [
  { name: 'throughput', title: 'Throughput', unit: 'requests/s', of: ({ throughput }) => throughput },
  {
    name: 'hit-ratio',
    title: 'Cache hit ratio',
    unit: '%',
    of: ({ hitRatio }) => 100 * hitRatio!,
    isOf: ({ hitRatio }) => hitRatio !== null,
  },
  {
    name: 'latency',
    title: 'Mean latency',
    unit: 'ms',
    of: ({ latencyMs }) => latencyMs.mean,
    isOf: ({ latencyMs }) => latencyMs.mean > 0,
  },
  {
    name: 'idle',
    title: 'Back-end idle time',
    unit: '%',
    of: ({ idle }) => 100 * idle,
    isOf: ({ idle }) => Number.isFinite(idle),
  },
  {
    name: 'forwarded',
    title: 'Requests forwarded',
    unit: '%',
    of: ({ forwardedRatio }) => 100 * forwardedRatio,
    isOf: ({ topology }) => topology.architecture !== 'frontend' && !topology.origin,
  },
  {
    name: 'failure-hit-ratio',
    title: 'Hit ratio during failure',
    unit: '%',
    of: ({ failureHitRatio }) => 100 * (failureHitRatio ?? 0) || 0,
    isOf: ({ failureHitRatio }) => Number.isFinite(failureHitRatio),
  },
  {
    name: 'peer-traffic',
    title: 'Traffic between caches',
    unit: 'KB/request',
    of: ({ peerBytesPerRequest }) => peerBytesPerRequest! / KB,
    isOf: ({ caches }) => caches !== undefined,
  },
  {
    name: 'origin-traffic',
    title: 'Traffic from the origin',
    unit: 'KB/request',
    of: ({ originBytesPerRequest }) => originBytesPerRequest! / KB,
    isOf: ({ caches }) => caches !== undefined,
  },
  {
    name: 'locality-gain',
    title: 'Largest gain, relay over local',
    unit: 'times',
    of: ({ largestGains }) => largestGains!.relayOverTraditional.factor,
    isOf: hasGains,
  },
  {
    name: 'handoff-gain',
    title: 'Largest gain, handoff over relay',
    unit: '%',
    of: ({ largestGains }) => 100 * (largestGains!.handoffOverRelay.factor - 1),
    isOf: hasGains,
  },
  {
    name: 'cpu',
    title: 'Measured CPU time',
    unit: 'ms/request',
    of: ({ cpuMsPerRequest }) => cpuMsPerRequest,
    isOf: ({ topology }) => topology.hardware.costs === undefined,
  },
];

export const FIGURE_NAMES = MEASURES.map(({ name }) => name);

const ENGINE_NOTES = { emulate: undefined, simulate: 'Simulated', model: 'Queueing model' };

const AXIS_NAMES: Record<string, string> = {
  'backends.count': 'Back-ends',
  'backends.cache': 'Cache size',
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

/** One figure for each measure. A swept amount goes along the x axis, and the other swept keys make the series. */
export function figuresOf(results: Results): Figure[] {
  const keys = sweepKeys(results);
  const valuesOf = (key: string): unknown[] => results.points.map(({ params }) => params[key]);
  const varies = (key: string): boolean => new Set(valuesOf(key).map(labelOf)).size > 1;
  const isAmount = (key: string): boolean =>
    key !== 'seed' && varies(key) && valuesOf(key).every((value) => /^[\d.]/.test(labelOf(value)));
  const xKey = keys.findLast(isAmount) ?? keys.find(varies) ?? keys.at(0);
  const seriesKeys = keys.filter((key) => key !== xKey && varies(key));

  const xOf = ({ params, topology }: PointResult): unknown =>
    xKey ? params[xKey] : `${topology.frontend.proxy?.name ?? topology.policy.name}, ${topology.mechanism}`;
  const isLine = xKey !== undefined && isAmount(xKey);
  const scale = isLine ? scaleOf(results.points.map(xOf)) : undefined;
  const categories = scale ? undefined : [...new Set(results.points.map((point) => labelOf(xOf(point))))];

  const engines = new Set(results.points.map(({ engine }) => engine));
  return MEASURES.map(({ name, title, unit, of, isOf = () => true }): Figure => {
    const series = new Map<string, Mark[]>();
    for (const point of results.points.filter(isOf)) {
      const { fidelity, interval95, simulated } = point;
      const label = seriesKeys.map((key) => seriesWords(key, point.params[key])).join(', ');
      const x = categories ? categories.indexOf(labelOf(xOf(point))) : scale!.numberOf(xOf(point));
      const mark = {
        x,
        y: of(point),
        flagged: !fidelity.ok,
        interval: interval95 && of(interval95),
        simulatedY: simulated && of(simulated),
      };
      series.set(label, [...(series.get(label) ?? []), mark]);
    }
    return {
      name,
      title,
      kind: isLine ? 'lines' : 'bars',
      xLabel: xKey === undefined ? '' : (AXIS_NAMES[xKey] ?? xKey) + (scale?.unit ? ` (${scale.unit})` : ''),
      yLabel: `${title} (${unit})`,
      categories,
      note: engines.size === 1 ? ENGINE_NOTES[results.points[0].engine] : undefined,
      series: [...series].map(([label, marks]) => ({ label, marks: marks.sort((a, b) => a.x - b.x) })),
    };
  }).filter(({ series }) => series.length > 0);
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

/** A word such as `handoff` speaks for itself. A number needs its key. */
function seriesWords(key: string, value: unknown): string {
  return typeof value === 'string' && /^[a-z]/i.test(value) ? value : `${key} ${labelOf(value)}`;
}

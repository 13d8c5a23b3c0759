import type { Measurement, PointResult, Rates } from '../format.ts';
import { fieldOf, isToBeShown, type Metric, type PlotOptions, valueIn } from './metric.ts';
import { inOrder } from './order.ts';
import { POINT_METRICS } from './point-metrics.ts';
import { UNITS } from './units.ts';

/** What a figure can have on its y axis. */
interface Plot extends PlotOptions {
  /** The field of a point that it draws. */
  field: string;
  unit: string;
  appliesTo(point: PointResult): boolean;
  /** These two give NaN for what is not known. */
  yOf(result: Rates & Pick<Measurement, 'largestGains'>): number;
  intervalOf(intervals: Rates): number;
}

const ofMetrics = Object.entries(POINT_METRICS).flatMap(([name, metric]) =>
  Object.entries(metric.plots ?? {}).map(([y, options]) => [y, plotOf(name, metric, options)]),
);

/** By the value of `figures[].y`. */
export const PLOTS: Record<string, Plot> = {
  ...inOrder(['latency', 'idle', 'forwarded', 'cpu'], Object.fromEntries(ofMetrics)),
  'locality-gain': gainPlot(
    'Largest gain, relay over local',
    'times',
    (gains) => gains.relayOverTraditional.factor,
  ),
  'handoff-gain': gainPlot(
    'Largest gain, handoff over relay',
    '%',
    (gains) => 100 * (gains.handoffOverRelay.factor - 1),
  ),
};

/** Those that a report draws if its topology chooses none. */
export const USUAL_PLOTS = Object.keys(inOrder(['failure-hit-ratio', 'cpu'], PLOTS)).filter(
  (y) => !PLOTS[y].isOnRequest,
);

function plotOf(name: string, metric: Metric, options: PlotOptions): Plot {
  const { label, scale } = UNITS[metric.unit].axis ?? { label: metric.unit, scale: 1 };
  // What was not measured is null once it is saved, and arithmetic would take that for 0.
  const scaled = (result: Rates): number => scale * (valueIn(result, name) ?? NaN);
  return {
    ...options,
    field: fieldOf(name),
    unit: label,
    appliesTo: (point) => isToBeShown(metric, valueIn(point, name), point.topology),
    yOf: options.isComplement ? (result) => 100 - scaled(result) : scaled,
    intervalOf: scaled,
  };
}

/** The queueing model's largest gains are no metrics of a run, and have no seeds. */
function gainPlot(
  title: string,
  unit: string,
  gainOf: (gains: NonNullable<Measurement['largestGains']>) => number,
): Plot {
  return {
    title,
    field: 'largestGains',
    unit,
    appliesTo: ({ largestGains }) => largestGains !== undefined,
    yOf: ({ largestGains }) => (largestGains ? gainOf(largestGains) : NaN),
    intervalOf: () => NaN,
  };
}

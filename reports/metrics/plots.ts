import type { LatencyName } from '../../topologies/keys/slo-schema.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { Measurement, PointResult, Rates } from '../format.ts';
import { timedCountOf } from './latency.ts';
import { fieldOf, type Metric, type PlotOptions, shownValue, valueIn } from './metric.ts';
import { inOrder } from './order.ts';
import { POINT_METRICS } from './point-metrics.ts';
import { UNITS } from './units.ts';

/** What a figure can have on its y axis. */
export type Plot = ValuePlot | DistributionPlot;

interface AnyPlot extends PlotOptions {
  /** The field of a point that it draws. */
  field: string;
  /** Those whose doubts it marks. */
  metrics: string[];
  unit: string;
  appliesTo(point: PointResult): boolean;
  /** Whether the point should have had it, so that a figure must say that it has not. */
  isMissingFrom(point: PointResult): boolean;
}

/** One value for each point. */
export interface ValuePlot extends AnyPlot {
  kind: 'value';
  /** These two give NaN for what is not known. */
  yOf(result: Rates & Pick<Measurement, 'largestGains'>): number;
  intervalOf(intervals: Rates): number;
  boundIn(topology: Topology): number | undefined;
}

/** A curve for each point, with latency along the x axis. Its complement is the share of slower requests. */
export interface DistributionPlot extends AnyPlot {
  kind: 'distribution';
  yName: string;
}

const ofMetrics = Object.entries(POINT_METRICS).flatMap(([name, metric]) =>
  Object.entries(metric.plots ?? {}).map(([y, options]) => [y, plotOf(name, metric, options)]),
);

/** By the value of `figures[].y`. */
export const PLOTS: Record<string, Plot> = {
  ...inOrder(['latency', 'idle', 'forwarded', 'cpu'], Object.fromEntries(ofMetrics)),
  cdf: distributionPlot({ title: 'Distribution of latency', yName: 'Requests answered' }, [
    'p50',
    'p90',
    'p99',
  ]),
  tail: distributionPlot(
    { title: 'Tail of latency', yName: 'Requests that took longer', isComplement: true },
    ['p50', 'p90', 'p99', 'p999', 'max'],
  ),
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
  const appliesTo = (point: PointResult): boolean => shownValue(point, name, metric) !== undefined;
  return {
    ...options,
    kind: 'value',
    field: fieldOf(name),
    metrics: [name],
    unit: label,
    appliesTo,
    isMissingFrom: (point) => fieldOf(name) === 'latencyMs' && timedNothing(point) && !appliesTo(point),
    yOf: options.isComplement ? (result) => 100 - scaled(result) : scaled,
    intervalOf: scaled,
    boundIn: (topology) => metric.boundIn?.(topology),
  };
}

/** `shown` are the percentiles that can be read from it. */
function distributionPlot(options: PlotOptions & { yName: string }, shown: LatencyName[]): Plot {
  return {
    ...options,
    kind: 'distribution',
    isOnRequest: true,
    field: 'latencyDistribution',
    metrics: shown.map((name) => `latencyMs.${name}`),
    unit: '%',
    appliesTo: (point) => point.latencyDistribution !== undefined && !timedNothing(point),
    isMissingFrom: timedNothing,
  };
}

function timedNothing({ engine, requests, latencyDistribution }: PointResult): boolean {
  return engine !== 'model' && (latencyDistribution ? timedCountOf(latencyDistribution) : requests) === 0;
}

/** The queueing model's largest gains are no metrics of a run, and have no seeds. */
function gainPlot(
  title: string,
  unit: string,
  gainOf: (gains: NonNullable<Measurement['largestGains']>) => number,
): Plot {
  return {
    title,
    kind: 'value',
    field: 'largestGains',
    metrics: ['largestGains'],
    unit,
    appliesTo: ({ largestGains }) => largestGains !== undefined,
    yOf: ({ largestGains }) => (largestGains ? gainOf(largestGains) : NaN),
    intervalOf: () => NaN,
    isMissingFrom: () => false,
    boundIn: () => undefined,
  };
}

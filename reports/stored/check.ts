import type { z } from 'zod';
import { figures } from '../../topologies/keys/figure-schema.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { PointResult, Results } from '../format.ts';
import { HOST_METRICS } from '../metrics/host-metrics.ts';
import { type Metric, type Metrics, type Range, rangeOf, ROUNDING, valueIn } from '../metrics/metric.ts';
import { POINT_METRICS } from '../metrics/point-metrics.ts';
import { type Damage, damagesOf, outOfRange, type Path, within } from './damage.ts';
import { numberAt } from './numbers.ts';
import { shapeWith } from './shape.generated.ts';

/** Any other metric may be null, for not known. */
const ALWAYS_KNOWN = ['requests', 'errors', 'corrupt', 'throughput'] as const;
/** An interval is half a width. With few seeds it may be larger than its mean, and than any value of its metric. */
const INTERVAL: Range = { least: 0, most: Infinity };

/** It is made when it is first needed, since most commands read no results. */
let shape: z.ZodType | undefined;

/** What is wrong with a run's stored results: a field that is missing, of the wrong type, or impossible. */
export function* damagesOfRun(data: unknown): Generator<Damage> {
  const misshapen = damagesOf(data, (shape ??= shapeWith(numberAt)));
  // The other checks rely on the shape.
  if (misshapen.length > 0) return yield* misshapen;
  const results = data as Results;
  const { sweep, plannedPoints, shard, environment, points } = results;
  if (sweep.params.length !== plannedPoints)
    yield {
      path: ['sweep', 'params'],
      problem: `it has ${sweep.params.length} entries, but plannedPoints is ${plannedPoints}`,
    };
  if (shard && shard.index > shard.count)
    yield { path: ['shard', 'index'], problem: `it is ${shard.index}, but shard.count is ${shard.count}` };
  yield* damagesOf(results.figures, figures.optional(), ['figures']);
  yield* within(['environment', 'topology'], damagesOfTopology(environment.topology));
  const taken = new Set<number>();
  for (const [place, point] of points.entries()) {
    const path = ['points', place, 'index'];
    if (point.index >= plannedPoints)
      yield { path, problem: outOfRange(point.index, 'above', plannedPoints - 1) };
    if (taken.has(point.index)) yield { path, problem: `an earlier point has the index ${point.index} too` };
    taken.add(point.index);
    yield* within(['points', place], damagesOfPoint(point));
  }
}

function* damagesOfPoint(point: PointResult): Generator<Damage> {
  const { hosts, runs = [], timeline = [], simulated, difference, latencyDistribution } = point;
  for (const name of ALWAYS_KNOWN)
    if (point[name] === null) yield { path: [name], problem: 'it is not a number, but an empty value' };
  yield* impossibleIn(point, POINT_METRICS, []);
  if (simulated) yield* impossibleIn(simulated, POINT_METRICS, ['simulated']);
  for (const [place, run] of runs.entries()) yield* impossibleIn(run, POINT_METRICS, ['runs', place]);
  for (const [place, step] of timeline.entries())
    yield* impossibleIn(step, POINT_METRICS, ['timeline', place]);
  for (const [place, host] of hosts.entries()) yield* impossibleIn(host, HOST_METRICS, ['hosts', place]);
  if (simulated?.throughput === null) yield missing('simulated', 'throughput');
  if (point.sequence?.steps.length === 0) yield missing('sequence', 'steps', 0);
  if (simulated && !difference) yield missing('difference');
  if (latencyDistribution && latencyDistribution.ms.length !== latencyDistribution.counts.length)
    yield {
      path: ['latencyDistribution', 'counts'],
      problem: 'it does not have as many entries as latencyDistribution.ms',
    };
  yield* within(['topology'], damagesOfTopology(point.topology));
}

/** What a topology may lack in a shell, but not in a run. */
function* damagesOfTopology({ workload, backends }: Topology): Generator<Damage> {
  if (workload === undefined) yield missing('workload');
  if (backends.length === 0) yield missing('backends', 0);
}

/** The metrics, and their intervals, that are out of the range which their declarations give. */
function* impossibleIn(
  values: object,
  metrics: Metrics,
  path: Path,
  rangeFor: (metric: Metric) => Range = rangeOf,
): Generator<Damage> {
  for (const [name, metric] of Object.entries(metrics)) {
    const value = valueIn(values, name) ?? NaN;
    const { least, most } = rangeFor(metric);
    if (value < least - ROUNDING) yield { path: [...path, name], problem: outOfRange(value, 'below', least) };
    if (value > most + ROUNDING) yield { path: [...path, name], problem: outOfRange(value, 'above', most) };
  }
  const { interval95 } = values as { interval95?: object };
  if (interval95) yield* impossibleIn(interval95, metrics, [...path, 'interval95'], () => INTERVAL);
}

function missing(...path: Path): Damage {
  return { path, problem: 'it is missing' };
}

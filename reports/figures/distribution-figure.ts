import { countOf, formatDuration, formatShare } from '../../common/numbers.ts';
import { latencyLabel, PERCENTILES } from '../../topologies/keys/slo-schema.ts';
import type { FigureSpec } from '../../topologies/resolved.ts';
import { doubtsOf } from '../metrics/doubts.ts';
import { pooled, timedCountOf } from '../metrics/latency.ts';
import type { DistributionPlot } from '../metrics/plots.ts';
import type { LatencyDistribution, PointResult } from '../results.ts';
import type { Figure, Mark, Objective, Series } from './figure.ts';
import { logRange } from './log-axis.ts';
import { type Panel, pointsIn } from './panels.ts';

/** Buckets that are nearer than this factor are joined by a slope, as tiny steps would blur a curve's dashes. */
const LEAST_STEP = 1.02;
/** Keeps a step off the ends of the x axis. */
const MARGIN = 1.05;

/** A curve of each point's latencies. Requests with no answer are slower than any x, so a CDF may end under 100%. */
export function distributionFigure(
  spec: FigureSpec,
  plot: DistributionPlot,
  panel: Panel,
): Omit<Figure, 'name'> {
  const { xScale = 'log', yScale = plot.isComplement ? 'log' : 'linear' } = spec;
  const all = pointsIn(panel);
  const points = all.filter(plot.appliesTo);
  const objectives = objectivesOf(points, plot);
  const times = [
    ...points.flatMap(({ latencyDistribution: timed, latencyMs }) =>
      timed!.answered > 0 ? [timed!.ms[0], timed!.ms.at(-1)!] : latencyMs.max!,
    ),
    ...objectives.flatMap(({ x }) => x ?? []),
  ];
  const [fromMs, toMs] =
    xScale === 'log'
      ? logRange(times.flatMap((ms) => [ms / MARGIN, ms * MARGIN]))
      : [0, MARGIN * Math.max(...times)];

  const groups = [
    ...panel.series,
    ...[...panel.baselines].map(([label, point]) => [label, [point]] as const),
  ];
  const series = groups.flatMap(([label, group]): Series[] => {
    const some = group.filter(plot.appliesTo);
    if (some.length === 0) return [];
    const timed = pooled(some.map(({ latencyDistribution }) => latencyDistribution!));
    const lost = formatShare(1 - timed.answered / timedCountOf(timed));
    return [
      {
        label: [label, lost !== '0%' && `${lost} unanswered`].filter(Boolean).join(': '),
        marks: curveOf(timed, plot, fromMs, toMs),
        flagged: some.some((point) => plot.metrics.some((metric) => doubtsOf(point, metric).flagged)),
      },
    ];
  });
  const notes = [
    series.length === 1 && series[0].label,
    points.some(({ runs }) => runs) && 'all seeds together',
    points.length < all.length && `no request was timed in ${countOf(all.length - points.length, 'point')}`,
  ];
  return {
    title: spec.title ?? plot.title,
    kind: 'lines',
    isCurve: true,
    xLabel: spec.xLabel ?? 'Latency (ms)',
    yLabel: spec.yLabel ?? `${plot.yName} (${plot.unit})`,
    xScale,
    yScale,
    series,
    objectives,
    note: notes.filter(Boolean).join('; '),
  };
}

function curveOf(timed: LatencyDistribution, plot: DistributionPlot, fromMs: number, toMs: number): Mark[] {
  const total = timedCountOf(timed);
  let answered = 0;
  const markAt = (x: number): Mark => ({
    x,
    y: (100 * (plot.isComplement ? total - answered : answered)) / total,
  });
  const marks = [markAt(fromMs)];
  timed.ms.forEach((ms, bucket) => {
    if (ms > LEAST_STEP * marks.at(-1)!.x) marks.push(markAt(ms));
    answered += timed.counts[bucket];
    marks.push(markAt(ms));
  });
  // A tail that has reached 0 ends there.
  return plot.isComplement && answered === total ? marks : [...marks, markAt(toMs)];
}

/** An upright line for each percentile that `slo` bounds, and a level one for the errors that it allows. */
function objectivesOf(points: PointResult[], { isComplement }: DistributionPlot): Objective[] {
  const yOf = (slowerShare: number): number => 100 * (isComplement ? slowerShare : 1 - slowerShare);
  const all = points.flatMap(({ topology: { slo } }): Objective[] => [
    ...Object.entries(PERCENTILES).flatMap(([name, share]) => {
      const x = slo?.latencyMs[name as keyof typeof PERCENTILES];
      const y = share < 1 ? yOf(1 - share) : undefined;
      return x === undefined ? [] : { label: `SLO ${latencyLabel(name)} ${formatDuration(x)}`, x, y };
    }),
    ...(slo?.errors === undefined
      ? []
      : [{ label: `SLO errors ${formatShare(slo.errors)}`, y: yOf(slo.errors) }]),
  ]);
  return [...new Map(all.map((objective) => [objective.label, objective])).values()];
}

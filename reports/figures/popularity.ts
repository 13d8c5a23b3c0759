import type { CurvePoint, WorkloadStats } from '../../traces/statistics/stats.ts';
import type { Figure, Series } from './figures.ts';

/** As Figures 5 and 6 of the LARD paper. */
export function popularityFigure({ curve, targets }: WorkloadStats): Figure {
  const seriesOf = (label: string, share: (point: CurvePoint) => number): Series => ({
    label,
    marks: [
      { x: 0, y: 0 },
      ...curve.map((point) => ({ x: (100 * point.targets) / targets, y: 100 * share(point) })),
    ],
  });
  return {
    name: 'popularity',
    title: 'Popularity and size',
    kind: 'lines',
    isCurve: true,
    xLabel: 'Targets, the most requested first (%)',
    yLabel: 'Cumulative share (%)',
    series: [
      seriesOf('Requests', ({ requestShare }) => requestShare),
      seriesOf('Data set', ({ sizeShare }) => sizeShare),
    ],
  };
}

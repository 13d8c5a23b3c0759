import type { Figure, Series } from './figures.ts';

/** Curves over time, for timelines, the monitor and the live view. */
export function timeFigure(name: string, title: string, unit: string, series: Series[]): Figure {
  return {
    name,
    title,
    kind: 'lines',
    isCurve: true,
    xLabel: 'Time (s)',
    yLabel: `${title} (${unit})`,
    series,
  };
}

export function hasValues({ series }: Figure): boolean {
  return series.some(({ marks }) => marks.some(({ y }) => !Number.isNaN(y)));
}

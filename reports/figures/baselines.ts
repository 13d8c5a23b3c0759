import { pointLabel } from '../labels.ts';
import { doubtsOf } from '../metrics/doubts.ts';
import type { Plot } from '../metrics/plots.ts';
import type { PointResult } from '../results.ts';
import { groupBy, without } from './sweep-values.ts';

/**
 * A sweep runs every combination, so a baseline has a point for each value of a key that it takes no notice of. This
 * keeps one of those, without that key. A baseline that does change along x is no level line, and is `uneven`.
 */
export function baselinesOf(
  points: PointResult[],
  plot: Plot,
  freeKeys: string[],
  xKey: string | undefined,
): { baselines: PointResult[]; uneven: PointResult[] } {
  const drawnOf = (point: PointResult): string =>
    JSON.stringify(plot.kind === 'value' ? plot.yOf(point) : point.latencyDistribution);
  const isEven = (group: PointResult[]): boolean => new Set(group.map(drawnOf)).size === 1;
  const oneOf = (group: PointResult[], key: string): PointResult => {
    const isInDoubt = (point: PointResult): boolean =>
      plot.metrics.some((metric) => Object.values(doubtsOf(point, metric)).includes(true));
    const point = group.find(isInDoubt) ?? group[0];
    return { ...point, params: without(point.params, key) };
  };

  let [baselines, uneven]: PointResult[][] = [points, []];
  for (const key of freeKeys.toSorted((a, b) => Number(b === xKey) - Number(a === xKey))) {
    const groups = [...groupBy(baselines, ({ params }) => pointLabel(without(params, key))).values()];
    if (key === xKey) uneven = groups.filter((group) => !isEven(group)).flat();
    else if (!groups.every((group) => group.length > 1 && isEven(group))) continue;
    baselines = groups.filter(isEven).map((group) => oneOf(group, key));
  }
  return { baselines, uneven };
}

import type { FigureSpec } from '../../topologies/resolved.ts';
import { labelOf } from '../labels.ts';
import type { PointResult } from '../results.ts';

// Choosing, grouping and naming points by their sweep values.

/** Whether a point has each of these sweep values, or one from each list. */
export function hasParams({ params }: Pick<PointResult, 'params'>, wanted: Record<string, unknown>): boolean {
  return Object.entries(wanted).every(
    ([key, values]) =>
      key in params && [values].flat().some((value) => labelOf(value) === labelOf(params[key])),
  );
}

export function varies(points: PointResult[], key: string): boolean {
  return new Set(points.map(({ params }) => labelOf(params[key]))).size > 1;
}

export function isAmount(points: PointResult[], key: string): boolean {
  return (
    key !== 'seed' && varies(points, key) && points.every(({ params }) => /^[\d.]/.test(labelOf(params[key])))
  );
}

export function without<Value>(mapping: Record<string, Value>, key: string): Record<string, Value> {
  return Object.fromEntries(Object.entries(mapping).filter(([other]) => other !== key));
}

export function groupBy(
  points: PointResult[],
  nameOf: (point: PointResult) => string,
): Map<string, PointResult[]> {
  const groups = new Map<string, PointResult[]>();
  for (const point of points) groups.set(nameOf(point), [...(groups.get(nameOf(point)) ?? []), point]);
  return groups;
}

/** A word such as `handoff` speaks for itself, and so does a case's name. A number needs its key. */
export function wordsFor({ params }: PointResult, keys: string[], spec: FigureSpec): string {
  const wordsOf = (key: string, value: unknown): string =>
    givenLabel(value, spec) ??
    (typeof value === 'string' && /^[a-z]| /i.test(value) ? labelOf(value) : `${key} ${labelOf(value)}`);
  return keys
    .filter((key) => key in params)
    .map((key) => wordsOf(key, params[key]))
    .join(', ');
}

export function givenLabel(value: unknown, { labels = {} }: FigureSpec): string | undefined {
  const key = Object.keys(labels).find((one) => labelOf(one) === labelOf(value));
  return key === undefined ? undefined : labelOf(labels[key]);
}

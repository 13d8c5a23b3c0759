import { isMapping } from '../../topologies/keys/fields.ts';
import type { FigureSpec } from '../../topologies/resolved.ts';
import { outerKeyOf } from '../../topologies/rules/figure-rules.ts';
import { labelOf, pointLabel } from '../labels.ts';
import { PLOTS } from '../metrics/plots.ts';
import type { PointResult } from '../results.ts';
import { sweepKeys } from '../tables/summary.ts';
import { baselinesOf } from './baselines.ts';
import { groupBy, hasParams, isAmount, varies, without, wordsFor } from './sweep-values.ts';

/** More curves than these cannot be told apart in grey. */
const MOST_CURVES = 6;

/** The points of one figure, and the part that each swept key plays in it. */
export interface Panel {
  xKey?: string;
  /** By their labels. */
  series: Map<string, PointResult[]>;
  baselines: Map<string, PointResult>;
  /** What tells it from the other figures of its spec. */
  words: string;
}

/**
 * Unless the spec says otherwise, a swept amount goes along the x axis, and the other swept keys make the series.
 * `problems` says what of the spec could not be followed.
 */
export function panelsOf(spec: FigureSpec, all: PointResult[]): { panels: Panel[]; problems: string[] } {
  const { points, baselines, xKey, problems } = choose(spec, all);
  const keys = sweepKeys({ points });
  const others = keys.filter((key) => key !== xKey && varies(points, key));
  const isSplit = PLOTS[spec.y].kind === 'distribution' && spec.series === undefined;
  const seriesKeys =
    spec.series?.filter((key) => keys.includes(key)) ?? (isSplit ? fewCurves(points, others) : others);
  const restKeys = others.filter((key) => !seriesKeys.includes(key));
  // A lone series needs a name too, to tell it from a baseline.
  const labelKeys = keys.filter(
    (key) =>
      seriesKeys.includes(key) ||
      (key !== xKey && !others.includes(key) && baselines.some((one) => differsIn(one, points[0], key))),
  );
  const named = Object.keys(spec.baseline ?? {});
  const baselineKeys = sweepKeys({ points: baselines }).filter(
    (key) => named.includes(key) || key === xKey || labelKeys.includes(key),
  );

  const panels = [...groupBy(points, (point) => wordsFor(point, restKeys, spec))].flatMap(([words, some]) => {
    const own = baselines.filter((one) =>
      restKeys.every((key) => named.includes(key) || !differsIn(one, some[0], key)),
    );
    const series = [...groupBy(some, (point) => wordsFor(point, labelKeys, spec))];
    return (isSplit ? inParts(series) : [series]).map((part) => ({
      xKey,
      series: new Map(part),
      baselines: new Map(own.map((one) => [wordsFor(one, baselineKeys, spec), one])),
      words,
    }));
  });
  return { panels, problems };
}

function choose(
  spec: FigureSpec,
  all: PointResult[],
): { points: PointResult[]; baselines: PointResult[]; xKey?: string; problems: string[] } {
  const { where = {}, baseline } = spec;
  const plot = PLOTS[spec.y];
  const usable = all.filter((point) => plot.appliesTo(point) || plot.isMissingFrom(point));
  const chosen = usable.filter((point) => hasParams(point, where));
  if (!chosen.some(plot.appliesTo)) return { points: [], baselines: [], problems: [] };
  const picked = baseline ? usable.filter((point) => hasParams(point, { ...where, ...baseline })) : [];

  const split = new Map([...chosen, ...picked].map((point) => [point, withInnerKey(point, spec.x)]));
  const [inside, pickedOut] = [chosen, picked].map((points) => points.map((point) => split.get(point)!));
  const rest = inside.filter((point) => !pickedOut.includes(point));
  const xKey = plot.kind === 'value' ? xKeyOf(spec, inside, rest) : undefined;
  const lacksX = (point: PointResult): boolean => xKey !== undefined && !(xKey in point.params);
  const named = Object.keys(baseline ?? {});
  const candidates = [...new Set([...pickedOut, ...inside.filter(lacksX)])];
  const freeKeys = sweepKeys({ points: candidates }).filter((key) => !named.includes(key));
  const { baselines, uneven } = baselinesOf(candidates, plot, freeKeys, xKey);
  // One point of a line may be the baseline for the others, and stays in its line.
  const stays = xKey !== undefined && named.includes(xKey) && isAmount(inside, xKey);
  const points = [...(stays ? inside : rest).filter((point) => !lacksX(point)), ...uneven];

  const problems = [
    baseline && picked.length === 0 && `has no baseline, as no point has ${pointLabel(baseline)}.`,
    points.length === 0 && 'has no baseline, as that would be all of its points.',
    uneven.length > 0 &&
      `draws its baseline as a series, as that changes with ${xKey}. For a level line, add one value of ${xKey} to baseline.`,
    spec.x !== undefined &&
      spec.x !== xKey &&
      outerKeyOf(spec.x) in inside[0].params &&
      `does not have ${spec.x} along its x axis, as no swept value has that key.`,
  ].filter((problem) => typeof problem === 'string');
  return points.length > 0
    ? { points, baselines, xKey, problems }
    : { points: inside, baselines: [], xKey, problems };
}

/** `rest` are the points that are no baseline. */
function xKeyOf(spec: FigureSpec, points: PointResult[], rest: PointResult[]): string | undefined {
  const free = sweepKeys({ points }).filter((key) => !spec.series?.includes(key));
  return (
    free.find((key) => key === spec.x) ??
    free.findLast((key) => isAmount(points, key) || isAmount(rest, key)) ??
    free.find((key) => varies(points, key)) ??
    free.at(0)
  );
}

/** With `x: policy.staleness`, a swept `policy: { name: p2c, staleness: 1ms }` counts as two swept values. */
function withInnerKey(point: PointResult, x: string | undefined): PointResult {
  if (x === undefined || x in point.params) return point;
  const outer = outerKeyOf(x);
  const [value, inner] = [point.params[outer], x.slice(outer.length + 1)];
  if (!isMapping(value) || !Object.hasOwn(value, inner)) return point;
  return {
    ...point,
    params: { ...point.params, [outer]: labelOf(without(value, inner)), [x]: value[inner] },
  };
}

function differsIn(baseline: PointResult, point: PointResult, key: string): boolean {
  return key in baseline.params && varies([baseline, point], key);
}

/** Leaves keys out, amounts first, until the others make few enough curves. */
function fewCurves(points: PointResult[], keys: string[]): string[] {
  const curves = groupBy(points, ({ params }) => JSON.stringify(keys.map((key) => params[key])));
  if (keys.length <= 1 || curves.size <= MOST_CURVES) return keys;
  const dropped = keys.findLast((key) => isAmount(points, key)) ?? keys.at(-1);
  return fewCurves(
    points,
    keys.filter((key) => key !== dropped),
  );
}

/** Of about equal sizes, and none over the most. */
function inParts<Item>(items: Item[]): Item[][] {
  const count = Math.ceil(items.length / MOST_CURVES);
  const startOf = (part: number): number => Math.ceil((part * items.length) / count);
  return Array.from({ length: count }, (_, part) => items.slice(startOf(part), startOf(part + 1)));
}

export function pointsIn({ series, baselines }: Panel): PointResult[] {
  return [...[...series.values()].flat(), ...baselines.values()];
}

import type { Topology } from '../../topologies/topology.ts';
import { type UnitName, UNITS } from './units.ts';

/** A number that is worked out from a `Run`, and stored in a `Result`. */
export interface Metric<Run = never, Result = never> {
  /** For the manual and the types. Links start from docs/. */
  description: string;
  /** Present if only some topologies have the metric. */
  when?: Condition;
  /** Undefined leaves the field out. NaN, which is null in JSON, means that the value is not known. */
  formula: (run: Run) => number | null | undefined;
  /** Whether the formula may give null. */
  isNullable?: true;
  unit: UnitName;
  /** Present if it may be below 0, or is a ratio that may pass 1. Stored results with a value out of range are refused. */
  range?: Partial<Range>;
  /** How the seeds of `repeat` combine. A point's means and pooled ratios get confidence intervals. */
  seeds: 'mean' | 'sum' | 'max' | PooledRatio<Result>;
  /** Its heading in each table that shows it. */
  columns?: Partial<Record<TableName, string>>;
  /** What figures can draw of it, by the value of `figures[].y`. */
  plots?: Record<string, PlotOptions>;
  /** Whether tables and figures show a value, given how many timed requests were answered. By default they show all that are known. */
  isShown?: (value: number, topology: Topology, answered: number) => boolean;
  /** The most that a topology's `slo` allows, which figures draw as a line. */
  boundIn?: (topology: Topology) => number | undefined;
  isLeftOutOfCsv?: true;
}

/** By their names in results.json. A name such as `latencyMs.p99` is a field within a field. */
export type Metrics<Run = never, Result = never> = Record<string, Metric<Run, Result>>;
export type TableName = 'points' | 'latency' | 'comparison' | 'sharing' | 'caching' | 'hosts';

export interface Range {
  least: number;
  most: number;
}

/** A sum of shares may pass its bound by this much. */
export const ROUNDING = 1e-6;

export function rangeOf({ unit, range }: Metric): Range {
  return { least: 0, most: UNITS[unit].most ?? Infinity, ...range };
}

export interface Condition {
  /** It comes before the metric's description. */
  text: string;
  holds: (topology: Topology) => boolean;
  /** Whether the text links to a page that describes these metrics, so that the table of fields only names them. */
  hasOwnPage?: true;
}

/** The sum of all seeds' parts over the sum of their wholes. Unlike a mean, it allows for a seed whose whole is 0. */
export interface PooledRatio<Result> {
  part: (result: Result) => number;
  whole: (result: Result) => number;
}

export interface PlotOptions {
  title: string;
  /** For the y axis, if not the title. */
  yName?: string;
  /** Whether it draws 100% less the ratio. */
  isComplement?: true;
  /** Whether it is drawn only if a topology's `figures` names it. */
  isOnRequest?: true;
}

export const isPositive = (value: number): boolean => value > 0;

/** The field of a result that holds the metric, by itself or among others. */
export const fieldOf = (name: string): string => name.split('.')[0];

/** Undefined if the result lacks the metric, as one that an earlier version stored may. */
export function valueIn(result: object, name: string): number | null | undefined {
  const [field, inner] = name.split('.');
  const value = Reflect.get(result, field);
  return inner === undefined ? value : value?.[inner];
}

/** An object in the shape of results.json, with a value for each metric. Undefined values are left out. */
export function objectOf<Fields, Run, Result>(
  metrics: Metrics<Run, Result>,
  valueOf: (name: string, metric: Metric<Run, Result>) => unknown,
): Fields {
  const fields: Record<string, unknown> = {};
  for (const [name, metric] of Object.entries(metrics)) {
    const [field, inner] = name.split('.');
    const value = valueOf(name, metric);
    if (value === undefined) continue;
    fields[field] = inner === undefined ? value : { ...(fields[field] as object), [inner]: value };
  }
  return fields as Fields;
}

/** A metric's value, if tables and figures show it. A lower bound is always shown, even one of 0. */
export function shownValue(
  result: { topology: Topology; lowerBounds?: string[]; latencyDistribution?: { answered: number } },
  name: string,
  { isShown }: Metric,
): number | undefined {
  const value = valueIn(result, name) ?? NaN;
  if (!Number.isFinite(value)) return undefined;
  return result.lowerBounds?.includes(name) ||
    (isShown?.(value, result.topology, result.latencyDistribution?.answered ?? 0) ?? true)
    ? value
    : undefined;
}

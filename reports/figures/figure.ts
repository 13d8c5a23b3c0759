import { printable } from '../../common/text.ts';
import type { Doubts } from '../metrics/signs.ts';

/** What a figure shows, apart from how it is drawn. */
export interface Figure {
  /** Its files' name, without the ending. */
  name: string;
  title: string;
  kind: 'bars' | 'lines';
  xLabel: string;
  yLabel: string;
  /** Linear, if absent. */
  xScale?: Scale;
  yScale?: Scale;
  /** Present if the x values are not numbers. A mark's x is then its place in this list. */
  categories?: string[];
  /** For a smooth curve of many marks, which is drawn without them. */
  isCurve?: boolean;
  /** Where a curve's x axis starts, if not at 0. */
  xFrom?: number;
  series: Series[];
  baselines?: Baseline[];
  objectives?: Objective[];
  /** Said beneath it. */
  note?: string;
  /** For a timeline: its point's index, and what is marked along its x axis. */
  point?: number;
  moments?: { x: number; label: string }[];
}

export type Scale = 'linear' | 'log';

export interface Series {
  label: string;
  marks: Mark[];
  /** Of a curve: the fidelity verdict flagged it. */
  flagged?: boolean;
}

export interface Value extends Doubts {
  /** NaN leaves a gap. */
  y: number;
  /** Half the length of its error bar. */
  interval?: number;
  /** The simulator's value, beside an emulated one. */
  simulatedY?: number;
  isSimulatedLowerBound?: boolean;
}

export interface Mark extends Value {
  x: number;
}

/** A result that has no place on the x axis, and is drawn as a line across it. */
export interface Baseline extends Value {
  label: string;
}

/** A bound of the SLO. With an x it is an upright line, and its y is the share of requests that it bounds. */
export interface Objective {
  label: string;
  x?: number;
  y?: number;
}

/** A figure, or any part of one, with all of its words made printable. */
export function printableIn<Part>(part: Part): Part {
  if (typeof part === 'string') return printable(part) as Part;
  if (Array.isArray(part)) return part.map(printableIn) as Part;
  if (typeof part !== 'object' || part === null) return part;
  return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, printableIn(inner)])) as Part;
}

/** The marks of all series, and the baselines. */
export function valuesOf({ series, baselines = [] }: Figure): Value[] {
  return [...series.flatMap(({ marks }) => marks), ...baselines];
}

/** The x values that its axis must reach, in rising order. */
export function extentOf(figure: Figure): number[] {
  return [...xsOf(figure), ...(figure.objectives ?? []).flatMap(({ x }) => x ?? [])].sort((a, b) => a - b);
}

/** The marks' x values, each once, in rising order. */
export function xsOf({ series }: Figure): number[] {
  return [...new Set(series.flatMap(({ marks }) => marks.map(({ x }) => x)))].sort((a, b) => a - b);
}

import { formatNumber } from '../../../common/numbers.ts';
import type { Kind } from '../reproduction.ts';
import type { Findings } from './findings.ts';

/** "About" means within this share of the paper's value, or for a percentage within so many points if that is more. */
const TOLERANCE = 0.15;
const TOLERANCE_POINTS = 3;

/** Something that a paper says. `where` is its place in the paper. No two claims of a paper have the same `what`. */
export type Claim = [
  kind: Exclude<Kind, 'undecidable'>,
  where: string,
  what: string,
  test: Test,
  ours: (found: Findings) => Value,
  extras?: Extras,
];

/** What one claim needs beyond the variants of its paper. */
export interface Extras {
  /** Other ways to work the value out. */
  trials?: (Change & { ours: (found: Findings) => Value })[];
  /** The variants that were fitted to this claim, and so say nothing about it. */
  fittedIn?: string[];
  /** A reason for a miss, from other results. Undefined if they do not bear it out. */
  explain?(found: Findings, ours: number): string | undefined;
}

/** A change to a set-up, which is tried to see what a claim depends on. */
export interface Change {
  /** Begins a sentence, such as "With 16 hot targets". */
  label: string;
  /** The reason for a miss, if this change mends it. */
  cause: string;
  /** Whether the paper's text allows it just as well. */
  isReading?: true;
}

export type Value = number | string;
/** A value in % is a percentage, not a share. */
type Unit = '×' | '%' | ' points' | ' MB' | ' µs' | '/s' | ' Gbit/s' | '';

export interface Test {
  /** The paper's value, or its words. */
  paper: string;
  holdsIf: string;
  /** How far a value is above the range that holds, or if negative below it. 0 if it holds. */
  excess(value: Value): number;
  show(value: Value): string;
}

export function about(value: number, unit: Unit): Test {
  const margin = Math.max(TOLERANCE * value, unit === '%' || unit === ' points' ? TOLERANCE_POINTS : 0);
  return between(Math.max(0, value - margin), value + margin, unit, shown(value, unit));
}

/** With `words`, the paper gives no such bound, and it is our reading of them. */
export function between(least: number, most: number, unit: Unit, words?: string): Test {
  const range = `${shown(least, '')} to ${shown(most, unit)}`;
  const holdsIf =
    least === -Infinity ? `≤ ${shown(most, unit)}` : most === Infinity ? `≥ ${shown(least, unit)}` : range;
  return {
    paper: words ?? holdsIf,
    holdsIf,
    excess: (value) => Number(value) - Math.min(most, Math.max(least, Number(value))),
    show: (value) => shown(Number(value), unit),
  };
}

export const atLeast = (least: number, unit: Unit, words?: string): Test =>
  between(least, Infinity, unit, words);
export const atMost = (most: number, unit: Unit, words?: string): Test =>
  between(-Infinity, most, unit, words);

export function exactly(text: string, words: string): Test {
  return { paper: words, holdsIf: text, excess: (value) => (value === text ? 0 : 1), show: String };
}

/** A ratio as a gain in percent. */
export const percentOver = (ratio: number): number => 100 * (ratio - 1);

function shown(value: number, unit: Unit): string {
  const size = Math.abs(value);
  const text = size >= 100 ? formatNumber(value) : String(Number(value.toFixed(size >= 10 ? 1 : 2)));
  return text + unit;
}

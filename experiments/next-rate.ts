import type { Trial } from '../reports/results.ts';

/** A trial far over capacity takes memory without bound, so the way up is slower than the way down. */
const LARGEST_STEP_UP = 2;
const LARGEST_STEP_DOWN = 4;
/** So that a rate can be written in a topology, to run it again. */
const DIGITS = 4;
/** What rounding to those digits may add to a step. */
const ROUNDING = 1.001;

export interface SearchPlan {
  /** In requests a second. */
  start: number;
  least: number;
  most: number;
  /** The factor of the first step away from the start. Each later one is the square of the last. */
  firstStep: number;
  /** It ends once a rate that missed is within this share of the highest that met. */
  precision: number;
  /** Near the edge, chance decides. So a rate this share above the highest that met must miss too. */
  lookBeyond?: number;
}

type Outcome = Pick<Trial, 'rate' | 'meetsSlo'>;

/** The highest rate that met the objectives, and the lowest above it, which missed them. Either may be absent. */
export function edgeOf<One extends Outcome>(trials: One[]): { met?: One; missed?: One } {
  const rising = trials.toSorted((a, b) => a.rate - b.rate);
  // A rate that was tried twice must have met them both times.
  const at = rising.findLastIndex(({ rate }) => trials.every((one) => one.rate !== rate || one.meetsSlo));
  return { met: rising[at], missed: rising.slice(at + 1).find(({ meetsSlo }) => !meetsSlo) };
}

/** Steps outward until it has a rate on each side of the edge, and then bisects. Undefined when the search is over. */
export function nextRate(trials: Outcome[], plan: SearchPlan): number | undefined {
  const wanted = wantedRate(trials, plan);
  if (wanted === undefined) return undefined;
  const rate = rounded(Math.min(plan.most, Math.max(plan.least, wanted)));
  return trials.some((trial) => trial.rate === rate) ? undefined : rate;
}

export function rounded(rate: number): number {
  return Number(rate.toPrecision(DIGITS));
}

function wantedRate(
  trials: Outcome[],
  { start, firstStep, precision, lookBeyond }: SearchPlan,
): number | undefined {
  const { met, missed } = edgeOf(trials);
  const stepAfter = (count: number): number => firstStep ** (2 ** (count - 1));
  if (!met) return missed ? missed.rate / Math.min(LARGEST_STEP_DOWN, stepAfter(trials.length)) : start;
  if (!missed) {
    const metInARow = trials.length - 1 - trials.findLastIndex(({ meetsSlo }) => !meetsSlo);
    return met.rate * Math.min(LARGEST_STEP_UP, stepAfter(metInARow));
  }
  if (missed.rate > met.rate * (1 + precision) * ROUNDING) return Math.sqrt(met.rate * missed.rate);
  if (lookBeyond === undefined) return undefined;
  const hasLooked = trials.some(
    ({ rate }) => rate > missed.rate && rate <= met.rate * (1 + lookBeyond) * ROUNDING,
  );
  return hasLooked ? undefined : met.rate * (1 + lookBeyond);
}

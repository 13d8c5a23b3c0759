import type { Paper } from '../paper.ts';
import type { Reproduction } from '../reproduction.ts';
import { variantPartName } from '../variants.ts';
import type { Change, Claim, Value } from './claim.ts';
import { Findings, ifRun } from './findings.ts';

export type Run = Omit<Reproduction, 'claims'>;

/** A claim's value after a change. */
export interface Trial extends Change {
  value: Value;
  parts: string[];
}

/** Works a claim out again, in each variant that changes one of the parts that it uses. `isWhole` if all of those ran. */
export function trialsOf(
  [, , , , ours, { trials: own = [], fittedIn = [] } = {}]: Claim,
  usedParts: Set<string>,
  { variants = {} }: Pick<Paper, 'variants'>,
  run: Run,
): { trials: Trial[]; isWhole: boolean } {
  const relevant = Object.entries(variants).filter(
    ([name, { parts }]) => !fittedIn.includes(name) && Object.keys(parts).some((part) => usedParts.has(part)),
  );
  const attempts = [
    ...own.map(({ ours, ...change }) => ({ change, ours, found: new Findings(run) })),
    ...relevant.map(([name, change]) => ({
      change,
      ours,
      found: new Findings(run, (part) => (part in change.parts ? variantPartName(part, name) : part)),
    })),
  ];
  const trials = attempts.flatMap(({ change: { label, cause, isReading }, ours, found }) => {
    const value = ifRun(() => ours(found)) ?? NaN;
    return Number.isNaN(value) ? [] : { label, cause, isReading, value, parts: [...found.parts] };
  });
  return {
    trials,
    isWhole: attempts.every(({ found }) => [...found.parts].every((part) => part in run.parts)),
  };
}

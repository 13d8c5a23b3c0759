import type { Judged } from '../reproduction.ts';
import type { Claim, Test, Value } from './claim.ts';
import { Findings, ifRun } from './findings.ts';
import type { Run, Trial } from './trials.ts';

// Why a claim is missed. A reason is given only if a run has shown it, and comes with the command for that run.

export const UNKNOWN = 'Unknown.';
/** A change explains a miss in part, if it leaves no more than this share of the distance to the range that holds. */
const MOST_LEFT = 0.5;

export interface Miss {
  claim: Claim;
  value: Value;
  /** Those that the value comes from. */
  parts: string[];
  trials: Trial[];
  run: Run;
}

/** From what this run has tried. */
export function testedReason({ claim: [, , , test, , extras], value, parts, trials, run }: Miss): string {
  const [best] = trials
    .map((trial) => ({ ...trial, left: test.excess(trial.value) / test.excess(value) }))
    // One that holds is best, then one that overshoots, and then the nearest.
    .sort((a, b) => rankOf(a.left) - rankOf(b.left));
  const see = (more: string[]): string => seeing(run, [...parts, ...more]);
  if (best?.left <= 0) return `${best.cause} ${outcomeOf(best, test)} ${see(best.parts)}`;
  const found = new Findings(run);
  const explained = ifRun(() => extras?.explain?.(found, Number(value)));
  if (explained) return `${explained} ${see([...found.parts])}`;
  if (best?.left <= MOST_LEFT) return `In part. ${best.cause} ${outcomeOf(best, test)} ${see(best.parts)}`;
  if (best === undefined) return UNKNOWN;
  return `${UNKNOWN} No change that was tried closes half of the gap. ${outcomeOf(best, test)} ${see(best.parts)}`;
}

/** For a run that lacks the trials: from the same claim in the recorded full run. */
export function recordedReason({ parts, run }: Miss, full: Judged | undefined): string {
  if (full?.verdict === 'missed') return `A full run misses it too, with ${full.ours}. ${full.reason}`;
  if (full?.verdict !== 'holds') return UNKNOWN;
  const blame = run.quick ? 'The run is quick.' : UNKNOWN;
  return `${blame} A full run gave ${full.ours}, which holds. ${seeing(run, parts)}`;
}

function rankOf(left: number): number {
  return left === 0 ? -Infinity : left < 0 ? 1 / left : left;
}

function outcomeOf({ label, value }: Trial, { show, excess }: Test): string {
  return `${label} it is ${show(value)}${excess(value) === 0 ? ', which holds' : ''}.`;
}

function seeing({ paper }: Run, parts: string[]): string {
  const only = [...new Set(parts)].map((part) => ` --only ${part}`);
  return `See: batonnet reproduce ${paper}${only.join('')}`;
}

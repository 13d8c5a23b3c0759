import { createHook } from 'node:async_hooks';
import { pathsOf, type PolicyCode } from '../../policies/policy.ts';
import { placeOf } from '../../topologies/loader/user-policy.ts';

// A simulation never returns to Node's event loop. So a policy that waits for something there is never called back,
// and its results are not those of the policy that its author had in mind.

const NEVER_CALLED_BACK = 'and the simulator never calls it back.';
const TIMER = `sets one of Node's timers, ${NEVER_CALLED_BACK} Remove it. A distribution policy has cluster.setTimer.`;
const INPUT_OR_OUTPUT = `starts input or output that ends later, ${NEVER_CALLED_BACK} Remove it, or use a function whose name ends in Sync.`;

/** Node's names for what it may wait for. */
const TIMER_TYPES = /^(Timeout|Immediate)$/;
const INPUT_OR_OUTPUT_TYPES = /^(TCP|UDP|PIPE|PROCESS|FSREQ|FSEVENT|STATWATCHER|GETADDRINFO|WORKER$)/;

export const isLeftoverWarning = (text: string): boolean => text.includes(NEVER_CALLED_BACK);

/** Runs work in which only these policies can use Node. Warns of the first thing that they start and cannot wait for. */
export function watchingForLeftovers<Result>(
  codes: PolicyCode[],
  warn: (text: string) => void,
  work: () => Result,
): Result {
  const hook = createHook({
    init(_id, type) {
      const problem = TIMER_TYPES.test(type) ? TIMER : INPUT_OR_OUTPUT_TYPES.test(type) && INPUT_OR_OUTPUT;
      if (!problem) return;
      hook.disable();
      warn(`${placeAmong(codes)}  The policy ${problem}`);
    },
  }).enable();
  try {
    return work();
  } finally {
    hook.disable();
  }
}

/** A stack trace does not say whose script a line is in. */
function placeAmong(codes: PolicyCode[]): string {
  Error.stackTraceLimit = Infinity; // the user's line may lie under many of Node's
  return codes.length === 1 ? placeOf(new Error(), codes[0]) : pathsOf(codes);
}

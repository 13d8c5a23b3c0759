import type { Counters } from '../../engine/counters.ts';
import type { DecidingSetup } from '../../engine/dispatch.ts';
import { restorePolicy } from '../../engine/journal.ts';
import type { Dispatchable } from '../../policies/dispatcher.ts';
import type { Context } from '../host/program.ts';
import { mapJournal } from '../host/workload.ts';

/** The "decide" step, as a node that accepts sees it. */
export interface Decider {
  /** A request's head has arrived. */
  onArrival?(): void;
  /** Comes to the request's `sendTo`, or to `refuse`. */
  decide(request: Dispatchable, refuse: () => void): void;
  /** A request that was sent to this node is over. */
  release(node: number): void;
  counters(): Counters;
}

export function decidingSetupOf({ topology, policyCode, loop, name }: Context): DecidingSetup {
  const notes = mapJournal('policies', name);
  return {
    topology,
    policyCode,
    nowMs: () => loop.nowMs,
    wrapper: notes && restorePolicy(notes, policyCode?.path ?? topology.policy.name),
  };
}

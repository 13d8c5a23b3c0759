import type { Counters } from '../counters/counters.ts';
import type { DecidingSetup } from './policy.ts';
import { restorePolicy } from '../job/journal.ts';
import type { Admissible } from '../../policies/admission/controller.ts';
import type { Batch, Choice } from '../../policies/policy.ts';
import type { Context } from '../../nodes/host/program.ts';
import { mapJournal } from '../../nodes/host/workload.ts';

/** A request that waits for its node. The ticket names it, or under handoff its connection, from then on. */
export interface Ticketed extends Admissible {
  ticket: number;
}

/** The "decide" step, as a node that holds a persistent connection sees it. */
export interface BatchDecider {
  decideBatch(ticket: number, batch: Batch, then: (choices: Choice[]) => void): void;
  /** All of a batch that was partly fetched from other nodes has been answered. */
  endBatch(ticket: number): void;
}

/** The same step, as a node that accepts sees it. */
export interface Decider {
  /** A request's head has arrived. */
  onArrival?(): void;
  /** Comes to the request's `sendTo`, or to `refuse`. */
  decide(request: Ticketed, refuse: () => void): void;
  /** A request that was sent to this node is over. */
  release(ticket: number, node: number): void;
  counters(): Counters;
}

export function decidingSetupOf(context: Context): DecidingSetup {
  const { topology, policyCode, loop } = context;
  const notes = mapJournal('policies', context);
  return {
    topology,
    policyCode,
    nowMs: () => loop.nowMs,
    wrapper: notes && restorePolicy(notes, policyCode?.path ?? topology.policy.name),
  };
}

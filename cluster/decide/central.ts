import type { Counters, Sample } from '../counters/counters.ts';
import { createController, follow, namedLoads, serverSetsFor } from './policy.ts';
import { threadLimitsOf } from '../job/server-threads.ts';
import { keepAll } from '../../policies/batches.ts';
import type { Claim, AdmissionController } from '../../policies/admission/controller.ts';
import type { Batch, Choice } from '../../policies/policy.ts';
import type { ServerSets } from '../../policies/containers/server-sets.ts';
import type { Context } from '../../nodes/host/program.ts';
import type { Whereabouts } from '../../nodes/protocol/messages.ts';
import { type BatchDecider, type Decider, decidingSetupOf, type Ticketed } from './decider.ts';

/** Decides for the whole cluster, on a front-end or a dispatcher. It ignores a ticket that a fault has ended. */
export class CentralDecider implements Decider, BatchDecider {
  readonly servers: ServerSets | undefined;
  readonly dispatcher: AdmissionController;
  private readonly claims = new Map<number, Claim>();
  private readonly threadLimits: number[];
  private overThreadLimit = 0;

  constructor(private readonly context: Context) {
    this.servers = serverSetsFor(context.topology);
    this.dispatcher = createController({ ...decidingSetupOf(context), servers: this.servers });
    this.threadLimits = threadLimitsOf(context.topology);
    if (context.membership) follow(context.membership, this.dispatcher, this.servers);
  }

  decide({ target, origin, sizeBytes, ticket, sendTo }: Ticketed, refuse: () => void): void {
    const claimAndSend = (node: number): void => {
      if (this.dispatcher.loads[node] > this.threadLimits[node]) this.overThreadLimit++;
      this.claims.set(ticket, { origin, node });
      sendTo(node);
    };
    if (!this.dispatcher.submit({ target, origin, sizeBytes, sendTo: claimAndSend })) refuse();
  }

  decideBatch(ticket: number, batch: Batch, then: (choices: Choice[]) => void): void {
    const claim = this.claims.get(ticket);
    then(claim ? this.dispatcher.decideBatch(claim, batch) : keepAll(batch));
  }

  endBatch(ticket: number): void {
    if (this.claims.has(ticket)) this.dispatcher.endBatch(this.claims.get(ticket)!);
  }

  release(ticket: number): void {
    const claim = this.claims.get(ticket);
    if (this.claims.delete(ticket)) this.dispatcher.release(claim!);
  }

  locate(target: number): Whereabouts {
    if (this.context.membership?.isServing === false) return {};
    return { assigned: this.servers?.of(target) ?? this.dispatcher.policy.map?.nodesOf(target) };
  }

  counters(): Counters {
    return { idleMs: this.dispatcher.idleMs(), overThreadLimit: this.overThreadLimit };
  }

  /** A standby knows none. */
  loads(): Sample['loads'] {
    return this.context.membership?.isServing === false ? undefined : namedLoads(this.dispatcher.loads);
  }
}

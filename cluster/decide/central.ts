import type { AdmissionController } from '../../policies/admission/controller.ts';
import { keepAll } from '../../policies/batches.ts';
import type { ServerSets } from '../../policies/containers/server-sets.ts';
import type { Batch, Choice } from '../../policies/policy.ts';
import { frontendCountOf } from '../../topologies/topology.ts';
import type { Counters, Sample } from '../counters/counters.ts';
import type { Membership } from '../faults/membership.ts';
import type { Decider, NodeSetup, Undecided } from './decider.ts';
import type { PolicyMessenger } from './messenger.ts';
import { createController, serverSetsFor } from './policy.ts';

/** Decides for the whole cluster, on a front-end or a dispatcher. */
export class CentralDecider implements Decider {
  readonly servers: ServerSets | undefined;
  readonly controller: AdmissionController<Undecided>;
  /** Admitted connections by their tickets, if other nodes may ask about their later requests. */
  private readonly admitted: Map<number, Undecided> | undefined;
  private overThreadLimit = 0;

  constructor(
    private readonly setup: NodeSetup,
    private readonly messenger: PolicyMessenger,
  ) {
    const { topology, membership, threadLimits } = setup;
    this.servers = serverSetsFor(topology);
    // Several front-ends must not draw the same random numbers.
    const purpose = frontendCountOf(topology) > 1 ? `policy of ${setup.host.name}` : undefined;
    this.controller = createController({ ...setup, servers: this.servers, messenger }, purpose);
    this.admitted = topology.persistent && new Map();
    if (this.admitted || threadLimits) this.controller.onAdmit = (request) => this.onAdmit(request);
    if (membership) this.follow(membership);
  }

  get waitingCount(): number {
    return this.controller.waitingCount;
  }

  decide(request: Undecided): void {
    this.messenger.onRequest();
    if (!this.controller.submit(request)) request.refuse();
  }

  release(request: Undecided, ok: boolean): void {
    // A node that asks again after a fault uses the same ticket.
    if (this.admitted?.get(request.ticket) === request) this.admitted.delete(request.ticket);
    this.controller.release(request, ok);
  }

  /** After a fault it may no longer know the connection, whose requests then stay where they are. */
  decideBatch(ticket: number, batch: Batch, then: (choices: Choice[]) => void): void {
    const connection = this.admitted!.get(ticket);
    then(connection ? this.controller.decideBatch(connection, batch) : keepAll(batch));
  }

  endBatch(ticket: number): void {
    const connection = this.admitted!.get(ticket);
    if (connection) this.controller.endBatch(connection);
  }

  counters(): Counters {
    const { controller } = this;
    return { ...controller.counts, idleMs: controller.idleMs(), overThreadLimit: this.overThreadLimit };
  }

  loads(): Sample['loads'] {
    if (this.isStandingBy()) return undefined;
    return Object.fromEntries(
      this.setup.backends.map(({ name, index }) => [name, this.controller.loads[index]]),
    );
  }

  /** The back-ends that the policy has for a target, if it keeps any. */
  nodesOf(target: number): readonly number[] | undefined {
    if (this.isStandingBy()) return undefined;
    return this.servers?.of(target) ?? this.controller.policy.map?.nodesOf(target);
  }

  private isStandingBy(): boolean {
    return this.setup.membership?.isServing === false;
  }

  private onAdmit(request: Undecided): void {
    const { node } = request;
    this.admitted?.set(request.ticket, request);
    if (this.controller.loads[node] > (this.setup.threadLimits?.[node] ?? Infinity)) this.overThreadLimit++;
  }

  /** Acts on what heartbeats tell this host. */
  private follow(membership: Membership): void {
    const { controller, servers } = this;
    membership.loads = controller.loads;
    controller.setOnDuty(membership.isServing);
    membership.listen({
      onService: (node, isInService) => controller.setInService(node, isInService),
      onMissed: ({ role, index }) => role === 'backend' && servers?.forget(index),
      onDuty: (isOnDuty) => controller.setOnDuty(isOnDuty),
    });
  }
}

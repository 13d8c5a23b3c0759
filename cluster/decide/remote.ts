import { keepAll } from '../../policies/batches.ts';
import type { Batch, Choice } from '../../policies/policy.ts';
import type { Host } from '../../topologies/hosts.ts';
import { usedByPolicy } from '../../topologies/topology.ts';
import { taskOf } from '../hardware/timeline.ts';
import type { DecisionMessage } from '../messages/types.ts';
import type { Channel } from '../port.ts';
import type { Decider, NodeSetup, Undecided } from './decider.ts';

/**
 * A back-end's end of the dispatcher's protocol. It asks the dispatcher or a front-end, and tells it when a request is
 * over or a file has left the cache. service.ts has the other end.
 */
export class RemoteDecider implements Decider {
  private readonly channel: Channel;
  // The questions that have no answer yet, by their tickets.
  private readonly requests = new Map<number, Undecided>();
  private readonly batches = new Map<number, { batch: Batch; then(choices: Choice[]): void }>();
  /** Requests that wait for the dispatcher to come back. */
  private readonly unasked: Undecided[] = [];

  constructor(
    private readonly setup: NodeSetup,
    private readonly decider: Host,
  ) {
    const { topology, host, port, cache, membership } = setup;
    this.channel = port.connect(decider, {
      onMessage: (answer) => this.onAnswer(answer),
      onLost: () => this.onLost(),
    });
    membership?.listen({ onFound: ({ name }) => name === decider.name && this.askAgain() });
    if (cache && usedByPolicy(topology).includes('server sets')) {
      cache.onEvict = (target) =>
        this.send({ kind: 'caching', caching: { node: host.index, targets: [target], isCached: false } });
    }
  }

  get waitingCount(): number {
    return this.unasked.length + this.requests.size;
  }

  decide(request: Undecided): void {
    if (this.isMissed()) return void this.unasked.push(request);
    this.requests.set(request.ticket, request);
    this.send({ kind: 'ask', ticket: request.ticket, ask: request });
  }

  release({ ticket }: Undecided, ok: boolean): void {
    this.send({ kind: 'release', ticket, release: { hasFailed: !ok } });
  }

  decideBatch(ticket: number, batch: Batch, then: (choices: Choice[]) => void): void {
    if (this.isMissed()) return then(keepAll(batch));
    this.batches.set(ticket, { batch, then });
    this.send({ kind: 'batch', ticket, batch });
  }

  endBatch(ticket: number): void {
    this.send({ kind: 'batchEnd', ticket, batchEnd: {} });
  }

  private isMissed(): boolean {
    return this.setup.membership?.isMissed(this.decider) ?? false;
  }

  /** Nothing is sent to a decider that is missed, so nothing is charged. */
  private send(message: DecisionMessage): void {
    if (this.isMissed()) return;
    this.setup.cpu?.chargeMessages(1);
    this.channel.send(message);
  }

  private onAnswer(answer: DecisionMessage): void {
    this.setup.cpu?.chargeMessages(1);
    if (answer.kind === 'choices') {
      const { then } = this.batches.get(answer.ticket)!;
      this.batches.delete(answer.ticket);
      then(answer.choices.all);
    } else if (answer.kind === 'node' || answer.kind === 'full') {
      const request = this.requests.get(answer.ticket)!;
      this.requests.delete(answer.ticket);
      if (answer.kind === 'node') request.sendTo(answer.node);
      else request.refuse();
    }
  }

  /** Later requests stay on this node. First requests wait until heartbeats find the dispatcher again. */
  private onLost(): void {
    const { timeline, topology } = this.setup;
    const batches = [...this.batches.values()];
    for (const request of this.requests.values()) this.unasked.push(request);
    this.requests.clear();
    this.batches.clear();
    for (const { batch, then } of batches) then(keepAll(batch));
    // If it was the dispatcher that gave up on this node, it was never missed here, and so will never be found.
    if (this.isMissed() || this.unasked.length === 0) return;
    timeline.at(
      timeline.nowMs + topology.heartbeat!.intervalMs,
      taskOf(() => this.askAgain()),
    );
  }

  private askAgain(): void {
    for (const request of this.unasked.splice(0)) if (!request.isOver) this.decide(request);
  }
}

import type { Counters } from '../counters/counters.ts';
import { keepAll } from '../../policies/batches.ts';
import type { Batch, Choice } from '../../policies/policy.ts';
import type { Host } from '../../topologies/hosts.ts';
import { usedByPolicy } from '../../topologies/topology.ts';
import type { Agent } from '../../nodes/backend/agent.ts';
import { failAfterPeer } from '../../nodes/host/program.ts';
import { Port } from '../../nodes/protocol/layout.ts';
import { type DecisionMessage, decisionMessages } from '../../nodes/protocol/messages.ts';
import { Channel } from '../../nodes/transport/channel.ts';
import type { BatchDecider, Decider, Ticketed } from './decider.ts';

/** Asks the dispatcher or a front-end, and tells it when a request is over or a file has left the cache. */
export class RemoteDecider implements Decider, BatchDecider {
  private readonly channel: Channel<DecisionMessage>;
  // The questions that have no answer yet, by their tickets.
  private readonly requests = new Map<number, { request: Ticketed; refuse(): void }>();
  private readonly batches = new Map<number, { batch: Batch; then(choices: Choice[]): void }>();

  constructor(
    private readonly agent: Agent,
    private readonly decider: Host,
  ) {
    const { context, transport, cache, node } = agent;
    this.channel = new Channel(decisionMessages, () => transport.connect(decider, Port.decisions), {
      onMessage: (message) => this.onAnswer(message),
      onLost: () => this.onLost(),
    });
    if (cache && usedByPolicy(context.topology).includes('server sets')) {
      cache.onEvict = (target) =>
        this.send({ kind: 'caching', caching: { node, targets: [target], isCached: false } });
    }
  }

  decide(request: Ticketed, refuse: () => void): void {
    this.requests.set(request.ticket, { request, refuse });
    this.send({ kind: 'ask', ticket: request.ticket, ask: request });
  }

  decideBatch(ticket: number, batch: Batch, then: (choices: Choice[]) => void): void {
    this.batches.set(ticket, { batch, then });
    this.send({ kind: 'batch', ticket, batch });
  }

  endBatch(ticket: number): void {
    this.send({ kind: 'batchEnd', ticket, batchEnd: {} });
  }

  release(ticket: number): void {
    this.send({ kind: 'release', ticket, release: {} });
  }

  counters(): Counters {
    return {};
  }

  private send(message: DecisionMessage): void {
    if (!this.agent.context.membership?.isMissed(this.decider)) this.agent.accepting?.talk();
    this.channel.send(message);
  }

  private onAnswer(message: DecisionMessage): void {
    this.agent.accepting?.talk();
    if (message.kind === 'choices') {
      const { then } = this.batches.get(message.ticket)!;
      this.batches.delete(message.ticket);
      then(message.choices.all);
    } else if (message.kind === 'node' || message.kind === 'full') {
      const { request, refuse } = this.requests.get(message.ticket)!;
      this.requests.delete(message.ticket);
      if (message.kind === 'node') request.sendTo(message.node);
      else refuse();
    }
  }

  /** Connections that are here go on here. New ones wait for the dispatcher to come back. */
  private onLost(): void {
    const { loop, topology } = this.agent.context;
    if (topology.heartbeat === undefined)
      return failAfterPeer(`Lost the connection to ${this.decider.name}.`);
    const [requests, batches] = [[...this.requests.values()], [...this.batches.values()]];
    this.requests.clear();
    this.batches.clear();
    for (const { batch, then } of batches) then(keepAll(batch));
    if (requests.length === 0) return;
    loop.at(loop.nowMs + topology.heartbeat.intervalMs, {
      run: () => requests.forEach(({ request, refuse }) => this.decide(request, refuse)),
    });
  }
}

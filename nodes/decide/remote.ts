import type { Counters } from '../../engine/counters.ts';
import { usedByPolicy } from '../../topologies/topology.ts';
import type { Dispatchable } from '../../policies/dispatcher.ts';
import type { Agent } from '../backend/agent.ts';
import { failAfterPeer } from '../host/program.ts';
import { Port } from '../protocol/layout.ts';
import { type DecisionMessage, decisionMessages } from '../protocol/messages.ts';
import { Channel } from '../transport/channel.ts';
import type { Decider } from './decider.ts';

/** Asks the dispatcher, and tells it when a request is over or a file has left the cache. */
export class RemoteDecider implements Decider {
  private readonly channel: Channel<DecisionMessage>;
  private readonly waiting = new Map<number, { request: Dispatchable; refuse(): void }>();
  private lastId = 0;

  constructor(private readonly agent: Agent) {
    const { context, transport, cache, node } = agent;
    const dispatcher = context.hosts.find(({ role }) => role === 'dispatcher')!;
    this.channel = new Channel(decisionMessages, () => transport.connect(dispatcher, Port.decisions), {
      onMessage: (message) => this.onAnswer(message),
      onLost: () => failAfterPeer('Lost the connection to the dispatcher.'),
    });
    if (cache && usedByPolicy(context.topology).includes('server sets')) {
      cache.onEvict = (target) =>
        this.send({ kind: 'caching', caching: { node, targets: [target], isCached: false } });
    }
  }

  decide(request: Dispatchable, refuse: () => void): void {
    const id = (this.lastId = (this.lastId + 1) >>> 0);
    this.waiting.set(id, { request, refuse });
    this.send({ kind: 'ask', id, ask: request });
  }

  release(node: number): void {
    this.send({ kind: 'release', release: node });
  }

  counters(): Counters {
    return {};
  }

  private send(message: DecisionMessage): void {
    this.agent.accepting?.talk();
    this.channel.send(message);
  }

  private onAnswer(message: DecisionMessage): void {
    if (message.kind !== 'node' && message.kind !== 'full') return;
    const { request, refuse } = this.waiting.get(message.id)!;
    this.waiting.delete(message.id);
    this.agent.accepting?.talk();
    if (message.kind === 'node') request.sendTo(message.node);
    else refuse();
  }
}

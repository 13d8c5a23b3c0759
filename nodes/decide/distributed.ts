import type { Counters } from '../../engine/counters.ts';
import { threadLimitsOf } from '../../engine/dispatch.ts';
import { Peer } from '../../engine/peer.ts';
import type { Dispatchable } from '../../policies/dispatcher.ts';
import type { Host } from '../../topologies/hosts.ts';
import type { Agent } from '../backend/agent.ts';
import { Port } from '../protocol/layout.ts';
import { type DecisionMessage, decisionMessages } from '../protocol/messages.ts';
import { Channel } from '../transport/channel.ts';
import { type Decider, decidingSetupOf } from './decider.ts';

/** Decides for the requests that this node accepts. Loads go round by remote write, and caching by message. */
export class DistributedDecider implements Decider {
  private readonly peer: Peer;
  private readonly others: Host[];
  private readonly isHandoff: boolean;
  private readonly threadLimit: number;
  private overThreadLimit = 0;

  constructor(private readonly agent: Agent) {
    const { context, transport, machine, accepting, cache, node } = agent;
    const others = context.hosts.filter(({ role, index }) => role === 'backend' && index !== node);
    const onMessage = (message: DecisionMessage): void => {
      accepting?.talk();
      if (message.kind === 'caching') this.peer.hearCaching(message.caching);
    };
    transport.listen(Port.decisions, (pipe) => Channel.accept(decisionMessages, pipe, { onMessage }));
    const channels = others.map(
      (other) => new Channel(decisionMessages, () => transport.connect(other, Port.decisions), { onMessage }),
    );

    this.others = others;
    this.isHandoff = context.topology.mechanism === 'handoff';
    this.threadLimit = threadLimitsOf(context.topology)[node];
    this.peer = new Peer({
      ...decidingSetupOf(context),
      node,
      cache,
      broadcastLoad(load) {
        accepting?.talk(others.length);
        for (const other of others) transport.writeRemote(other, load);
      },
      broadcastCaching(caching) {
        accepting?.talk(others.length);
        for (const channel of channels) channel.send({ kind: 'caching', caching });
      },
    });
    if (machine) machine.listener = this.peer;
  }

  onArrival(): void {
    this.changeLoad(+1);
  }

  decide(request: Dispatchable): void {
    const { peer, agent } = this;
    for (const other of this.others) peer.loads[other.index] = agent.transport.readRemote(other);
    const node = peer.decide(request);
    if (this.leaves(node)) this.changeLoad(-1);
    request.sendTo(node);
  }

  release(node: number): void {
    if (!this.leaves(node)) this.changeLoad(-1);
  }

  changeLoad(change: number): void {
    this.peer.changeLoad(change);
    if (change > 0 && this.peer.loads[this.agent.node] > this.threadLimit) this.overThreadLimit++;
  }

  counters(): Counters {
    return { ...this.peer.counters(), overThreadLimit: this.overThreadLimit };
  }

  /** Whether a connection for that node stops being this node's. */
  private leaves(node: number): boolean {
    return this.isHandoff && node !== this.agent.node;
  }
}

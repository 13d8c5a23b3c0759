import type { Counters } from '../../cluster/counters/counters.ts';
import { threadLimitsOf } from '../../cluster/job/server-threads.ts';
import { Peer } from '../../cluster/decide/distributed.ts';
import type { Admissible } from '../../policies/admission/controller.ts';
import type { Batch, Choice } from '../../policies/policy.ts';
import { backendsIn, type Host } from '../../topologies/hosts.ts';
import type { Agent } from '../backend/agent.ts';
import { Port } from '../protocol/layout.ts';
import { type DecisionMessage, decisionMessages } from '../protocol/messages.ts';
import { Channel } from '../transport/channel.ts';
import { type BatchDecider, type Decider, decidingSetupOf } from '../../cluster/decide/decider.ts';

/** Decides for the requests that this node accepts. Loads go round by remote write, and caching by message. */
export class DistributedDecider implements Decider, BatchDecider {
  private readonly peer: Peer;
  private readonly others: Host[];
  private readonly isHandoff: boolean;
  private readonly threadLimit: number;
  private overThreadLimit = 0;

  constructor(private readonly agent: Agent) {
    const { context, transport, machine, accepting, cache, node } = agent;
    const others = backendsIn(context.hosts).filter(({ index }) => index !== node);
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
    if (context.membership)
      this.peer.follow(context.membership, ({ name }, caching) =>
        channels[others.findIndex((other) => other.name === name)].send({ kind: 'caching', caching }),
      );
  }

  onArrival(): void {
    this.changeLoad(+1);
  }

  decide(request: Admissible): void {
    this.readLoads();
    const node = this.peer.decide(request);
    if (this.leaves(node)) this.changeLoad(-1);
    request.sendTo(node);
  }

  decideBatch(_: number, batch: Batch, then: (choices: Choice[]) => void): void {
    this.readLoads();
    then(this.peer.decideBatch(batch));
  }

  /** A node counts a fetch for as long as it works on it, so there is no share to take back. */
  endBatch(): void {}

  release(_: number, node: number): void {
    // A connection that may move again is counted off by whichever node it leaves.
    if (!this.leaves(node) && !this.agent.context.topology.persistent) this.changeLoad(-1);
  }

  get load(): number {
    return this.peer.loads[this.agent.node];
  }

  changeLoad(change: number): void {
    this.peer.changeLoad(change);
    if (change > 0 && this.load > this.threadLimit) this.overThreadLimit++;
  }

  counters(): Counters {
    return { ...this.peer.counters(), overThreadLimit: this.overThreadLimit };
  }

  private readLoads(): void {
    for (const other of this.others) this.peer.loads[other.index] = this.agent.transport.readRemote(other);
  }

  /** Whether a connection for that node stops being this node's. */
  private leaves(node: number): boolean {
    return this.isHandoff && node !== this.agent.node;
  }
}

import type { Host } from '../topologies/hosts.ts';
import type { DecisionMessage } from './messages/types.ts';

/** How one node reaches the others. The simulator supplies one made of events, and the emulator one made of sockets. */
export interface EnginePort {
  /** The channel opens with its first message, and again with the first after it was lost. */
  connect(peer: Host, listener: ChannelListener): Channel;
  /** `accept` is called for each channel that another node opens to this one. */
  listen(accept: () => ChannelListener): void;

  /** Sets this node's word in a peer's memory. */
  writeRemote(peer: Host, value: number): void;
  /** What a peer last set its word here to. 0 at first, and once that peer has been away. */
  readRemote(peer: Host): number;
  /** The node sets this, to hear of each remote write that its CPU may have to work for. */
  onRemoteWrite: (() => void) | undefined;

  /** Called by a step that has waited for the modelled CPU, so that the emulator can see how late it runs. */
  onTimedStep?(): void;
}

/** Whole messages, in order, between two nodes. */
export interface Channel<Message = DecisionMessage> {
  send(message: Message): void;
}

export interface ChannelListener<Message = DecisionMessage> {
  onMessage(message: Message, channel: Channel<Message>): void;
  /** One of the two nodes has given up on the other. Messages that were on their way are dropped. */
  onLost?(): void;
}

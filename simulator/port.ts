import { type Task, taskOf, type Timeline } from '../cluster/hardware/timeline.ts';
import type { DecisionMessage } from '../cluster/messages/types.ts';
import type { Channel, ChannelListener, EnginePort } from '../cluster/port.ts';
import type { Host } from '../topologies/hosts.ts';
import { MESSAGE_BYTES } from './network/http-sizes.ts';
import { send, type SimulatedNic } from './network/nic.ts';

/** What joins the nodes. */
export interface Interconnect {
  readonly timeline: Timeline;
  /** False if all that is sent arrives at once, unless it is to or from an origin. */
  readonly hasLinks: boolean;
  /** That of the host's latest life. */
  portOf(host: Host): SimulatedPort;
}

/** A simulated node's way to the others. A message is one small packet, and waits on a cut link as it would in TCP. */
export class SimulatedPort implements EnginePort {
  onRemoteWrite: (() => void) | undefined = undefined;
  private accept: (() => ChannelListener) | undefined = undefined;
  /** By node: what it has written here. */
  private readonly words: number[] = [];
  /** Of the channels that can be lost. */
  private readonly ends = new Set<ChannelEnd>();

  /** `nic` is the internal one, or one on the SAN. */
  constructor(
    readonly host: Host,
    readonly nic: SimulatedNic,
    private readonly interconnect: Interconnect,
  ) {}

  /** Runs `then` when a message has got to the other node. */
  tell(other: SimulatedPort, then: Task, bytes = MESSAGE_BYTES.decision): void {
    const { timeline, hasLinks } = this.interconnect;
    if (hasLinks) send(timeline, this.nic.to(other.nic), bytes, then);
    else then.run();
  }

  connect(peer: Host, listener: ChannelListener): Channel {
    let end: ChannelEnd | undefined;
    return {
      send: (message) => {
        // News that expects no answer keeps no channel open, and goes to whichever life the peer is in.
        if (end === undefined || end.isClosed || !listener.onLost) end = this.open(peer, listener);
        end.send(message);
      },
    };
  }

  listen(accept: () => ChannelListener): void {
    this.accept = accept;
  }

  writeRemote(peer: Host, value: number): void {
    const other = this.interconnect.portOf(peer);
    const onArrival = taskOf(() => {
      other.onRemoteWrite?.();
      other.words[this.host.index] = value;
    });
    this.tell(other, onArrival);
  }

  readRemote({ index }: Host): number {
    return this.words[index] ?? 0;
  }

  clearWordOf({ index }: Host): void {
    this.words[index] = 0;
  }

  closeChannelsTo({ name }: Host): void {
    for (const end of this.ends) {
      if (end.other.port.host.name === name) end.close();
      if (end.isClosed) this.ends.delete(end);
    }
  }

  private open(peer: Host, listener: ChannelListener): ChannelEnd {
    const other = this.interconnect.portOf(peer);
    const near = new ChannelEnd(this, listener);
    const far = new ChannelEnd(other, other.accept!());
    near.other = far;
    far.other = near;
    if (listener.onLost) {
      this.ends.add(near);
      other.ends.add(far);
    }
    return near;
  }
}

class ChannelEnd implements Channel {
  other: ChannelEnd = this;
  isClosed = false;

  constructor(
    readonly port: SimulatedPort,
    private readonly listener: ChannelListener,
  ) {}

  send(message: DecisionMessage): void {
    const { other } = this;
    const onArrival = taskOf(() => other.isClosed || other.listener.onMessage(message, other));
    if (!this.isClosed) this.port.tell(other.port, onArrival);
  }

  /** The other end is reset once word of this reaches it. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (!this.other.isClosed) this.port.tell(this.other.port, { run: () => this.other.close() });
    this.listener.onLost?.();
  }
}

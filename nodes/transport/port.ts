import type { Channel, ChannelListener, EnginePort } from '../../cluster/port.ts';
import type { Host } from '../../topologies/hosts.ts';
import type { Lateness } from '../host/lateness.ts';
import { type Context, failAfterPeer } from '../host/program.ts';
import type { Pipe } from '../io/pipe.ts';
import { Port } from '../protocol/layout.ts';
import { decisionMessages } from '../protocol/messages.ts';
import { PipeChannel } from './channel.ts';
import { createTransport } from './registry.ts';
import type { Transport } from './transport.ts';

/** An emulated node's way to the others, over the topology's transport. */
export class EmulatedPort implements EnginePort {
  onRemoteWrite: (() => void) | undefined;
  readonly transport: Transport;

  constructor(
    private readonly context: Context,
    private readonly lateness: Lateness,
  ) {
    this.transport = createTransport(context, () => this.onRemoteWrite?.());
  }

  connect(peer: Host, listener: ChannelListener): Channel {
    const mustNotFail = listener.onLost && this.context.topology.heartbeat === undefined;
    const onLost = (): void => failAfterPeer(`Lost the connection to ${peer.name}.`);
    const open = (): Pipe => this.transport.connect(peer, Port.decisions);
    return new PipeChannel(decisionMessages, open, mustNotFail ? { ...listener, onLost } : listener);
  }

  listen(accept: () => ChannelListener): void {
    this.transport.listen(Port.decisions, (pipe) => PipeChannel.accept(decisionMessages, pipe, accept()));
  }

  writeRemote(peer: Host, value: number): void {
    this.transport.writeRemote(peer, value);
  }

  readRemote(peer: Host): number {
    return this.transport.readRemote(peer);
  }

  onTimedStep(): void {
    this.lateness.note();
  }
}

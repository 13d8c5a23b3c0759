import type { Counters } from '../../engine/counters.ts';
import { acceptAll } from '../io/listener.ts';
import type { Loop } from '../io/loop.ts';
import { NO_HANDLER, type Pipe } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { Port } from '../protocol/layout.ts';
import { type RemoteWrite, remoteWrites } from '../protocol/messages.ts';
import { Channel } from './channel.ts';
import type { Address, Transport } from './transport.ts';

/** Kernel TCP on the internal network. */
export class TcpTransport implements Transport {
  private readonly writers = new Map<string, Channel<RemoteWrite>>();
  private readonly words = new Map<string, number>();

  /** A remote write has to be a message here, so this node works for it, and `onRemoteWrite` hears of that. */
  constructor(
    private readonly loop: Loop,
    private readonly self: Address,
    onRemoteWrite?: () => void,
  ) {
    const onMessage = ({ writer, value }: RemoteWrite): void => {
      this.words.set(writer, value);
      onRemoteWrite?.();
    };
    this.listen(Port.remoteWrites, (pipe) => Channel.accept(remoteWrites, pipe, { onMessage }));
  }

  listen(port: number, onPipe: (pipe: Pipe) => void): void {
    const { loop, self } = this;
    acceptAll(loop, listenTcp(endpoint(self.internal!.address, port)), (fd) => onPipe(new Stream(loop, fd)));
  }

  connect(peer: Address, port: number): Pipe {
    return Stream.connect(this.loop, endpoint(peer.internal!.address, port), NO_HANDLER);
  }

  writeRemote(peer: Address, value: number): void {
    const { writers } = this;
    if (!writers.has(peer.name)) {
      writers.set(
        peer.name,
        new Channel(remoteWrites, () => this.connect(peer, Port.remoteWrites), { onMessage: () => {} }),
      );
    }
    writers.get(peer.name)!.send({ writer: this.self.name, value });
  }

  readRemote(peer: Address): number {
    return this.words.get(peer.name) ?? 0;
  }

  /** The kernel counts its bytes. */
  counters(): Counters {
    return {};
  }
}

import type { Counters } from '../../cluster/counters/counters.ts';
import { acceptAll } from '../io/listener.ts';
import type { Loop } from '../io/loop.ts';
import { NO_HANDLER, type Pipe } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, ipOf, listenTcp, peerOf } from '../native/sockets.ts';
import { Port } from '../protocol/layout.ts';
import { type RemoteWrite, remoteWrites } from '../protocol/messages.ts';
import { PipeChannel } from './channel.ts';
import { type Address, PEER_MISSED, type Transport } from './transport.ts';

/** Kernel TCP on the internal network. */
export class TcpTransport implements Transport {
  private readonly writers = new Map<string, PipeChannel<RemoteWrite>>();
  /** By the peer's address. */
  private readonly streams = new Map<number, Set<Stream>>();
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
    this.listen(Port.remoteWrites, (pipe) => PipeChannel.accept(remoteWrites, pipe, { onMessage }));
  }

  listen(port: number, onPipe: (pipe: Pipe) => void): void {
    const { loop, self } = this;
    acceptAll(loop, listenTcp(endpoint(self.internal!.address, port)), (fd) =>
      onPipe(this.noted(new Stream(loop, fd), peerOf(fd)?.ip ?? 0)),
    );
  }

  connect(peer: Address, port: number): Pipe {
    const remote = endpoint(peer.internal!.address, port);
    return this.noted(Stream.connect(this.loop, remote, NO_HANDLER), remote.ip);
  }

  writeRemote(peer: Address, value: number): void {
    const { writers } = this;
    if (!writers.has(peer.name)) {
      writers.set(
        peer.name,
        new PipeChannel(remoteWrites, () => this.connect(peer, Port.remoteWrites), { onMessage: () => {} }),
      );
    }
    writers.get(peer.name)!.send({ writer: this.self.name, value });
  }

  readRemote(peer: Address): number {
    return this.words.get(peer.name) ?? 0;
  }

  forget(peer: Address): void {
    this.words.delete(peer.name);
    for (const stream of [...(this.streams.get(ipOf(peer.internal!.address)) ?? [])])
      stream.fail(PEER_MISSED);
  }

  /** The kernel counts its bytes. */
  counters(): Counters {
    return {};
  }

  private noted(stream: Stream, ip: number): Stream {
    const streams = this.streams.get(ip) ?? new Set();
    this.streams.set(ip, streams.add(stream));
    stream.onRelease = () => streams.delete(stream);
    return stream;
  }
}

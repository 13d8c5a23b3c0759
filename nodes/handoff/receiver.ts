import { Channel } from '../io/channel.ts';
import { acceptAll } from '../io/listener.ts';
import { EDGE_TRIGGERED, type Loop, type Watch } from '../io/loop.ts';
import { Stream } from '../io/stream.ts';
import { type Endpoint, listenTcp } from '../native/sockets.ts';
import { close, SystemError } from '../native/sys.ts';
import { type HandoffMessage, handoffMessages, type TcpState } from '../protocol/messages.ts';
import { abortSilently, phaseOf, restore, TcpPhase } from './tcp-repair.ts';

const SWEEP_PERIOD_MS = 1000;
/** How long a client may take to close its side once it has the whole reply. */
const CLOSE_LIMIT_MS = 5000;
/** How long a client may leave the end of a reply unread. */
const STALL_LIMIT_MS = 300_000;

interface Connection {
  fd: number;
  watch: Watch;
  clientClosed: boolean;
}

/** Listens for nodes that hand connections off. `serve` gives the server its own descriptor of each. */
export function receiveHandoffs(
  loop: Loop,
  local: Endpoint,
  service: Endpoint,
  serve: (fd: number) => void,
): void {
  acceptAll(loop, listenTcp(local), (fd) => new HandoffReceiver(loop, fd, service, serve));
}

/** The taking side of TCP handoff. It holds each connection to its end, and then tells the sender. */
class HandoffReceiver {
  private readonly connections = new Map<number, Connection>();
  private readonly channel: Channel<HandoffMessage>;

  constructor(
    private readonly loop: Loop,
    channelFd: number,
    private readonly service: Endpoint,
    private readonly serve: (fd: number) => void,
  ) {
    this.channel = new Channel(
      handoffMessages,
      (handler) => new Stream(loop, channelFd, handler),
      (message) => (message.kind === 'take' ? this.take(message.id, message.take) : this.abort(message.id)),
      () => this.channel.close(),
    );
    loop.every(SWEEP_PERIOD_MS, () => this.sweep());
  }

  private take(id: number, state: TcpState): void {
    let fd: number;
    try {
      fd = restore(state, this.service);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      return this.channel.send({ id, kind: 'refused', refused: error.message });
    }
    // Asking for no events still reports a hang-up, and again at each change of state after it.
    const watch = this.loop.watch(fd, EDGE_TRIGGERED, () => this.onHangUp(id));
    this.connections.set(id, { fd, watch, clientClosed: state.clientClosed });
    this.channel.send({ id, kind: 'taken', taken: {} });
    this.serve(fd);
  }

  private onHangUp(id: number): void {
    const { fd, clientClosed } = this.connections.get(id)!;
    const { phase } = phaseOf(fd);
    if (phase === TcpPhase.closed) this.finish(id);
    // This kernel waits for a FIN that the other one has already received.
    else if (phase === TcpPhase.finWait2 && clientClosed) this.abort(id);
  }

  /** The kernel times out only sockets that nobody holds, and we hold these. */
  private sweep(): void {
    for (const [id, { fd }] of this.connections) {
      const { phase, silentMs } = phaseOf(fd);
      if (phase === TcpPhase.established || phase === TcpPhase.closeWait) continue; // the server has its own limits
      const limitMs = phase === TcpPhase.finWait2 ? CLOSE_LIMIT_MS : STALL_LIMIT_MS;
      if (silentMs > limitMs * this.loop.slowdown) this.abort(id);
    }
  }

  private abort(id: number): void {
    const connection = this.connections.get(id);
    if (connection === undefined) return; // it closed while the sender's message was on its way
    abortSilently(connection.fd);
    this.finish(id);
  }

  private finish(id: number): void {
    const { fd, watch } = this.connections.get(id)!;
    this.connections.delete(id);
    watch.cancel();
    close(fd);
    this.channel.send({ id, kind: 'closed', closed: {} });
  }
}

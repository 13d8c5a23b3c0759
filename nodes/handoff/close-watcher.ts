import { EDGE_TRIGGERED, type Loop, type Watch } from '../io/loop.ts';
import { peerOf, setOption, SO_LINGER } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import { abortSilently, phaseOf, TcpPhase } from './tcp-repair.ts';

// These are in emulated time.
const SWEEP_PERIOD_MS = 1000;
/** How long a client may take to close its side once it has the whole reply. */
const CLOSE_LIMIT_MS = 5000;
/** How long a client may leave the end of a reply unread. */
const STALL_LIMIT_MS = 300_000;

const NO_LINGERING = Int32Array.of(1, 0);

export interface Watched {
  fd: number;
  /** The client's FIN went to another kernel. */
  clientClosed: boolean;
  onClosed(): void;
}

/** Holds a descriptor of each client's connection that the server has, to see when it ends. */
export class CloseWatcher {
  private readonly watches = new Map<Watched, Watch>();

  constructor(
    private readonly loop: Loop,
    private readonly mayCrash: boolean,
  ) {
    loop.every(SWEEP_PERIOD_MS * loop.slowdown, () => this.sweep());
  }

  hold(watched: Watched): void {
    // Or the socket would outlive a crash, and keep a later connection from the same port from being restored.
    if (this.mayCrash) setOption(watched.fd, SO_LINGER, NO_LINGERING);
    // Asking for no events still reports a hang-up, and again at each change of state after it.
    this.watches.set(
      watched,
      this.loop.watch(watched.fd, EDGE_TRIGGERED, () => this.onHangUp(watched)),
    );
  }

  abort(watched: Watched): void {
    abortSilently(watched.fd);
    this.finish(watched);
  }

  /** Of the connections from that address. */
  abortAllFrom(ip: number): void {
    for (const watched of this.watches.keys()) if (peerOf(watched.fd)?.ip === ip) this.abort(watched);
  }

  /** The descriptor stays open, and is the caller's. */
  letGo(watched: Watched): void {
    this.watches.get(watched)!.cancel();
    this.watches.delete(watched);
  }

  private onHangUp(watched: Watched): void {
    const { phase } = phaseOf(watched.fd);
    if (phase === TcpPhase.closed) this.finish(watched);
    // This kernel waits for a FIN that the other one has already received.
    else if (phase === TcpPhase.finWait2 && watched.clientClosed) this.abort(watched);
  }

  /** The kernel times out only sockets that nobody holds, and we hold these. */
  private sweep(): void {
    for (const watched of this.watches.keys()) {
      const { phase, silentMs } = phaseOf(watched.fd);
      if (phase === TcpPhase.established || phase === TcpPhase.closeWait) continue; // the server has its own limits
      const limitMs = phase === TcpPhase.finWait2 ? CLOSE_LIMIT_MS : STALL_LIMIT_MS;
      if (silentMs > limitMs * this.loop.slowdown) this.abort(watched);
    }
  }

  private finish(watched: Watched): void {
    this.letGo(watched);
    close(watched.fd);
    watched.onClosed();
  }
}

import { KB } from '../../common/numbers.ts';
import { Queue } from '../../common/queue.ts';
import type { SimulatedConnection } from '../connection.ts';
import { FIRST_WINDOW_BYTES, Flow } from './flow.ts';
import { count, HEADER_BYTES } from './nic.ts';

/** About what a new Linux socket takes from its writer beyond what it can send. */
export const SOCKET_BYTES = 64 * KB;

interface Reply {
  /** Where it ends, among all the connection's bytes. */
  endBytes: number;
  sizeBytes: number;
  node: number;
  /** Runs before the client hears of it. */
  onArrival?(): void;
}

/** The replies of one connection, on their way from its holder to its client. */
export class Downlink {
  /** Runs whenever more may have been sent. */
  onProgress: (() => void) | undefined = undefined;
  private flow: Flow;
  private readonly replies = new Queue<Reply>();
  private expectedBytes = 0;
  private arrivedBytes = 0;

  constructor(private readonly connection: SimulatedConnection) {
    this.flow = this.newFlow();
  }

  get unsentBytes(): number {
    return this.flow.unsentBytes;
  }

  /** The current request's reply is about to be written. */
  begin(onArrival?: () => void): void {
    const { sizeBytes, server } = this.connection;
    this.flow.writeHead(this.connection.cluster.replyHeadBytes(server!));
    this.replies.push({
      endBytes: (this.expectedBytes += sizeBytes),
      sizeBytes,
      node: server!.host.index,
      onArrival,
    });
  }

  write(bytes: number): void {
    this.flow.write(bytes);
  }

  /** Runs `then` once no more than so many bytes are still to be sent. */
  whenUnsent(mostBytes: number, then: () => void): void {
    this.onProgress = () => {
      if (this.unsentBytes > mostBytes) return;
      this.onProgress = undefined;
      then();
    };
    this.onProgress();
  }

  /** The connection has a new holder. Its congestion window does not move with it. */
  restart(): void {
    this.flow = this.newFlow();
  }

  private newFlow(): Flow {
    const { connection } = this;
    const { cluster, client, acceptor, holder } = connection;
    return new Flow({
      timeline: cluster.timeline,
      route: holder.external.to(client.port),
      ackRoute: connection.routeFromClient(),
      windowBytes: FIRST_WINDOW_BYTES,
      onArrival: (bytes) => {
        count(holder.external, client.port, bytes);
        this.onArrival(bytes);
      },
      onAck: (bytes) => {
        if (holder !== acceptor) acceptor.accepting.forwardAcks(bytes);
        // These are all that such a link carries, so they count toward how busy it is.
        if (holder !== acceptor && acceptor.internal.to(holder.internal).length > 0)
          count(acceptor.internal, holder.internal, HEADER_BYTES);
        this.onProgress?.();
      },
    });
  }

  private onArrival(bytes: number): void {
    const { connection, replies } = this;
    this.arrivedBytes += bytes;
    connection.heardMs = connection.cluster.timeline.nowMs;
    while (replies.length > 0 && replies.peek()!.endBytes <= this.arrivedBytes) {
      const { onArrival, sizeBytes, node } = replies.shift()!;
      onArrival?.();
      connection.client.answer(connection, sizeBytes, node);
    }
  }
}

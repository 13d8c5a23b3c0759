import { KB } from '../common/numbers.ts';
import { Queue } from '../common/queue.ts';
import type { SimulatedHost, World } from './host.ts';
import { AckCounter, QUICK_ACKS } from './network/acks.ts';
import { FIRST_WINDOW_BYTES, Flow } from './network/flow.ts';
import { countBody, join, type Route, type SimulatedNic } from './network/nic.ts';

/** About what a new Linux socket takes from its writer beyond what it can send. */
export const SOCKET_BYTES = 64 * KB;

/** The client, as replies see it. */
export interface Receiver {
  readonly nic: SimulatedNic;
  /** When it last had a packet on the connection. */
  heardMs: number;
  /** The last byte of a reply from that node has arrived. */
  onReply(sizeBytes: number, node: number): void;
}

/** The host that accepted a connection, and the one that has its socket now. */
interface Hosts {
  readonly acceptingHost: SimulatedHost;
  readonly holder: SimulatedHost;
  /** Present while the client's packets wait on the accepting host, for word that the holder has taken the connection. */
  readonly heldPackets: (() => void)[] | undefined;
}

/** After a handoff, the client's packets reach the holder through the node that accepted. */
export function routeFromClient(client: SimulatedNic, { acceptingHost, holder }: Hosts): Route {
  const first = client.to(acceptingHost.external);
  return holder === acceptingHost ? first : join(first, acceptingHost.internal.to(holder.internal));
}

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
  private readonly acks: AckCounter;
  private readonly replies = new Queue<Reply>();
  private expectedBytes = 0;
  private arrivedBytes = 0;

  constructor(
    private readonly world: World,
    private readonly client: Receiver,
    private readonly hosts: Hosts,
  ) {
    this.acks = new AckCounter(world.segmentsAtOnce, QUICK_ACKS);
    this.flow = this.newFlow();
  }

  get unsentBytes(): number {
    return this.flow.unsentBytes;
  }

  /** A reply from that server is about to be written. */
  begin(server: SimulatedHost, sizeBytes: number, onArrival?: () => void): void {
    if (this.expectedBytes > 0) this.acks.endQuickAcks();
    const { direct, relayed } = server.headBytes;
    this.flow.writeHead(server === this.hosts.holder ? direct : relayed);
    this.expectedBytes += sizeBytes;
    this.replies.push({ endBytes: this.expectedBytes, sizeBytes, node: server.host.index, onArrival });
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
    const { world, client, acks } = this;
    const { acceptingHost, holder } = this.hosts;
    return new Flow({
      timeline: world.timeline,
      acks,
      route: holder.external.to(client.nic),
      ackRoute: routeFromClient(client.nic, this.hosts),
      windowBytes: FIRST_WINDOW_BYTES,
      onArrival: (bytes) => {
        countBody(holder.external, client.nic, bytes);
        this.onArrival(bytes);
      },
      whenAcksPass: (then) => (this.hosts.heldPackets ? this.hosts.heldPackets.push(then) : then()),
      onAck: (bytes) => {
        if (holder !== acceptingHost) acceptingHost.cpu.chargeAcks(bytes);
        this.onProgress?.();
      },
    });
  }

  private onArrival(bytes: number): void {
    const { client, replies } = this;
    this.arrivedBytes += bytes;
    client.heardMs = this.world.timeline.nowMs;
    while (replies.length > 0 && replies.peek()!.endBytes <= this.arrivedBytes) {
      const { onArrival, sizeBytes, node } = replies.shift()!;
      onArrival?.();
      client.onReply(sizeBytes, node);
    }
  }
}

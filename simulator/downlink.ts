import { KB } from '../common/numbers.ts';
import type { Timeline } from '../cluster/hardware/timeline.ts';
import type { SimulatedHost, World } from './host.ts';
import { AckCounter, QUICK_ACKS } from './network/acks.ts';
import { FIRST_WINDOW_BYTES, Flow, type FlowSetup } from './network/flow.ts';
import { countBody, join, meter, type Route, sendAcks, type SimulatedNic } from './network/nic.ts';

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

/** Counts the packets that a downlink with no wires has for a connection's first reply: a window at a time, each with its ACKs. */
export function meterReply(
  world: World,
  holder: SimulatedHost,
  client: SimulatedNic,
  sizeBytes: number,
): void {
  const route = holder.external.to(client);
  const ackRoute = client.to(holder.external);
  const acks = new AckCounter(world.segmentsAtOnce, QUICK_ACKS);
  for (let leftBytes = holder.headBytes.direct + sizeBytes; leftBytes > 0; leftBytes -= FIRST_WINDOW_BYTES) {
    const bytes = Math.min(leftBytes, FIRST_WINDOW_BYTES);
    meter(route, bytes);
    sendAcks(world.timeline, ackRoute, acks.acksFor(bytes));
  }
}

interface Reply {
  /** Where it ends, among all the connection's bytes. */
  endBytes: number;
  sizeBytes: number;
  node: number;
  /** Runs before the client hears of it. */
  onArrival: (() => void) | undefined;
  next: Reply | undefined;
}

/** The replies of one connection, on their way from its holder to its client. */
export class Downlink {
  /** Runs whenever more may have been sent. */
  onProgress: (() => void) | undefined = undefined;
  private flow: Flow;
  readonly acks: AckCounter;
  /** The ends of the list of replies that have not all arrived. */
  private oldest: Reply | undefined = undefined;
  private newest: Reply | undefined = undefined;
  private expectedBytes = 0;
  private arrivedBytes = 0;

  constructor(
    readonly world: World,
    readonly client: Receiver,
    readonly hosts: Hosts,
  ) {
    this.acks = new AckCounter(world.segmentsAtOnce, QUICK_ACKS);
    this.flow = new Flow(new FromHolder(this));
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
    const node = server.host.index;
    const reply = { endBytes: this.expectedBytes, sizeBytes, node, onArrival, next: undefined };
    if (this.oldest) this.newest!.next = reply;
    else this.oldest = reply;
    this.newest = reply;
    this.world.repliesOnLinks++;
  }

  write(bytes: number): void {
    this.flow.write(bytes);
  }

  /** Runs `then` once no more than so many bytes are still to be sent. */
  whenUnsent(mostBytes: number, then: () => void): void {
    this.onProgress = undefined;
    if (this.unsentBytes <= mostBytes) return then();
    this.onProgress = () => {
      if (this.unsentBytes <= mostBytes) this.whenUnsent(mostBytes, then);
    };
  }

  /** The connection has a new holder. Its congestion window does not move with it. */
  restart(): void {
    this.flow = new Flow(new FromHolder(this));
  }

  /** So many bytes have got to the client. */
  onArrival(bytes: number): void {
    const { client } = this;
    this.arrivedBytes += bytes;
    client.heardMs = this.world.timeline.nowMs;
    while (this.oldest && this.oldest.endBytes <= this.arrivedBytes) {
      const { onArrival, sizeBytes, node, next } = this.oldest;
      this.oldest = next;
      this.world.repliesOnLinks--;
      onArrival?.();
      client.onReply(sizeBytes, node);
    }
  }
}

/** The ends of a downlink's flow, for as long as the connection has one holder. */
class FromHolder implements FlowSetup {
  readonly timeline: Timeline;
  readonly route: Route;
  readonly ackRoute: Route;
  readonly acks: AckCounter;
  readonly windowBytes = FIRST_WINDOW_BYTES;
  private readonly holder: SimulatedHost;

  constructor(private readonly downlink: Downlink) {
    const { world, client, hosts, acks } = downlink;
    this.timeline = world.timeline;
    this.holder = hosts.holder;
    this.route = hosts.holder.external.to(client.nic);
    this.ackRoute = routeFromClient(client.nic, hosts);
    this.acks = acks;
  }

  onArrival(bytes: number): void {
    countBody(this.holder.external, this.downlink.client.nic, bytes);
    this.downlink.onArrival(bytes);
  }

  whenAcksPass(then: () => void): void {
    const { heldPackets } = this.downlink.hosts;
    if (heldPackets) heldPackets.push(then);
    else then();
  }

  onAck(bytes: number): void {
    const { acceptingHost } = this.downlink.hosts;
    if (this.holder !== acceptingHost) acceptingHost.cpu.chargeAcks(bytes);
    this.downlink.onProgress?.();
  }
}

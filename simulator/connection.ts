import type { Connection } from '../cluster/clients/connection.ts';
import { endingOf } from '../cluster/faults/giving-up.ts';
import { ArrivalPath } from '../cluster/hardware/charges.ts';
import { taskOf } from '../cluster/hardware/timeline.ts';
import { HeldConnection, type HolderPort } from '../cluster/held-connection.ts';
import { ClusterRequest } from '../cluster/request.ts';
import type { Host } from '../topologies/hosts.ts';
import { targetAt } from '../traces/workload.ts';
import type { OpenConnection, SimulatedCluster } from './cluster.ts';
import { Downlink, meterReply, type Receiver, SOCKET_BYTES } from './downlink.ts';
import type { SimulatedHost } from './host.ts';
import { MESSAGE_BYTES, REQUEST_BYTES } from './network/http-sizes.ts';
import { acknowledge, countBody, send } from './network/nic.ts';
import { relay } from './relay.ts';

/** A refusal must take some time, or a closed loop would spend its whole workload on refusals at once. */
const REFUSAL_MS = 1;

/** Numbers, which are quicker than strings to store and to tell apart. */
const Step = { connect: 0, accept: 1, carry: 2, serve: 3 } as const;
type Step = (typeof Step)[keyof typeof Step];

/** The client's end of a connection. */
export interface ClientEnd extends Connection, Receiver {
  readonly isAbandoned: boolean;
  readonly clientHost: number;
  /** Under `architecture: caches`: the cache that is the client's own. */
  homeCache(): number;
  /** The cluster has the reply to its next request. */
  onServed(isHit: boolean): void;
  onFailure(cause: string): void;
}

/**
 * The cluster's end of a client's connection, with the request that it is at. cluster/request.ts and
 * cluster/held-connection.ts say what happens to each request, and this moves it from host to host.
 */
export class SimulatedConnection extends ClusterRequest implements HolderPort, OpenConnection {
  acceptingHost: SimulatedHost;
  /** The host that has its socket. */
  holder: SimulatedHost;
  heldPackets: (() => void)[] | undefined = undefined;
  /** The host that the current request has been sent to, and how. */
  private server: SimulatedHost | undefined = undefined;
  arrival: ArrivalPath = ArrivalPath.direct;
  /** The current request's place in the workload, and just beyond those that have arrived. */
  current = 0;
  private received = 0;
  /** What it is waiting for. */
  private step: Step = Step.connect;
  private held: HeldConnection | undefined = undefined;
  private downlink: Downlink | undefined = undefined;

  constructor(
    private readonly cluster: SimulatedCluster,
    private readonly client: ClientEnd,
  ) {
    super(cluster.backends[0].node);
    this.acceptingHost = this.holder = cluster.backends[0];
    this.clientHost = client.clientHost;
  }

  get isEstablished(): boolean {
    return this.step !== Step.connect;
  }

  /** Whether it has answered all that has arrived. */
  get isIdle(): boolean {
    return this.current === this.received;
  }

  /** Makes it a new connection to that host. Run it, or call `onConnected`, once the first batch has arrived. */
  reopen(host: SimulatedHost): void {
    this.acceptingHost = this.holder = host;
    this.acceptor = host.node;
    this.current = this.client.next;
    this.received = this.client.batchEnd;
    this.server = this.held = this.downlink = undefined;
    this.isLater = this.isOver = false;
    this.step = Step.connect;
    this.cluster.connections?.add(this);
  }

  /** A later batch has arrived. */
  receiveUpTo(batchEnd: number): void {
    const wasIdle = this.isIdle;
    this.received = batchEnd;
    if (wasIdle) this.serveNext();
  }

  /** What it was waiting for has happened. */
  override run(): void {
    if (this.isOver) return;
    switch (this.step) {
      case Step.connect:
        return this.onConnected();
      case Step.accept:
        return this.cluster.caches ? this.askCache() : super.run();
      case Step.carry:
        return this.onCarried();
      case Step.serve:
        return this.onServed();
    }
  }

  /** The first batch has arrived. */
  onConnected(): void {
    const { caches } = this.cluster;
    this.step = Step.accept;
    this.readRequest();
    if (caches) caches.accept(this.holder, this);
    else this.accept();
  }

  /** It has closed, so it adds to no node's load. */
  end(ok = true): void {
    this.held?.end();
    this.release(ok);
  }

  /** The cluster forgets it. Unless `ok`, a request on it is left with no whole reply. */
  drop(ok = false): void {
    this.isOver = true;
    this.end(ok);
    this.cluster.connections?.delete(this);
  }

  onMissed(self: SimulatedHost, lost: Host): void {
    const { acceptingHost, holder, server, cluster } = this;
    // An earlier life of this host may have had it.
    if (this.isOver || (self !== acceptingHost && self !== holder)) return;
    const ending = endingOf(
      { acceptor: acceptingHost.host.name, holder: holder.host.name, server: server?.host.name },
      { self: self.host.name, lost: lost.name },
      cluster.topology,
    );
    if (ending === 'forget') this.drop();
    else if (ending) this.failFrom(self, ending === 'reset' ? 'ECONNRESET' : 'status 502');
  }

  // What the accepting node asks of its engine.

  protected keep(arrival: ArrivalPath): void {
    if (!this.cluster.relaysAll) this.hold(arrival);
    this.serve(arrival);
  }

  protected carry(node: number): void {
    this.server = this.cluster.backends[node];
    this.step = Step.carry;
    if (this.cluster.hasLinks) this.sendToServer(this.server);
    else if (!this.isOver) this.onCarried();
  }

  protected answerError(status: number): void {
    const { timeline } = this.cluster;
    const answer = taskOf(() => this.failFrom(this.acceptingHost, `status ${status}`));
    if (status === 503) timeline.at(timeline.nowMs + REFUSAL_MS, answer);
    else answer.run();
  }

  // What the holder asks of its engine.

  waitingRequests(wantsAll: boolean): ReturnType<HolderPort['waitingRequests']> {
    const { workload } = this.cluster.job;
    return Array.from({ length: wantsAll ? this.received - this.current : 1 }, (_, offset) => {
      const index = this.current + offset;
      const target = targetAt(workload, index);
      return { target, sizeBytes: workload.sizes[target], index, clientHost: this.clientHost };
    });
  }

  serve(arrival: ArrivalPath): void {
    this.serveAt(this.holder, arrival);
  }

  fetch(node: number): void {
    const server = (this.server = this.cluster.backends[node]);
    this.holder.port.tell(
      server.port,
      { run: () => this.serveAt(server, ArrivalPath.fetched) },
      REQUEST_BYTES.relayed,
    );
  }

  move(node: number, onLeaving: () => void): void {
    const { acceptingHost, holder } = this;
    this.server = this.cluster.backends[node];
    const leave = (): void => {
      onLeaving();
      const onMove = taskOf(() =>
        this.handOn(node) ? this.carry(node) : this.failFrom(acceptingHost, 'ECONNRESET'),
      );
      holder.port.tell(acceptingHost.port, onMove, this.stateBytes());
    };
    if (this.downlink) this.downlink.whenUnsent(0, leave);
    else leave();
  }

  /** Of the message that moves it, which has the requests that are still to be answered. */
  private stateBytes(): number {
    return MESSAGE_BYTES.handoff + (this.received - this.current) * REQUEST_BYTES.toServer;
  }

  private sendToServer(server: SimulatedHost): void {
    const bytes = this.cluster.relaysAll ? REQUEST_BYTES.relayed : this.stateBytes();
    this.acceptingHost.port.tell(server.port, this, bytes);
  }

  private onCarried(): void {
    if (this.cluster.relaysAll) this.serveAt(this.server!, ArrivalPath.carried);
    else this.arriveAtServer();
  }

  private onServed(): void {
    this.client.onServed(this.server!.machine!.wasHit);
    if (this.server === this.holder) this.answerDirectly();
    else this.answerByRelay();
  }

  private arriveAtServer(): void {
    this.holder = this.server!;
    if (this.cluster.hasLinks && this.holder !== this.acceptingHost) this.sayTaken();
    this.downlink?.restart();
    this.hold(ArrivalPath.carried);
    this.serve(ArrivalPath.carried);
  }

  /** Until it hears this, the accepting host holds the client's packets. Then they still have to get here. */
  private sayTaken(): void {
    const { acceptingHost, holder } = this;
    const { timeline } = this.cluster;
    const held: (() => void)[] = (this.heldPackets = []);
    const release = taskOf(() => {
      if (this.heldPackets === held) this.heldPackets = undefined;
      for (const then of held) then();
    });
    const onTaken = taskOf(() =>
      acknowledge(timeline, acceptingHost.internal.to(holder.internal), 0, release),
    );
    holder.port.tell(acceptingHost.port, onTaken, MESSAGE_BYTES.notice);
  }

  private hold(arrival: ArrivalPath): void {
    // Most connections have no later request and no load to count, and the simulator is faster for sparing them this.
    if (this.current + 1 < this.client.end || this.holder.node.distributed) this.startHolding(arrival);
  }

  private startHolding(arrival: ArrivalPath): void {
    const how = { arrival, acceptorName: this.acceptingHost.host.name, ticket: this.ticket };
    this.held = new HeldConnection(this.holder.node, how, this);
  }

  private serveAt(server: SimulatedHost, arrival: ArrivalPath): void {
    this.server = server;
    this.arrival = arrival;
    this.step = Step.serve;
    server.machine!.serve(this, this);
  }

  private askCache(): void {
    this.cluster.caches!.serve(
      this.holder,
      this.target,
      this.current,
      this.client.homeCache(),
      (_, source) => {
        if (this.isOver) return;
        this.client.onServed(source !== 'origin');
        this.server = this.holder;
        this.answerDirectly();
      },
    );
  }

  /** The node that served holds the connection, and answers the client itself. */
  private answerDirectly(): void {
    const { client, acceptingHost, holder, sizeBytes } = this;
    if (this.cluster.hasWires) return this.writeToDownlink();
    // With no wires, skip the downlink: the result is the same, and quicker.
    if (this.cluster.hasLinks) meterReply(this.cluster, holder, client.nic, sizeBytes);
    countBody(holder.external, client.nic, sizeBytes);
    if (holder !== acceptingHost) acceptingHost.cpu.chargeAcks(sizeBytes);
    this.onWritten();
    client.onReply(sizeBytes, holder.host.index);
  }

  private writeToDownlink(): void {
    const downlink = this.openDownlink();
    downlink.begin(this.holder, this.sizeBytes);
    downlink.write(this.sizeBytes);
    downlink.whenUnsent(SOCKET_BYTES, () => this.onWritten());
  }

  private answerByRelay(): void {
    const { cluster, server, holder, sizeBytes, isLater } = this;
    const reply = { server: server!, holder, sizeBytes, isLater };
    relay(cluster, reply, this.openDownlink(), () => this.onWritten());
  }

  private openDownlink(): Downlink {
    return (this.downlink ??= new Downlink(this.cluster, this.client, this));
  }

  /** The holder's socket has taken all of the current reply. */
  private onWritten(): void {
    // The last reply, if it was served here, counts as load until the client closes.
    const isKeptToTheEnd = this.server === this.holder && this.current + 1 === this.client.end;
    if (this.cluster.relaysAll && !isKeptToTheEnd) this.release();
    this.server = undefined;
    if (this.client.isAbandoned) return this.drop(true);
    this.held?.onAnswered();
    if (++this.current < this.received) this.serveNext();
  }

  private serveNext(): void {
    if (this.isOver) return;
    this.isLater = true;
    this.readRequest();
    if (this.cluster.relaysAll) this.accept();
    else this.held!.onLaterRequest();
  }

  private readRequest(): void {
    this.index = this.current;
    this.cluster.upcoming.read(this);
  }

  /** A host ends the connection, and tells the client. */
  private failFrom(host: SimulatedHost, cause: string): void {
    const { client } = this;
    this.drop();
    send(this.cluster.timeline, host.external.to(client.nic), 0, { run: () => client.onFailure(cause) });
  }
}

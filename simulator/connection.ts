import { Connection } from '../cluster/clients/connection.ts';
import type { Peer } from '../cluster/decide/distributed.ts';
import { ArrivalPath } from '../cluster/hardware/charges.ts';
import { type Task, taskOf } from '../cluster/hardware/timeline.ts';
import type { Admissible } from '../policies/admission/controller.ts';
import { type Choice, FRONTEND } from '../policies/policy.ts';
import { targetAt } from '../traces/workload.ts';
import type { HeldClaim } from './architectures.ts';
import type { SimulatedClient } from './client.ts';
import type { SimulatedCluster } from './cluster.ts';
import type { Downlink } from './network/downlink.ts';
import { connect } from './network/handshake.ts';
import type { SimulatedBackend, SimulatedHost } from './host.ts';
import { REQUEST_BYTES } from './network/http-sizes.ts';
import { serveLater } from './later-requests.ts';
import { answerDirectly, relay } from './mechanisms.ts';
import { join, type Route, send, sendAck } from './network/nic.ts';

/** A refusal must take some time, or a closed loop would spend its whole workload on refusals at once. */
const REFUSAL_MS = 1;

/** Numbers, which are quicker than strings to store and to tell apart. */
const Step = { connect: 0, accept: 1, carry: 2, serve: 3 } as const;
type Step = (typeof Step)[keyof typeof Step];

/** Both ends of a connection. Each request is accepted, a node is decided on, it is carried there, and it is served. */
export class SimulatedConnection extends Connection implements Task, Admissible {
  // The client's end.
  /** When its batch was sent, and its neighbours by that among its client's connections. */
  sentMs = 0;
  older: SimulatedConnection | undefined = undefined;
  newer: SimulatedConnection | undefined = undefined;
  isAbandoned = false;
  heardMs = 0;

  // The cluster's end.
  acceptor: SimulatedHost;
  /** The host that has its socket. */
  holder: SimulatedHost;
  /** The node that the current request has been sent to. */
  server: SimulatedBackend | undefined = undefined;
  /** The first request, the current one, and just beyond those that have arrived. */
  first = 0;
  current = 0;
  received = 0;
  target = 0;
  sizeBytes = 0;
  /** What has been decided for the rest of a batch, and whether any of the batch is fetched. */
  choices: Choice[] | undefined = undefined;
  hasHelpers = false;
  downlink: Downlink | undefined = undefined;
  /** Where its load is counted. */
  claim: HeldClaim | undefined = undefined;
  loadedPeer: Peer | undefined = undefined;
  /** A question about it that has no answer yet. */
  question: { from: SimulatedHost; to: SimulatedHost } | undefined = undefined;
  /** The cluster has given it up, after a fault. */
  isDropped = false;
  private readonly isRelay: boolean;
  /** What it is waiting for. */
  private step: Step = Step.connect;

  constructor(
    readonly cluster: SimulatedCluster,
    readonly client: SimulatedClient,
  ) {
    super();
    this.acceptor = this.holder = cluster.backends[0];
    this.isRelay = cluster.topology.mechanism === 'relay';
  }

  /** It may have been used before, which makes the simulator markedly faster. */
  open(): void {
    const { cluster, client } = this;
    this.acceptor = this.holder = cluster.acceptorOf(this.origin);
    this.first = this.current = this.next;
    this.received = this.batchEnd;
    this.server = this.downlink = undefined;
    this.step = Step.connect;
    client.startTimeout(this);
    if (!cluster.hasLinks) return this.run();
    cluster.connections?.add(this);
    this.heardMs = cluster.timeline.nowMs;
    connect(cluster.timeline, client.port, this.acceptor.external, this.batchBytes(), this);
  }

  sendBatch(): void {
    const { batchEnd } = this;
    this.client.startTimeout(this);
    send(this.cluster.timeline, this.routeFromClient(), this.batchBytes(), {
      run: () => {
        const wasIdle = this.current === this.received;
        this.received = batchEnd;
        if (wasIdle) this.serveNext();
      },
    });
  }

  /** The client's FIN goes to the holder, which then tells the node that accepted. */
  close(): void {
    const { cluster, holder, acceptor } = this;
    if (!cluster.hasLinks) {
      cluster.deciding.release(this);
      return void this.client.spares.push(this);
    }
    const route = join(
      this.routeFromClient(),
      holder === acceptor ? [] : holder.talking.to(acceptor.talking),
    );
    // The holder's own FIN, and its ACK of the client's.
    const back = holder.external.to(this.client.port);
    sendAck(cluster.timeline, back);
    const onFin = taskOf(() => {
      sendAck(cluster.timeline, back);
      this.drop();
    });
    send(cluster.timeline, route, 0, onFin);
  }

  /** The cluster finishes the request that it is working on all the same, as a real one does. */
  abandon(): void {
    this.isAbandoned = true;
    this.client.cancelTimeout(this);
    if (this.current === this.received || this.step === Step.connect || !this.isReachable()) this.drop();
  }

  isEstablished(): boolean {
    return this.step !== Step.connect;
  }

  silentMs(): number {
    return this.cluster.timeline.nowMs - this.heardMs;
  }

  probe(): void {
    const { cluster, client } = this;
    const owner = cluster.acceptorOf(this.origin);
    if (!this.isEstablished() || client.port.isCut || owner.external.isCut) return;
    if (owner !== this.acceptor || this.isDropped) client.fail(this, 'ECONNRESET');
    else if (this.isReachable()) this.heardMs = cluster.timeline.nowMs;
  }

  run(): void {
    const { deciding } = this.cluster;
    if (this.isDropped) return;
    switch (this.step) {
      case Step.connect:
        this.step = Step.accept;
        this.readRequest();
        deciding.onArrival?.(this);
        return this.acceptor.accepting.accept(this);
      case Step.accept:
        return deciding.decide(this);
      case Step.carry:
        return this.isRelay ? this.serve(ArrivalPath.carried) : this.arriveAt(this.server!);
      case Step.serve:
        return this.server === this.holder ? answerDirectly(this) : relay(this);
    }
  }

  sendTo(node: number): void {
    const { cluster, acceptor, origin } = this;
    const isLater = this.current > this.first;
    if (origin === FRONTEND) this.claim = { origin, node, keeper: acceptor };
    if (this.isDropped) return cluster.deciding.release(this);
    this.server = cluster.backends[node];
    // A dispatcher may miss a node later than this one does.
    if (acceptor.membership?.isMissed(this.server.host)) return this.failFrom(acceptor, 'status 502');
    if (node === origin) {
      acceptor.counts.kept++;
      return this.serve(isLater ? ArrivalPath.later : ArrivalPath.accepted);
    }
    acceptor.counts.forwarded++;
    acceptor.accepting.passOn(isLater);
    this.step = Step.carry;
    cluster.tell(acceptor, this.server, this);
  }

  refuse(): void {
    const { timeline } = this.cluster;
    timeline.at(timeline.nowMs + REFUSAL_MS, { run: () => this.failFrom(this.acceptor, 'status 503') });
  }

  /** The connection has been handed to a node, which serves the current request. */
  arriveAt(node: SimulatedBackend): void {
    if (this.isDropped) return;
    this.holder = node;
    this.downlink?.restart();
    this.cluster.deciding.onHandoff?.(this);
    this.serve(ArrivalPath.carried);
  }

  serve(arrival: ArrivalPath): void {
    this.step = Step.serve;
    this.server!.machine.serve(this.target, this.sizeBytes, arrival, this);
  }

  /** The holder's socket has taken all of the current reply. */
  onWritten(): void {
    const isKeptToTheEnd = this.server === this.holder && this.current + 1 === this.end;
    if (this.isRelay && !isKeptToTheEnd) this.cluster.deciding.release(this);
    this.server = undefined;
    if (this.isAbandoned) this.drop();
    else if (++this.current < this.received) this.serveNext();
    else if (this.hasHelpers) this.endBatch();
  }

  /** A host ends the connection, and tells the client. */
  failFrom(host: SimulatedHost, cause: string): void {
    this.drop();
    send(this.cluster.timeline, host.external.to(this.client.port), 0, {
      run: () => this.client.fail(this, cause),
    });
  }

  /** The cluster forgets it. */
  drop(): void {
    this.isDropped = true;
    this.question = undefined;
    this.cluster.deciding.release(this);
    this.cluster.connections?.delete(this);
  }

  /** After a handoff, the client's packets reach the holder through the node that accepted. */
  routeFromClient(): Route {
    const { client, acceptor, holder } = this;
    return join(
      client.port.to(acceptor.external),
      holder === acceptor ? [] : acceptor.internal.to(holder.internal),
    );
  }

  private isReachable(): boolean {
    const { client, acceptor, holder } = this;
    const ports = [client.port, acceptor.external, holder.external];
    return ![...ports, ...(holder === acceptor ? [] : [acceptor.internal, holder.internal])].some(
      ({ isCut }) => isCut,
    );
  }

  /** Of the requests that the client sends now. */
  private batchBytes(): number {
    return (this.batchEnd - this.next) * REQUEST_BYTES[this.cluster.topology.origin ? 'toCache' : 'toServer'];
  }

  private readRequest(): void {
    const { workload } = this.cluster.job;
    this.target = targetAt(workload, this.current);
    this.sizeBytes = workload.sizes[this.target];
  }

  private serveNext(): void {
    const { deciding } = this.cluster;
    if (this.isDropped) return;
    this.readRequest();
    if (!this.isRelay) return serveLater(this);
    deciding.onArrival?.(this);
    deciding.decide(this);
  }

  private endBatch(): void {
    this.hasHelpers = false;
    this.cluster.deciding.endBatch?.(this);
  }
}

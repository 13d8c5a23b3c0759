import { Queue } from '../common/queue.ts';
import { Connection } from '../cluster/clients/connection.ts';
import type { ReplaySetup } from '../cluster/clients/replay-setup.ts';
import type { ProxyList } from '../cluster/caches/proxy-list.ts';
import type { SimulatedCluster } from './cluster.ts';
import { type ClientEnd, SimulatedConnection } from './connection.ts';
import { routeFromClient } from './downlink.ts';
import { connect } from './network/handshake.ts';
import { MESSAGE_BYTES, REQUEST_BYTES } from './network/http-sizes.ts';
import { isInstant, meter, type Route, send, sendAcks, type SimulatedNic } from './network/nic.ts';
import { NOT_WAITING, type Timed, type Timeouts } from './timeouts.ts';

/** The client host that a connection belongs to. */
export interface Owner {
  readonly setup: ReplaySetup;
  readonly nic: SimulatedNic;
  readonly timeouts: Timeouts<ClientConnection>;
  readonly proxies: ProxyList | undefined;
  /** Connections that are over, and that nothing refers to. To use them again makes the simulator markedly faster. */
  readonly spares: ClientConnection[];
  onAnswer(connection: Connection, bodyBytes: number, node: number, isHit?: boolean): void;
  onError(connection: Connection, cause: string): void;
}

/** The client's end of a simulated connection. */
export class ClientConnection extends Connection implements ClientEnd, Timed {
  readonly nic: SimulatedNic;
  readonly clientHost: number;
  isAbandoned = false;
  heardMs = 0;
  sentMs = 0;
  /** Just beyond the last request that the cluster has served. Its reply may still be on the way. */
  servedEnd = 0;
  timeoutPlace = NOT_WAITING;
  /** The cluster's end. */
  private readonly far: SimulatedConnection;
  /** Present under `records`: for each reply that is on its way, whether it was a hit. */
  private readonly hits: Queue<boolean> | undefined;

  constructor(
    private readonly cluster: SimulatedCluster,
    private readonly owner: Owner,
  ) {
    super();
    this.nic = owner.nic;
    this.clientHost = owner.setup.host.index;
    this.hits = owner.setup.records && new Queue();
    this.far = new SimulatedConnection(cluster, this);
  }

  open(): void {
    const { cluster, far } = this;
    this.servedEnd = this.next;
    far.reopen(cluster.acceptingHost(this.acceptingNode));
    this.owner.timeouts.start(this);
    if (cluster.hasLinks) this.sendSyn();
    else far.onConnected();
  }

  sendBatch(): void {
    const { batchEnd, far } = this;
    this.owner.timeouts.start(this);
    send(this.cluster.timeline, routeFromClient(this.nic, far), this.batchBytes(), {
      run: () => far.receiveUpTo(batchEnd),
    });
  }

  /** The client's FIN goes to the holder, which then tells the node that accepted. */
  close(): void {
    if (this.cluster.hasLinks) this.sendFin();
    else this.far.end();
    if (!this.cluster.hasWires) this.owner.spares.push(this);
  }

  /** The cluster finishes the request that it is working on all the same, as a real one does. */
  abandon(): void {
    const { far } = this;
    this.isAbandoned = true;
    this.owner.timeouts.cancel(this);
    if (far.isIdle || !far.isEstablished || !this.isReachable()) far.drop(far.isIdle);
  }

  isEstablished(): boolean {
    return this.far.isEstablished;
  }

  silentMs(): number {
    return this.cluster.timeline.nowMs - this.heardMs;
  }

  probe(): void {
    const { cluster, far } = this;
    const addressee = cluster.acceptingHost(this.acceptingNode);
    if (!far.isEstablished || this.nic.isCut || addressee.external.isCut) return;
    if (addressee !== far.acceptingHost || far.isOver) this.onFailure('ECONNRESET');
    else if (this.isReachable()) this.heardMs = cluster.timeline.nowMs;
  }

  homeCache(): number {
    return this.owner.proxies!.homeOf(this.far.current);
  }

  onServed(isHit: boolean): void {
    this.servedEnd++;
    this.hits?.push(isHit);
  }

  onReply(sizeBytes: number, node: number): void {
    if (this.isAbandoned) return;
    if (this.next + 1 === this.batchEnd) this.owner.timeouts.cancel(this);
    this.owner.onAnswer(this, sizeBytes, node, this.hits?.shift());
  }

  onFailure(cause: string): void {
    if (!this.isAbandoned && this.next < this.end) this.owner.onError(this, cause);
  }

  private sendSyn(): void {
    const { cluster, far } = this;
    this.heardMs = cluster.timeline.nowMs;
    connect(cluster.timeline, this.nic, far.acceptingHost.external, this.batchBytes(), far);
  }

  private sendFin(): void {
    const { timeline } = this.cluster;
    const there = routeFromClient(this.nic, this.far);
    const back = this.far.holder.external.to(this.nic);
    // The holder's own FIN.
    sendAcks(timeline, back);
    if (!isInstant(there)) return send(timeline, there, 0, { run: this.onFin.bind(this, there, back) });
    meter(there, 0);
    this.onFin(there, back);
  }

  /** The holder has the client's FIN. */
  private onFin(there: Route, back: Route): void {
    const { far } = this;
    const { holder, acceptingHost } = far;
    const { timeline, topology } = this.cluster;
    sendAcks(timeline, back);
    // Where the client closes first, its FIN cannot also acknowledge the holder's.
    if (topology.workload!.protocol === 'http/1.1') sendAcks(timeline, there);
    if (holder === acceptingHost) far.drop(true);
    else holder.port.tell(acceptingHost.port, { run: far.drop.bind(far, true) }, MESSAGE_BYTES.notice);
  }

  private isReachable(): boolean {
    const { acceptingHost, holder } = this.far;
    const internalNics = holder === acceptingHost ? [] : [acceptingHost.internal, holder.internal];
    return ![this.nic, acceptingHost.external, holder.external, ...internalNics].some(({ isCut }) => isCut);
  }

  /** Of the requests that the client sends now. */
  private batchBytes(): number {
    return (
      (this.batchEnd - this.next) * (this.cluster.caches ? REQUEST_BYTES.toCache : REQUEST_BYTES.toServer)
    );
  }
}

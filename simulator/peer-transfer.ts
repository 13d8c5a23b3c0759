import type { CacheNode } from '../cluster/caches/cache-node.ts';
import type { Document, Wanted } from '../cluster/caches/surroundings.ts';
import type { Task } from '../cluster/hardware/timeline.ts';
import type { SimulatedHost, World } from './host.ts';
import { acknowledgeAll } from './network/acks.ts';
import { CACHE_REPLY_HEAD_BYTES, REQUEST_BYTES } from './network/http-sizes.ts';
import { countBody, isInstant, meter, send } from './network/nic.ts';

type Peer = CacheNode<Wanted, Document>;

/** Takes messages between two caches, one at a time, on a persistent connection. */
abstract class PeerTransfer implements Task {
  private bytes = 0;

  constructor(
    private readonly world: World,
    private from: SimulatedHost,
    private to: SimulatedHost,
  ) {}

  protected abstract onArrival(): void;

  /** The message has arrived. The next goes the other way. */
  run(): void {
    const { world, from, to } = this;
    // A SAN has no ACKs.
    if (world.hasLinks && to.port.nic === to.internal)
      acknowledgeAll(world, to.internal.to(from.internal), this.bytes);
    this.from = to;
    this.to = from;
    this.onArrival();
  }

  protected send(headBytes: number, bodyBytes: number): void {
    const { world, from, to } = this;
    this.bytes = headBytes + bodyBytes;
    if (from.isAlive) countBody(from.port.nic, to.port.nic, bodyBytes);
    if (world.hasLinks) {
      const route = from.port.nic.to(to.port.nic);
      if (!isInstant(route)) return send(world.timeline, route, this.bytes, this);
      meter(route, this.bytes);
    }
    this.run();
  }
}

/** A request for a document, and then its reply. */
export class PeerFetch extends PeerTransfer {
  private isAnswered = false;
  private document: Document | undefined = undefined;
  private isHit = false;

  constructor(
    world: World,
    from: SimulatedHost,
    to: SimulatedHost,
    private readonly peer: Peer,
    private readonly wanted: Wanted,
    private readonly onlyIfCached: boolean,
    private readonly then: (document: Document | undefined, isHit: boolean) => void,
  ) {
    super(world, from, to);
  }

  start(): void {
    this.send(REQUEST_BYTES.toCache, 0);
  }

  protected onArrival(): void {
    if (this.isAnswered) this.then(this.document, this.isHit);
    else this.peer.servePeer(this.wanted, this.onlyIfCached, this.answer.bind(this));
  }

  private answer(document: Document | undefined, isHit: boolean): void {
    this.isAnswered = true;
    this.document = document;
    this.isHit = isHit;
    this.send(CACHE_REPLY_HEAD_BYTES, document?.sizeBytes ?? 0);
  }
}

/** A document that the other cache has not asked for. */
export class PeerCopy extends PeerTransfer {
  constructor(
    world: World,
    from: SimulatedHost,
    to: SimulatedHost,
    private readonly peer: Peer,
    private readonly target: number,
    private readonly document: Document,
  ) {
    super(world, from, to);
  }

  start(): void {
    this.send(REQUEST_BYTES.toCache, this.document.sizeBytes);
  }

  protected onArrival(): void {
    this.peer.takeCopy(this.target, this.document);
  }
}

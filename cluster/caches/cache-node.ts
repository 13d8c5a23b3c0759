import type { NodeCpu } from '../hardware/node-cpu.ts';
import { type Task, taskOf, type Timeline } from '../hardware/timeline.ts';
import { NumberMap } from '../../policies/containers/number-map.ts';
import type { Cache } from '../../policies/replacement/cache.ts';
import { backendsOf, cooperationOf, type Topology } from '../../topologies/topology.ts';
import type { Counters } from '../counters/counters.ts';
import type { Membership } from '../faults/membership.ts';
import { type Asker, ClientAsker, PeerAsker, type Sender } from './askers.ts';
import { Router } from './router.ts';
import {
  type Document,
  type Found,
  ICP_ANSWER_BYTES,
  ICP_QUERY_BYTES,
  type Source,
  type Surroundings,
  type Wanted,
} from './surroundings.ts';

export interface CacheSetup {
  topology: Topology;
  timeline: Timeline;
  node: number;
  cache: Cache;
  /** Absent when its work costs nothing. */
  cpu: NodeCpu | undefined;
  membership: Membership | undefined;
}

/** One caching proxy's part in its scheme, for any engine. It has all of a document before it passes any on. */
export class CacheNode<W extends Wanted, D extends Document> implements Sender {
  readonly counters = {
    hits: 0,
    misses: 0,
    hitBytes: 0,
    missBytes: 0,
    localHits: 0,
    failureRequests: 0,
    failureHits: 0,
    unansweredQueries: 0,
    peerMessages: 0,
    peerBytes: 0,
    copies: 0,
    originRequests: 0,
    originBytes: 0,
  } satisfies Counters;
  private readonly router: Router;
  private readonly cooperation: ReturnType<typeof cooperationOf>;
  private readonly options: Record<string, number>;
  private readonly largestCachedBytes: number;
  /** For each document that is on its way here, the other requests that wait for it. */
  private readonly coming = new NumberMap<Asker<D>[]>();
  /** By peer, if peers can fail: the fetches and queries that it has not answered. */
  private readonly waitingOn: Set<Found<D | undefined>>[] | undefined;
  /** Its clock for copies is the number of requests from clients. */
  private receptions = 0;
  /** The other caches, from the next one on, and the view that this was made from. */
  private peers = { nodes: [] as number[], of: [] as number[] };

  constructor(
    private readonly setup: CacheSetup,
    private readonly around: Surroundings<W, D>,
  ) {
    const { topology, node, cache, membership } = setup;
    this.router = new Router(topology, membership);
    this.cooperation = cooperationOf(topology);
    this.options = topology.policy.options;
    this.largestCachedBytes = Math.min(backendsOf(topology)[node].largestCachedBytes, cache.capacityBytes);
    this.waitingOn = membership && backendsOf(topology).map(() => new Set());
    membership?.listen({ onMissed: ({ role, index }) => role === 'backend' && this.onPeerLost(index) });
    cache.onEvict = (target) => around.discard(target);
  }

  /** How many requests from clients it has yet to answer. */
  get requestCount(): number {
    return this.receptions - this.counters.hits - this.counters.misses;
  }

  /** Runs `then` once the CPU has taken a client's request in. */
  accept(then: Task): void {
    if (this.setup.cpu) this.setup.cpu.accept(then);
    else then.run();
  }

  /** `home` is the client's own cache, which is this one unless it has failed over. */
  serveClient(wanted: W, home: number, then: Found<D>): void {
    const isInFailure = this.router.at(wanted.request).isInFailure(wanted.target, home);
    this.receptions++;
    this.route(wanted, new ClientAsker(this, isInFailure, then));
  }

  /** It never passes the request on again, so two views that differ make no loop. */
  servePeer(wanted: W, onlyIfCached: boolean, then: (document: D | undefined, isHit: boolean) => void): void {
    if (onlyIfCached && !this.setup.cache.has(wanted.target)) {
      this.counters.peerMessages++;
      return then(undefined, false);
    }
    this.obtain(wanted, new PeerAsker<D>(this, then));
  }

  /** Whether the document is cached. Does not update recency. */
  answerQuery({ target, urlBytes }: Wanted, mayHaveIt = true): boolean {
    this.setup.cpu?.chargeMessages(2);
    this.counters.peerMessages++;
    this.counters.peerBytes += ICP_ANSWER_BYTES + urlBytes;
    return mayHaveIt && this.setup.cache.has(target);
  }

  takeCopy(target: number, document: D): void {
    this.setup.cpu?.chargeObject(document.sizeBytes, true);
    this.keep(target, document);
  }

  /** No answer will come to what it has been asked. */
  onPeerLost(peer: number): void {
    const waiting = [...this.waitingOn![peer]];
    this.waitingOn![peer].clear();
    for (const then of waiting) then(undefined, 'remote');
  }

  send({ sizeBytes }: Document, isToPeer: boolean, then: Task): void {
    const { cpu } = this.setup;
    if (isToPeer) {
      this.counters.peerMessages++;
      this.counters.peerBytes += sizeBytes;
    }
    if (cpu) cpu.sendObject(sizeBytes, isToPeer, then);
    else then.run();
  }

  private route(wanted: W, asker: Asker<D>): void {
    const { node, cache } = this.setup;
    const { target } = wanted;
    const router = this.router.at(wanted.request);
    if (router.hasFailedAtRandom(node)) return this.passToOrigin(wanted, asker);
    const owner = this.cooperation === 'hashing' ? (router.pick(target, node) ?? node) : node;
    if (owner === node) this.obtain(wanted, asker);
    else if (this.options.localCaching && cache.lookUp(target))
      asker.onFound(this.around.stored(target), 'local');
    else this.fetchFromOwner(owner, wanted, asker);
  }

  /** A client asks a failed cache only if all have failed. Its PAC script would then go direct, so this only passes it on. */
  private passToOrigin(wanted: W, asker: Asker<D>): void {
    this.around.fromOrigin(wanted, (document) => {
      this.onDownloaded(document);
      asker.onFound(document, 'origin');
    });
  }

  private fetchFromOwner(owner: number, wanted: W, asker: Asker<D>): void {
    this.fetchFrom(owner, wanted, false, (document, source) => {
      // A peer that is lost but still in the view would be asked again for ever.
      if (document === undefined)
        return this.router.at(wanted.request).up.includes(owner)
          ? this.obtain(wanted, asker)
          : this.route(wanted, asker);
      if (this.options.localCaching) this.keep(wanted.target, document);
      asker.onFound(document, source);
    });
  }

  /** For a document that this cache is responsible for. */
  private obtain(wanted: W, asker: Asker<D>): void {
    const { coming, around } = this;
    const { target } = wanted;
    if (this.setup.cache.lookUp(target)) {
      const document = around.stored(target);
      asker.onFound(document, 'local');
      if (this.options.copyFactor !== undefined) this.copyIfDue(wanted, document);
      return;
    }
    const sharers = coming.get(target);
    if (sharers) return void sharers.push(asker);
    coming.add(target, [asker]);
    if (this.cooperation === 'queries') this.fetchFromAnyHolder(wanted);
    else this.fetchFromOrigin(wanted);
  }

  private fetchFromAnyHolder(wanted: W): void {
    this.query(this.peersFor(wanted), wanted, (holder) => {
      if (holder === undefined) return this.fetchFromOrigin(wanted);
      this.fetchFrom(holder, wanted, true, (document) =>
        document ? this.arrive(wanted.target, document, 'remote') : this.fetchFromOrigin(wanted),
      );
    });
  }

  private arrive(target: number, document: D, source: Source): void {
    const sharers = this.coming.remove(target);
    this.keep(target, document);
    for (const sharer of sharers) sharer.onFound(document, source);
  }

  private fetchFromOrigin(wanted: W): void {
    this.around.fromOrigin(wanted, (document) => {
      this.onDownloaded(document);
      this.arrive(wanted.target, document, 'origin');
    });
  }

  private onDownloaded({ sizeBytes }: D): void {
    this.counters.originRequests++;
    this.counters.originBytes += sizeBytes;
    this.setup.cpu?.chargeObject(sizeBytes, false);
  }

  /** There is no document if the peer no longer has it, or is lost. */
  private fetchFrom(peer: number, wanted: W, onlyIfCached: boolean, then: Found<D | undefined>): void {
    const waiting = this.waitingOn?.[peer].add(then);
    this.counters.peerMessages++;
    this.setup.cpu?.chargePassOn(false);
    this.around.fromPeer(peer, wanted, onlyIfCached, (document, isHit) => {
      if (waiting && !waiting.delete(then)) return;
      if (document) this.setup.cpu?.chargeObject(document.sizeBytes, true);
      then(document, isHit ? 'remote' : 'origin');
    });
  }

  /** Gives the first cache to answer that it has the document, if any does in time. */
  private query(peers: number[], wanted: W, then: (holder: number | undefined) => void): void {
    const { timeline, cpu } = this.setup;
    if (peers.length === 0) return then(undefined);
    let unanswered = peers.length;
    this.counters.peerMessages += peers.length;
    this.counters.peerBytes += peers.length * (ICP_QUERY_BYTES + wanted.urlBytes);
    cpu?.chargeMessages(2 * peers.length); // with the answers
    this.ask(peers, wanted, (peer, isHit) => {
      if (unanswered <= 0 || (--unanswered > 0 && !isHit)) return;
      unanswered = 0;
      then(isHit ? peer : undefined);
    });
    if (unanswered === 0) return;
    timeline.at(timeline.nowMs + this.options.queryTimeout, {
      run: () => {
        if (unanswered === 0) return;
        unanswered = 0;
        this.counters.unansweredQueries++;
        then(undefined);
      },
    });
  }

  /** A peer that is lost before it answers counts as a miss. */
  private ask(peers: number[], wanted: W, onAnswer: (peer: number, isHit: boolean) => void): void {
    const { waitingOn } = this;
    if (waitingOn === undefined) return this.around.query(peers, wanted, onAnswer);
    const onLost = new Map(peers.map((peer) => [peer, (): void => onAnswer(peer, false)]));
    for (const [peer, then] of onLost) waitingOn[peer].add(then);
    this.around.query(peers, wanted, (peer, isHit) => {
      if (waitingOn[peer].delete(onLost.get(peer)!)) onAnswer(peer, isHit);
    });
  }

  private peersFor({ request }: Wanted): number[] {
    const { up } = this.router.at(request);
    const { node } = this.setup;
    if (up !== this.peers.of)
      this.peers = {
        of: up,
        nodes: [...up.filter((peer) => peer > node), ...up.filter((peer) => peer < node)],
      };
    return this.peers.nodes;
  }

  /** Section 2.5.5. The first hit copies at once. */
  private copyIfDue(wanted: W, document: D): void {
    const { cache, node } = this.setup;
    const { target, request } = wanted;
    const objectsWhenFull = (cache.capacityBytes * cache.count) / Math.max(1, cache.usedBytes);
    if (this.receptions - cache.noteOn(target) < this.options.copyFactor * objectsWhenFull) return;
    // While it stands in for the primary, this one is the secondary.
    if (this.router.at(request).isInFailure(target, node)) return;
    const secondary = this.router.pick(target, node, this.peersFor(wanted));
    if (secondary === undefined) return;
    cache.setNote(target, this.receptions);
    if (this.options.query)
      this.query([secondary], wanted, (holder) => holder ?? this.copy(target, document, secondary));
    else this.copy(target, document, secondary);
  }

  private copy(target: number, document: D, secondary: number): void {
    const onSent = taskOf(() => {
      this.counters.copies++;
      this.around.copyTo(secondary, target, document);
    });
    this.send(document, true, onSent);
  }

  private keep(target: number, document: D): void {
    const { cache } = this.setup;
    if (!document.isCacheable || document.sizeBytes > this.largestCachedBytes || cache.lookUp(target)) return;
    // First, because the cache may evict it at once.
    this.around.store(target, document);
    cache.add(target, document.sizeBytes);
  }
}

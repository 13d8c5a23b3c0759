import { sum } from '../common/numbers.ts';
import { CacheNode } from '../cluster/caches/cache-node.ts';
import { NameServer, reportNames, type VirtualName } from '../cluster/caches/name-server.ts';
import type { Document, Found, Surroundings, Wanted } from '../cluster/caches/surroundings.ts';
import { type Task, taskOf } from '../cluster/hardware/timeline.ts';
import { backendsOf, cooperationOf } from '../topologies/topology.ts';
import type { SimulatedHost, World } from './host.ts';
import { Holders } from './holders.ts';
import { isInstant, meter, send, type SimulatedNic } from './network/nic.ts';
import { OriginClient } from './origin-client.ts';
import { PeerCopy, PeerFetch } from './peer-transfer.ts';

/** Of http://origin/_batonnet/, before a target's number. */
const URL_PREFIX_BYTES = 24;

type OnAnswer = (peer: number, isHit: boolean) => void;

/** `architecture: caches`. What each cache does is the emulator's own code, and this carries their messages. */
export class SimulatedCaches {
  private readonly nodes: CacheNode<Wanted, Document>[] = [];
  private readonly nameCounters: ((target: number) => void)[] = [];
  private nameServer: NameServer | undefined;
  /** Present if a miss asks all the other caches, and each has only one life. */
  private readonly holders: Holders | undefined;
  private latestRequest = 0;

  constructor(private readonly world: World) {
    const { topology, workload } = world.job;
    const canUseHolders = cooperationOf(topology) === 'queries' && topology.heartbeat === undefined;
    this.holders = canUseHolders
      ? new Holders(workload.sizes.length, backendsOf(topology).length)
      : undefined;
  }

  /** How many requests from clients they have yet to answer. */
  get requestCount(): number {
    return sum(this.nodes.map((node) => node.requestCount));
  }

  start(host: SimulatedHost): void {
    const { topology, timeline, cache, cpu, membership } = host.node.setup;
    const { role, index: node } = host.host;
    if (role === 'dns')
      this.nameServer = new NameServer(topology, timeline, membership, () => this.latestRequest);
    if (role !== 'backend') return;
    this.nodes[node] = new CacheNode(
      { topology, timeline, node, cache: cache!, cpu, membership },
      this.around(host),
    );
    host.cacheCounters = this.nodes[node].counters;
    if (cooperationOf(topology) !== 'dns') return;
    this.nameCounters[node] = reportNames({ topology, timeline, cpu }, (pairs) => {
      const { nameServer } = this;
      if (host.isAlive)
        host.port.tell(this.world.hosts.get('dns')!.port, { run: () => nameServer!.hear(pairs) });
    });
  }

  /** A request may come to a life that has since ended, and is then never answered. */
  accept({ host, isAlive }: SimulatedHost, then: Task): void {
    if (isAlive) this.nodes[host.index].accept(then);
  }

  serve(
    { host, isAlive }: SimulatedHost,
    target: number,
    request: number,
    home: number,
    then: Found<Document>,
  ): void {
    const urlBytes = URL_PREFIX_BYTES + digitsOf(target);
    if (!isAlive) return;
    this.latestRequest = request;
    if (this.nameServer) this.nameCounters[host.index](target);
    this.nodes[host.index].serveClient({ target, request, urlBytes }, home, then);
  }

  lookUp(from: SimulatedNic, name: VirtualName, then: (nodes: number[]) => void): void {
    const { timeline, hosts } = this.world;
    const [{ external }, { nameServer }] = [hosts.get('dns')!, this];
    // A datagram is not sent again.
    if (from.isCut || external.isCut) return;
    send(timeline, from.to(external), 0, {
      run() {
        const nodes = nameServer!.resolve(name);
        send(
          timeline,
          external.to(from),
          0,
          taskOf(() => then(nodes)),
        );
      },
    });
  }

  private around(self: SimulatedHost): Surroundings<Wanted, Document> {
    const { world, nodes, holders } = this;
    const { backends, job } = world;
    const { sizes } = job.workload;
    const stored = (target: number): Document => ({ sizeBytes: sizes[target], isCacheable: true });
    const originClient = new OriginClient(world, self.external);
    return {
      stored,
      store: (target) => holders?.add(target, self.host.index),
      discard: (target) => holders?.remove(target, self.host.index),
      fromOrigin: ({ target }, then) => originClient.fetch(stored(target), then),
      fromPeer: (peer, wanted, onlyIfCached, then) =>
        new PeerFetch(world, self, backends[peer], nodes[peer], wanted, onlyIfCached, then).start(),
      query: (peers, wanted, onAnswer) => {
        for (const peer of peers) this.query(self.internal, peer, wanted, onAnswer);
      },
      copyTo: (peer, target, document) =>
        new PeerCopy(world, self, backends[peer], nodes[peer], target, document).start(),
    };
  }

  private query(from: SimulatedNic, peer: number, wanted: Wanted, onAnswer: OnAnswer): void {
    const { hasLinks, backends } = this.world;
    if (hasLinks) {
      const { internal } = backends[peer];
      const there = from.to(internal);
      const back = internal.to(from);
      if (!isInstant(there)) return this.queryOnWires(from, peer, wanted, onAnswer);
      meter(there, wanted.urlBytes);
      meter(back, wanted.urlBytes);
    }
    onAnswer(peer, this.nodes[peer].answerQuery(wanted, this.holders?.mayHold(wanted.target, peer)));
  }

  private queryOnWires(from: SimulatedNic, peer: number, wanted: Wanted, onAnswer: OnAnswer): void {
    const { timeline, backends } = this.world;
    const { internal } = backends[peer];
    const node = this.nodes[peer];
    // A datagram is not sent again.
    if (from.isCut || internal.isCut) return;
    const onQuery = taskOf(() => {
      const isHit = node.answerQuery(wanted);
      send(
        timeline,
        internal.to(from),
        wanted.urlBytes,
        taskOf(() => onAnswer(peer, isHit)),
      );
    });
    send(timeline, from.to(internal), wanted.urlBytes, onQuery);
  }
}

function digitsOf(number: number): number {
  let digits = 1;
  for (let limit = 10; number >= limit; limit *= 10) digits++;
  return digits;
}

import { sum } from '../common/numbers.ts';
import { CacheNode } from '../cluster/caches/cache-node.ts';
import { NameServer, reportNames, type VirtualName } from '../cluster/caches/name-server.ts';
import type { Document, Found, Surroundings, Wanted } from '../cluster/caches/surroundings.ts';
import { type Task, taskOf } from '../cluster/hardware/timeline.ts';
import { cooperationOf } from '../topologies/topology.ts';
import type { SimulatedHost, World } from './host.ts';
import { acknowledgeAll } from './network/acks.ts';
import { CACHE_REPLY_HEAD_BYTES, REQUEST_BYTES } from './network/http-sizes.ts';
import { countBody, isInstant, meter, send, type SimulatedNic } from './network/nic.ts';
import { OriginClient } from './origin-client.ts';

/** Of http://origin/_batonnet/, before a target's number. */
const URL_PREFIX_BYTES = 24;

/** `architecture: caches`. What each cache does is the emulator's own code, and this carries their messages. */
export class SimulatedCaches {
  private readonly nodes: CacheNode<Wanted, Document>[] = [];
  private readonly nameCounters: ((target: number) => void)[] = [];
  private nameServer: NameServer | undefined;
  /** By target: 0 if no cache has ever held it. Most queries then need no look into each. */
  private readonly wasStored: Uint8Array;
  private latestRequest = 0;

  constructor(private readonly world: World) {
    this.wasStored = new Uint8Array(world.job.workload.sizes.length);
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
    { target, request }: Omit<Wanted, 'urlBytes'>,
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
    const { world, nodes, wasStored } = this;
    const { timeline, backends, job } = world;
    const stored = (target: number): Document => ({
      sizeBytes: job.workload.sizes[target],
      isCacheable: true,
    });
    const originClient = new OriginClient(world, self.external);
    const carry = this.carry.bind(this);
    return {
      stored,
      store: (target) => (wasStored[target] = 1),
      discard() {},
      fromOrigin: ({ target }, then) => originClient.fetch(stored(target), then),
      fromPeer(peer, wanted, onlyIfCached, then) {
        const other = backends[peer];
        const node = nodes[peer];
        carry(self, other, REQUEST_BYTES.toCache, 0, () =>
          node.servePeer(wanted, onlyIfCached, (document, isHit) =>
            carry(other, self, CACHE_REPLY_HEAD_BYTES, document?.sizeBytes ?? 0, () => then(document, isHit)),
          ),
        );
      },
      query(peers, wanted, onAnswer) {
        const mayBeAnywhere = wasStored[wanted.target] === 1;
        for (const peer of peers) {
          const { internal } = backends[peer];
          const node = nodes[peer];
          if (!world.hasLinks) onAnswer(peer, node.answerQuery(wanted, mayBeAnywhere));
          else if (!self.internal.isCut && !internal.isCut) {
            send(timeline, self.internal.to(internal), wanted.urlBytes, {
              run() {
                const isHit = node.answerQuery(wanted);
                send(
                  timeline,
                  internal.to(self.internal),
                  wanted.urlBytes,
                  taskOf(() => onAnswer(peer, isHit)),
                );
              },
            });
          }
        }
      },
      copyTo(peer, target, document) {
        const node = nodes[peer];
        carry(self, backends[peer], REQUEST_BYTES.toCache, document.sizeBytes, () =>
          node.takeCopy(target, document),
        );
      },
    };
  }

  /** Takes a message from one cache to another, on a persistent connection. */
  private carry(from: SimulatedHost, to: SimulatedHost, headBytes: number, bodyBytes: number, run: () => void): void {
    const { world } = this;
    if (from.isAlive) countBody(from.port.nic, to.port.nic, bodyBytes);
    if (!world.hasLinks) return run();
    const route = from.port.nic.to(to.port.nic);
    const bytes = headBytes + bodyBytes;
    if (!isInstant(route))
      return send(world.timeline, route, bytes, { run: this.onCarried.bind(this, from, to, bytes, run) });
    meter(route, bytes);
    this.onCarried(from, to, bytes, run);
  }

  private onCarried(from: SimulatedHost, to: SimulatedHost, bytes: number, run: () => void): void {
    // A SAN has no ACKs.
    if (to.port.nic === to.internal) acknowledgeAll(this.world, to.internal.to(from.internal), bytes);
    run();
  }
}

function digitsOf(number: number): number {
  let digits = 1;
  for (let limit = 10; number >= limit; limit *= 10) digits++;
  return digits;
}

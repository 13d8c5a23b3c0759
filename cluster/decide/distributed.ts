import type { MachineListener } from '../hardware/backend-machine.ts';
import { ArrivalPath } from '../hardware/charges.ts';
import { IdleMeter } from '../../policies/admission/idle-meter.ts';
import { type Asking, type Batch, type Choice, OUT_OF_SERVICE, type Policy } from '../../policies/policy.ts';
import type { Cache } from '../../policies/replacement/cache.ts';
import type { CacheNews, ServerSets } from '../../policies/containers/server-sets.ts';
import type { Host } from '../../topologies/hosts.ts';
import { backendsOf, type Topology, usedByPolicy } from '../../topologies/topology.ts';
import type { Counters } from '../counters/counters.ts';
import { createPolicy, type DecidingSetup, serverSetsFor } from './policy.ts';
import type { Membership } from '../faults/membership.ts';

/** The miss rate is judged over this many look-ups. */
const LOOK_UPS_A_WINDOW = 1000;

export interface PeerSetup extends DecidingSetup {
  node: number;
  /** Absent when no cache is modelled. */
  cache?: Cache;
  broadcastLoad(load: number): void;
  broadcastCaching(news: CacheNews): void;
}

/**
 * The "decide" step where every node decides, for any engine: one node's policy, what it knows of the others, and
 * what it tells them (PRESS paper, section 3).
 */
export class Peer implements MachineListener {
  /** Its own load, and the others' as they last broadcast them. */
  readonly loads: number[];
  /** The same as the policy sees them. */
  private readonly shownLoads: number[];
  private readonly outOfService = new Set<number>();
  private readonly topology: Topology;
  private readonly policy: Policy;
  private readonly servers: ServerSets | undefined;
  private readonly idleMeter: IdleMeter;
  private readonly sharesLoad: boolean;
  private readonly counts = { keptObliviously: 0, loadBroadcasts: 0, cacheBroadcasts: 0 };
  private broadcastLoad = 0;

  /** PRESS starts locality-oblivious: it serves all that it accepts, and tells the others nothing. */
  private isOblivious: boolean;
  /** Every cache starts with misses. They say that the working set is too large only once it is full. */
  private hasEvicted = false;
  private window = { lookUps: 0, misses: 0 };

  constructor(private readonly setup: PeerSetup) {
    const { topology, node, cache, nowMs } = setup;
    const servers = serverSetsFor(topology, (news) => this.broadcastCaching(news));
    this.topology = topology;
    this.servers = servers;
    this.sharesLoad = usedByPolicy(topology).includes('loads');
    this.loads = backendsOf(topology).map(() => 0);
    this.shownLoads = [...this.loads];
    this.idleMeter = new IdleMeter(1, topology.policy.options, nowMs);
    this.policy = createPolicy({ ...setup, servers }, this.shownLoads, `policy of node ${node}`);
    // A simulated warm-up may have got further.
    this.isOblivious =
      cache !== undefined && topology.policy.options.missThreshold > 0 && servers?.pairs().length === 0;
    if (cache && servers) cache.onEvict = (target) => this.onEvict(target);
  }

  decide({ target, origin, sizeBytes }: Asking): number {
    const { loads, shownLoads, outOfService } = this;
    if (outOfService.size === loads.length) return origin;
    if (this.isOblivious && !outOfService.has(origin)) {
      this.counts.keptObliviously++;
      return origin;
    }
    for (let node = 0; node < loads.length; node++) shownLoads[node] = loads[node];
    for (const node of outOfService) shownLoads[node] = OUT_OF_SERVICE;
    return this.policy.pick(target, origin, sizeBytes);
  }

  /** Each later request of a connection that this node holds is decided as a first one is. */
  decideBatch({ node: origin, requests }: Batch): Choice[] {
    return requests.map(({ target, sizeBytes }) => ({
      node: this.decide({ target, origin, sizeBytes }),
      caches: true,
    }));
  }

  /** Acts on what heartbeats tell. `greet` tells a node that has come back what this one caches. */
  follow(membership: Membership, greet: (other: Host, news: CacheNews) => void): void {
    const { cache, node } = this.setup;
    membership.listen({
      onService: (other, isInService) => this.outOfService[isInService ? 'delete' : 'add'](other),
      onMissed: ({ index }) => this.servers?.forget(index),
      onFound: (other) => {
        this.loads[other.index] = 0;
        this.broadcastLoad = -Infinity; // so that the next change is told
        if (cache && this.servers && !this.isOblivious)
          greet(other, { node, targets: cache.targets(), isCached: true });
      },
    });
  }

  /** A client's connection has come to this node (+1), or has closed or been handed off (-1). */
  changeLoad(change: number): void {
    const { node } = this.setup;
    const load = (this.loads[node] += change);
    this.idleMeter.onLoad(load - change, load);
    if (!this.sharesLoad || this.isOblivious || this.loads.length === 1) return;
    if (Math.abs(load - this.broadcastLoad) < this.topology.policy.loadStep) return;
    this.broadcastLoad = load;
    this.counts.loadBroadcasts++;
    this.setup.broadcastLoad(load);
  }

  /** A request whose reply goes to another node counts as a connection. */
  onCarried(change: number, arrival: ArrivalPath): void {
    if (this.topology.mechanism === 'relay' || arrival === ArrivalPath.fetched) this.changeLoad(change);
  }

  onLookUp(target: number, hit: boolean): void {
    if (this.isOblivious) this.watchMisses(hit);
    if (!hit && !this.isOblivious) this.servers?.add(target, this.setup.node);
  }

  hearCaching(news: CacheNews): void {
    // One node that needs locality is enough: it can have it only if all take part.
    if (this.isOblivious) this.becomeConscious();
    this.servers!.hear(news);
  }

  counters(): Counters {
    return { ...this.counts, idleMs: this.idleMeter.idleMs() / this.loads.length };
  }

  private onEvict(target: number): void {
    this.hasEvicted = true;
    if (!this.isOblivious) this.servers!.remove(target, this.setup.node);
  }

  private watchMisses(hit: boolean): void {
    const { window } = this;
    if (!this.hasEvicted) return;
    if (!hit && ++window.misses > this.topology.policy.options.missThreshold * LOOK_UPS_A_WINDOW)
      this.becomeConscious();
    if (++window.lookUps === LOOK_UPS_A_WINDOW) this.window = { lookUps: 0, misses: 0 };
  }

  private becomeConscious(): void {
    const news = { node: this.setup.node, targets: this.setup.cache!.targets(), isCached: true };
    this.isOblivious = false;
    this.servers!.hear(news);
    this.broadcastCaching(news);
  }

  private broadcastCaching(news: CacheNews): void {
    if (this.loads.length === 1) return;
    this.counts.cacheBroadcasts++;
    this.setup.broadcastCaching(news);
  }
}

import { tellOutcome } from '../../policies/admission/controller.ts';
import { askingOf } from '../../policies/batches.ts';
import { IdleMeter } from '../../policies/admission/idle-meter.ts';
import type { CacheNews, ServerSets } from '../../policies/containers/server-sets.ts';
import {
  type Asking,
  type Batch,
  type Choice,
  type FullPolicy,
  OUT_OF_SERVICE,
  REFUSE,
} from '../../policies/policy.ts';
import { isTraditional, usedByPolicy } from '../../topologies/topology.ts';
import type { Counters, Sample } from '../counters/counters.ts';
import type { Membership } from '../faults/membership.ts';
import type { MachineListener } from '../hardware/backend-machine.ts';
import { Broadcaster } from './broadcaster.ts';
import type { Decider, NodeSetup, Undecided } from './decider.ts';
import type { PolicyMessenger } from './messenger.ts';
import { createPolicy, serverSetsFor } from './policy.ts';

/** The miss rate is judged over this many look-ups. */
const LOOK_UPS_A_WINDOW = 1000;

/** Where every node decides: one node's policy, and what it tells the others (PRESS paper, section 3). */
export class DistributedDecider implements Decider, MachineListener {
  /** Its clients' connections, and the requests that it serves for other nodes. */
  private load = 0;
  private lastBroadcastLoad = 0;
  /** What the policy sees: this node's load, and the others' as they last broadcast them. */
  private readonly shownLoads: number[];
  private readonly outOfService = new Set<number>();
  private readonly node: number;
  private readonly policy: FullPolicy;
  private readonly servers: ServerSets | undefined;
  readonly broadcaster: Broadcaster;
  private readonly idleMeter: IdleMeter;
  private readonly sharesLoad: boolean;
  private readonly keepsAll: boolean;
  private readonly counts = { keptObliviously: 0, overThreadLimit: 0 };

  /** PRESS starts locality-oblivious: it serves all that it accepts, and tells the others nothing. */
  private isOblivious: boolean;
  /** Every cache starts with misses. They say that the working set is too large only once it is full. */
  private hasEvicted = false;
  private window = { lookUps: 0, misses: 0 };

  constructor(
    private readonly setup: NodeSetup,
    private readonly messenger: PolicyMessenger,
  ) {
    const { topology, host, backends, machine, activity = machine, cache, membership, nowMs } = setup;
    const servers = serverSetsFor(topology, (news) => this.broadcaster.tellCaching(news));
    this.node = host.index;
    this.servers = servers;
    this.broadcaster = new Broadcaster(setup, (news) => this.hearCaching(news));
    this.sharesLoad = usedByPolicy(topology).includes('loads');
    this.keepsAll = isTraditional(topology);
    this.shownLoads = backends.map(() => 0);
    this.idleMeter = new IdleMeter(1, topology.policy.options, nowMs);
    this.policy = createPolicy(
      { ...setup, servers, messenger },
      this.shownLoads,
      `policy of node ${this.node}`,
    );
    // A simulated warm-up may have got further.
    this.isOblivious =
      cache !== undefined && topology.policy.options.missThreshold > 0 && servers?.pairs().length === 0;
    if (cache && servers) cache.onEvict = (target) => this.onEvict(target);
    if (activity) activity.listener = this;
    if (membership) this.follow(membership);
  }

  decide(request: Undecided): void {
    if (this.keepsObliviously(request.acceptingNode)) this.counts.keptObliviously++;
    this.messenger.onRequest();
    const node = this.pick(request);
    if (node === REFUSE) return request.refuse();
    request.node = node;
    request.pickedMs = this.setup.nowMs();
    request.sendTo(node);
  }

  /** Each later request of a connection that this node holds is decided as a first one is. */
  decideBatch(
    _ticket: number,
    { node: acceptingNode, requests }: Batch,
    then: (choices: Choice[]) => void,
  ): void {
    then(
      requests.map((request) => ({
        node: this.pick(askingOf(request, acceptingNode)),
        caches: true,
      })),
    );
  }

  /** Each node counts what it works on itself, so the one that decided has no load to take back. */
  release(request: Undecided, ok: boolean): void {
    if (this.policy.onDone) tellOutcome(this.policy, request, this.setup.nowMs(), ok);
  }

  endBatch(): void {}

  changeLoad(change: number): void {
    const { topology, threadLimits } = this.setup;
    const load = (this.load += change);
    this.idleMeter.onLoad(load - change, load);
    if (change > 0 && threadLimits && load > threadLimits[this.node]) this.counts.overThreadLimit++;
    if (!this.sharesLoad || this.isOblivious) return;
    if (Math.abs(load - this.lastBroadcastLoad) < topology.policy.loadStep) return;
    this.lastBroadcastLoad = load;
    this.broadcaster.tellLoad(load);
  }

  onLookUp(target: number, hit: boolean): void {
    if (this.isOblivious) this.watchMisses(hit);
    if (!hit && !this.isOblivious) this.servers?.add(target, this.node);
  }

  counters(): Counters {
    const idleMs = this.idleMeter.idleMs() / this.shownLoads.length;
    return { ...this.counts, ...this.broadcaster.counts, idleMs };
  }

  loads(): Sample['loads'] {
    return { [this.setup.host.name]: this.load };
  }

  private pick(asking: Asking): number {
    const { target, acceptingNode, sizeBytes } = asking;
    const { shownLoads, outOfService } = this;
    const { backends, port } = this.setup;
    if (this.keepsAll || outOfService.size === backends.length) return acceptingNode;
    if (this.keepsObliviously(acceptingNode)) return acceptingNode;
    for (let node = 0; node < backends.length; node++)
      shownLoads[node] = node === this.node ? this.load : port.readRemote(backends[node]);
    for (const node of outOfService) shownLoads[node] = OUT_OF_SERVICE;
    return this.policy.pick(target, acceptingNode, sizeBytes, asking);
  }

  private keepsObliviously(node: number): boolean {
    return this.isOblivious && !this.outOfService.has(node);
  }

  /** Acts on what heartbeats tell this host. */
  private follow(membership: Membership): void {
    const { cache } = this.setup;
    membership.listen({
      onService: (other, isInService) => this.outOfService[isInService ? 'delete' : 'add'](other),
      onMissed: ({ index }) => this.servers?.forget(index),
      onFound: (other) => {
        this.lastBroadcastLoad = -Infinity; // so that the next change is told
        if (cache && this.servers && !this.isOblivious) this.broadcaster.greet(other, this.allCached());
      },
    });
  }

  private hearCaching(news: CacheNews): void {
    // One node that needs locality is enough: it can have it only if all take part.
    if (this.isOblivious) this.becomeConscious();
    this.servers!.hear(news);
  }

  private onEvict(target: number): void {
    this.hasEvicted = true;
    if (!this.isOblivious) this.servers!.remove(target, this.node);
  }

  private watchMisses(hit: boolean): void {
    const { window } = this;
    if (!this.hasEvicted) return;
    if (!hit && ++window.misses > this.setup.topology.policy.options.missThreshold * LOOK_UPS_A_WINDOW)
      this.becomeConscious();
    if (++window.lookUps === LOOK_UPS_A_WINDOW) this.window = { lookUps: 0, misses: 0 };
  }

  private becomeConscious(): void {
    const news = this.allCached();
    this.isOblivious = false;
    this.servers!.hear(news);
    this.broadcaster.tellCaching(news);
  }

  private allCached(): CacheNews {
    return { node: this.node, targets: this.setup.cache!.targets(), isCached: true };
  }
}

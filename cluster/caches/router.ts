import { OUT_OF_SERVICE, type Policy } from '../../policies/policy.ts';
import { backendName } from '../../topologies/hosts.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';
import { createPolicy } from '../decide/policy.ts';
import type { Membership } from '../faults/membership.ts';
import { Outages } from './outages.ts';

/** One host's view of which caches are up, and which of them its scheme makes responsible for what. */
export class Router {
  /** The caches that are up, in order. */
  up: number[] = [];
  /** Those, and the ones that have failed. A drained cache has left, and is in neither. */
  private members: number[] = [];
  private readonly regions: (string | undefined)[];
  private readonly outages: Outages;
  /** By heartbeats. */
  private readonly outOfService = new Set<number>();
  /** What `up` was made from. */
  private down: readonly number[] | undefined;
  /** What the policy sees, and what that was made from. */
  private readonly loads: number[];
  private shown: readonly number[] | undefined;
  private readonly policy: Policy;
  private readonly all: number[];

  constructor(
    topology: Topology,
    private readonly membership?: Membership,
  ) {
    this.regions = backendsOf(topology).map(({ region }) => region);
    this.all = [...this.regions.keys()];
    this.loads = this.all.map(() => 0);
    this.outages = new Outages(topology);
    this.policy = createPolicy({ topology, nowMs: () => 0 }, this.loads);
    membership?.listen({
      onService: (node, isInService) => {
        this.outOfService[isInService ? 'delete' : 'add'](node);
        this.down = undefined;
      },
    });
  }

  /** Makes the view that of the request with this index. One from outside the workload has -1, and meets no random failure. */
  at(request: number): this {
    const down = request < 0 ? NO_NODES : this.outages.downAt(request);
    if (down !== this.down) this.makeView(down);
    return this;
  }

  hasFailedAtRandom(node: number): boolean {
    return this.down!.includes(node);
  }

  /** Those of the region, or all if it has none. */
  near(nodes: number[], region: string | undefined): number[] {
    const within = region === undefined ? nodes : nodes.filter((node) => this.regions[node] === region);
    return within.length > 0 ? within : nodes;
  }

  /** Among some caches, for a client whose own is `home`. Undefined if there are none. */
  pick(target: number, home: number, among: readonly number[] = this.up): number | undefined {
    if (among.length === 0) return undefined;
    if (among !== this.shown) this.show(among);
    return this.policy.pick(target, home, NaN);
  }

  /** Whether the cache that would be responsible if none had failed is one that has. */
  isInFailure(target: number, home: number): boolean {
    if (this.up.length === this.members.length) return false;
    const primary = this.pick(target, home, this.near(this.members, this.regions[home]))!;
    return this.members.includes(primary) && !this.up.includes(primary);
  }

  private makeView(down: readonly number[]): void {
    this.down = down;
    this.up = this.all.filter((node) => !down.includes(node) && !this.outOfService.has(node));
    this.members = this.all.filter(
      (node) => !this.outOfService.has(node) || this.membership!.isMissed({ name: backendName(node) }),
    );
  }

  private show(among: readonly number[]): void {
    const { loads } = this;
    for (let node = 0; node < loads.length; node++) loads[node] = OUT_OF_SERVICE;
    for (let at = 0; at < among.length; at++) loads[among[at]] = 0;
    this.shown = among;
  }
}

const NO_NODES: readonly number[] = [];

import { sum } from '../../common/numbers.ts';
import type { NodeCpu } from '../hardware/node-cpu.ts';
import type { Timeline } from '../hardware/timeline.ts';
import { virtualNameOf } from '../../policies/distribution/caches.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';
import type { Membership } from '../faults/membership.ts';
import { Router } from './router.ts';

/** With fewer requests than this in a period, a name's share is chance. */
const FEWEST_WHEN_HOT = 20;
/** So many A records fit in 512 bytes, even with a long region's name. */
const MOST_ADDRESSES = 7;
/** So that one which comes just after an adjustment, and not just before, matters little. */
const REPORTS_A_PERIOD = 4;

/** A virtual name. If caches have regions, a client asks for it in its own. */
export interface VirtualName {
  number: number;
  region: string | undefined;
}

/** How many requests a cache has had for each name, as pairs, since it last said. */
export type NameCounts = number[];

/** `ring-dns`, for any engine: which caches stand behind each virtual name (lecture, section 4). */
export class NameServer {
  private readonly router: Router;
  /** How many caches each hot name is spread over. */
  private readonly spreads = new Map<number, number>();
  private readonly counts = new Map<number, number>();
  private answers = 0;

  /** `latestRequest` gives the workload's clock, for random failures. */
  constructor(
    private readonly topology: Topology,
    timeline: Timeline,
    membership: Membership | undefined,
    private readonly latestRequest: () => number,
  ) {
    this.router = new Router(topology, membership);
    timeline.repeat(topology.policy.options.ttl, () => this.adjust());
  }

  /** Its own cache first, and then those that would follow it on the ring. Empty if all are down. */
  resolve({ number, region }: VirtualName): number[] {
    const { router } = this;
    let left = router.near(router.at(this.latestRequest()).up, region);
    const nodes: number[] = [];
    for (let wanted = Math.min(left.length, this.spreads.get(number) ?? 1); wanted > 0; wanted--) {
      nodes.push(router.pick(~number, 0, left)!);
      if (wanted > 1) left = left.filter((node) => node !== nodes.at(-1));
    }
    if (nodes.length <= MOST_ADDRESSES) return nodes;
    const start = (MOST_ADDRESSES * this.answers++) % nodes.length;
    return [...nodes, ...nodes].slice(start, start + MOST_ADDRESSES);
  }

  hear(pairs: NameCounts): void {
    for (let at = 0; at < pairs.length; at += 2)
      this.counts.set(pairs[at], (this.counts.get(pairs[at]) ?? 0) + pairs[at + 1]);
  }

  /** A hot name goes to every cache at once, and then loses one in each period until another would be too many. */
  private adjust(): void {
    const { counts, spreads, topology } = this;
    const caches = backendsOf(topology).length;
    const most = Math.max(
      FEWEST_WHEN_HOT,
      (topology.policy.options.hotLoad * sum([...counts.values()])) / caches,
    );
    for (const [name, spread] of spreads) {
      if ((counts.get(name) ?? 0) / (spread - 1) > most) continue;
      if (spread > 2) spreads.set(name, spread - 1);
      else spreads.delete(name);
    }
    for (const [name, count] of counts)
      if (caches > 1 && count / (spreads.get(name) ?? 1) > most) spreads.set(name, caches);
    counts.clear();
  }
}

/** A cache's side: it counts requests by name, and reports them. Returns a function that counts one. */
export function reportNames(
  {
    topology: { policy },
    timeline,
    cpu,
  }: { topology: Topology; timeline: Timeline; cpu: NodeCpu | undefined },
  send: (pairs: NameCounts) => void,
): (target: number) => void {
  const counts = new Map<number, number>();
  timeline.repeat(policy.options.ttl / REPORTS_A_PERIOD, () => {
    if (counts.size === 0) return;
    cpu?.chargeMessages(1);
    send([...counts].flat());
    counts.clear();
  });
  return (target) => {
    const name = virtualNameOf(target, policy.options.names);
    counts.set(name, (counts.get(name) ?? 0) + 1);
  };
}

import { exponential, type Random, seededRandom } from '../../common/random.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';

/**
 * The paper's random failures (its section 2.5.4), in which requests stand for time. They follow from the seed, so every
 * host works out the same ones, and knows of each at once. A cache is taken to get one in n of all requests.
 */
export class Outages {
  /** By node: the requests at which it goes down and comes up, in turn, as far as they have been needed. */
  private readonly changes: { at: number[]; random: Random }[];
  /** The latest answer, and the requests for which it holds. */
  private latest = { from: 0, to: 0, down: [] as number[] };

  constructor(private readonly topology: Topology) {
    this.changes = backendsOf(topology).map((_, node) => ({
      at: [],
      random: seededRandom(topology.seed, `failures of ${node}`),
    }));
    if (topology.failures === undefined) this.latest.to = Infinity;
  }

  /** The nodes that are down for the request with this index. It is the same array while they are the same. */
  downAt(request: number): readonly number[] {
    if (request < this.latest.from || request >= this.latest.to) this.latest = this.find(request);
    return this.latest.down;
  }

  private find(request: number): Outages['latest'] {
    const { probability, repairRequests } = this.topology.failures!;
    const nodes = this.changes.length;
    const found = { from: 0, to: Infinity, down: [] as number[] };
    this.changes.forEach(({ at, random }, node) => {
      while ((at.at(-1) ?? 0) <= request) {
        at.push((at.at(-1) ?? 0) + exponential(random, nodes / probability));
        at.push(at.at(-1)! + 2 * repairRequests * nodes * random());
      }
      const passed = at.findLastIndex((change) => change <= request) + 1;
      if (passed % 2 === 1) found.down.push(node);
      found.from = Math.max(found.from, at[passed - 1] ?? 0);
      found.to = Math.min(found.to, at[passed]);
    });
    return found;
  }
}

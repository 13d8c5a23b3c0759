import type { NodeInfo } from '../interface.ts';

/** The load of a node that has been missed or drained. */
export const OUT_OF_SERVICE = Infinity;

/** What policies ask of the loads as a whole. This answers by looking at every node, and LoadTree does not need to. */
export class LoadSearch {
  constructor(readonly loads: readonly number[]) {}

  /** The least loaded node. Of equals it is the first from `start` on, going round. */
  leastFrom(start: number): number {
    const { loads } = this;
    let best = start;
    for (let step = 1; step < loads.length; step++) {
      const node = start + step < loads.length ? start + step : start + step - loads.length;
      if (loads[node] < loads[best]) best = node;
    }
    return best;
  }

  /** Returns a function that calls `leastFrom`, each time from just beyond its last answer. */
  leastLoadedFinder(): () => number {
    let start = 0;
    return () => {
      const best = this.leastFrom(start);
      start = best + 1 < this.loads.length ? best + 1 : 0;
      return best;
    };
  }

  isAnyBelow(limit: number): boolean {
    const { loads } = this;
    for (let node = 0; node < loads.length; node++) if (loads[node] < limit) return true;
    return false;
  }

  /** Of the nodes in service. */
  totalLoad(): number {
    const { loads } = this;
    let total = 0;
    for (let node = 0; node < loads.length; node++) if (loads[node] !== OUT_OF_SERVICE) total += loads[node];
    return total;
  }

  /** Of the nodes in service. `nodes` must be the same in each call. */
  totalWeight(nodes: readonly NodeInfo[]): number {
    const { loads } = this;
    let total = 0;
    for (let node = 0; node < loads.length; node++)
      if (loads[node] !== OUT_OF_SERVICE) total += nodes[node].weight;
    return total;
  }
}

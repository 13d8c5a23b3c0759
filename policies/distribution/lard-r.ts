import { doubled } from '../../common/typed-arrays.ts';
import { LruMap } from '../containers/lru-map.ts';
import { NONE } from '../containers/slots.ts';
import { NO_NODE, OUT_OF_SERVICE, type PolicyKind } from '../policy.ts';
import { isOverloaded, maxTargets } from './lard.ts';
import { searchOf } from './least-loaded.ts';

interface ServerSet {
  readonly nodes: readonly number[];
  readonly lastModMs: number;
}

/** Most sets have one node. An array of those is much quicker to read than sets that lie all over memory. */
class SetsByTarget extends LruMap<ServerSet> {
  /** By slot. */
  private onlyNodes = new Int32Array(16);

  override set(target: number, serverSet: ServerSet): void {
    const { nodes } = serverSet;
    super.set(target, serverSet);
    const slot = this.useSlotOf(target);
    if (slot === this.onlyNodes.length) this.onlyNodes = doubled(this.onlyNodes);
    this.onlyNodes[slot] = nodes.length === 1 ? nodes[0] : NO_NODE;
  }

  /** NO_NODE if the target has no node, or several. */
  onlyNodeOf(target: number): number {
    const slot = this.useSlotOf(target);
    return slot === NONE ? NO_NODE : this.onlyNodes[slot];
  }
}

/** LARD with replication: Figure 3 of the LARD paper. `k` is the paper's K. */
export const lardR: PolicyKind<'k' | 'maxTargets'> = {
  options: {
    k: {
      kind: 'duration',
      default: '20s',
      description: "How long a target's set of nodes stays unchanged before it loses its busiest.",
    },
    maxTargets,
  },
  uses: ['loads', 'one map'],
  boundsLoad: true,
  needsAdmissionLimit: true,
  create(cluster, options, inputs) {
    const { loads } = cluster;
    const serverSets = new SetsByTarget(options.maxTargets);
    const search = searchOf(loads, inputs);
    const leastLoaded = search.leastLoadedFinder();
    const assign = (target: number, nodes: readonly number[]): void =>
      serverSets.set(target, { nodes, lastModMs: cluster.nowMs() });
    const isInService = (node: number): boolean => loads[node] !== OUT_OF_SERVICE;

    function pickFromSet(target: number): number {
      const serverSet = serverSets.get(target);
      if (serverSet === undefined || serverSet.nodes.length === 0) {
        const first = leastLoaded();
        assign(target, [first]);
        return first;
      }

      let { nodes } = serverSet;
      let n = nodes[0];
      let m = nodes[0];
      for (const node of nodes) {
        if (loads[node] < loads[n]) n = node;
        if (loads[node] >= loads[m]) m = node;
      }
      if (loads[m] === OUT_OF_SERVICE) {
        // Section 2.6: a failed node's targets are as if they had not been assigned to it.
        serverSets.set(target, { nodes: nodes.filter(isInService), lastModMs: serverSet.lastModMs });
        return pickFromSet(target);
      }

      let changed = false;
      if (isOverloaded(n, search, options)) {
        n = leastLoaded();
        changed = !nodes.includes(n);
        if (changed) nodes = [...nodes, n];
      }
      if (nodes.length > 1 && cluster.nowMs() - serverSet.lastModMs > options.k) {
        nodes = nodes.toSpliced(nodes.indexOf(m), 1);
        changed = true;
      }
      if (changed) assign(target, nodes);
      return n;
    }

    return {
      pick(target) {
        const n = serverSets.onlyNodeOf(target);
        return n === NO_NODE || isOverloaded(n, search, options) ? pickFromSet(target) : n;
      },
      map: {
        targets: () => serverSets.keys(),
        nodesOf: (target) => serverSets.get(target)?.nodes ?? [],
        assign,
      },
    };
  },
};

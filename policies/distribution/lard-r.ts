import { LruMap } from '../../common/lru-map.ts';
import { OUT_OF_SERVICE, type PolicyKind } from '../policy.ts';
import { isOverloaded, maxTargets } from './lard.ts';
import { leastLoadedFinder } from './least-loaded.ts';

interface ServerSet {
  nodes: number[];
  lastModMs: number;
  /** The same as nodes[0] while that is the only one, as it is in most sets. It saves two trips to memory. */
  only: number | undefined;
}

/** LARD with replication: Figure 3 of the LARD paper. `k` is the paper's K. */
export const lardR: PolicyKind<'k' | 'maxTargets'> = {
  options: { k: { kind: 'duration', default: '20s' }, maxTargets },
  uses: ['loads', 'one map'],
  boundsLoad: true,
  create(cluster, options) {
    const { loads } = cluster;
    const serverSets = new LruMap<ServerSet>(options.maxTargets);
    const leastLoaded = leastLoadedFinder(loads);
    const assign = (target: number, nodes: number[]): void =>
      serverSets.set(target, {
        nodes,
        lastModMs: cluster.nowMs(),
        only: nodes.length === 1 ? nodes[0] : undefined,
      });
    return {
      map: {
        targets: () => serverSets.keys(),
        nodesOf: (target) => serverSets.get(target)?.nodes ?? [],
        assign,
      },
      pick(target) {
        const serverSet = serverSets.get(target);
        if (serverSet?.only !== undefined && !isOverloaded(serverSet.only, loads, options))
          return serverSet.only;

        // Section 2.6: a failed node's targets are as if they had not been assigned to it.
        const nodes = serverSet?.nodes.filter((node) => loads[node] !== OUT_OF_SERVICE) ?? [];
        if (serverSet === undefined || nodes.length === 0) {
          const first = leastLoaded();
          assign(target, [first]);
          return first;
        }
        serverSet.nodes = nodes;

        let n = nodes[0];
        let m = nodes[0];
        for (const node of nodes) {
          if (loads[node] < loads[n]) n = node;
          if (loads[node] >= loads[m]) m = node;
        }

        let changed = false;
        if (isOverloaded(n, loads, options)) {
          n = leastLoaded();
          changed = !nodes.includes(n);
          if (changed) nodes.push(n);
        }
        if (nodes.length > 1 && cluster.nowMs() - serverSet.lastModMs > options.k) {
          nodes.splice(nodes.indexOf(m), 1);
          changed = true;
        }
        if (changed) serverSet.lastModMs = cluster.nowMs();
        serverSet.only = nodes.length === 1 ? nodes[0] : undefined;
        return n;
      },
    };
  },
};

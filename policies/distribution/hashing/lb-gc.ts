import { hashNumber } from '../../../common/random.ts';
import type { PolicyKind } from '../../policy.ts';

/**
 * Locality-based with a global cache (LARD paper, section 4). The front-end tracks every node's cache.
 * A hit goes to the node that has the target, and a miss to the one whose next victim is the oldest.
 */
export const lbGc: PolicyKind<never> = {
  options: {},
  uses: ['oracle'],
  create({ nodes }, _, { oracle }) {
    const tracked = nodes.map((_, node) => oracle!.cacheLike(node));
    const cached = new Map<number, { node: number; lastUse: number }>();
    const hasBeenFull = nodes.map(() => false);
    for (const [node, { cache }] of tracked.entries()) {
      cache.onEvict = (victim) => {
        cached.delete(victim);
        hasBeenFull[node] = true;
      };
    }
    let uses = 0;

    /** Lower comes first: the emptiest cache while some have never been full, and then the victim that one large cache would choose. */
    function rankOf(node: number): [number, number] {
      const { cache } = tracked[node];
      if (!hasBeenFull[node]) return [-1, cache.usedBytes / nodes[node].cacheBytes];
      const { target, worth } = cache.nextVictim()!;
      return [worth, cached.get(target)!.lastUse];
    }

    return {
      pick(target) {
        uses++;
        const known = cached.get(target);
        if (known) {
          known.lastUse = uses;
          tracked[known.node].cache.lookUp(target);
          return known.node;
        }
        const sizeBytes = oracle!.sizeOf(target);
        let node = -1;
        let best = [Infinity, Infinity];
        for (const [other, { largestCachedBytes }] of tracked.entries()) {
          if (sizeBytes > Math.min(nodes[other].cacheBytes, largestCachedBytes)) continue;
          const rank = rankOf(other);
          if ((rank[0] - best[0] || rank[1] - best[1]) < 0) [node, best] = [other, rank];
        }
        // No cache can hold it. Keeping it on one node at least lets requests share a disk read.
        if (node < 0) return hashNumber(target) % nodes.length;
        tracked[node].cache.add(target, sizeBytes);
        cached.set(target, { node, lastUse: uses });
        return node;
      },
    };
  },
};

import { LruMap } from '../containers/lru-map.ts';
import type { PolicyKind, PolicyOption, Thresholds } from '../policy.ts';
import { leastLoadedFinder } from './least-loaded.ts';

/** Section 2.6 of the LARD paper. */
export const maxTargets: PolicyOption = {
  kind: 'count',
  default: 1_000_000,
  description: 'How many targets are remembered. The least recently used is forgotten.',
};

/** Basic locality-aware request distribution: Figure 2 of the LARD paper. */
export const lard: PolicyKind<'maxTargets'> = {
  options: { maxTargets },
  uses: ['loads', 'one map'],
  boundsLoad: true,
  needsAdmissionLimit: true,
  create({ loads }, options) {
    const server = new LruMap<number>(options.maxTargets);
    const leastLoaded = leastLoadedFinder(loads);
    return {
      pick(target) {
        let n = server.get(target);
        if (n === undefined || isOverloaded(n, loads, options)) {
          n = leastLoaded();
          server.set(target, n);
        }
        return n;
      },
      map: {
        targets: () => server.keys(),
        nodesOf: (target) => [server.get(target) ?? []].flat(),
        assign: (target, [node]) => server.set(target, node),
      },
    };
  },
};

/**
 * The test for a significant imbalance, which Figures 2 and 3 share. A node that is out of service fails it, so its
 * targets are assigned as if they never had been (section 2.6).
 */
export function isOverloaded(n: number, loads: readonly number[], { tLow, tHigh }: Thresholds): boolean {
  return (loads[n] > tHigh && isAnyBelow(tLow, loads)) || loads[n] >= 2 * tHigh;
}

function isAnyBelow(limit: number, loads: readonly number[]): boolean {
  for (let node = 0; node < loads.length; node++) if (loads[node] < limit) return true;
  return false;
}

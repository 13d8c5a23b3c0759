import type { LoadSearch } from '../containers/load-search.ts';
import { LruMap } from '../containers/lru-map.ts';
import type { PolicyKind, PolicyOption, Thresholds } from '../policy.ts';
import { searchOf } from './least-loaded.ts';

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
  create({ loads }, options, inputs) {
    const server = new LruMap<number>(options.maxTargets);
    const search = searchOf(loads, inputs);
    const leastLoaded = search.leastLoadedFinder();
    return {
      pick(target) {
        let n = server.get(target);
        if (n === undefined || isOverloaded(n, search, options)) {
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
export function isOverloaded(n: number, search: LoadSearch, { tLow, tHigh }: Thresholds): boolean {
  const load = search.loads[n];
  return (load > tHigh && search.isAnyBelow(tLow)) || load >= 2 * tHigh;
}

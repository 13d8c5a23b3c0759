import { LruMap } from '../containers/lru-map.ts';
import { OUT_OF_SERVICE, type PolicyKind, type PolicyOption } from '../policy.ts';
import { isOverloaded, maxTargets } from './lard.ts';
import { searchOf } from './least-loaded.ts';

/** These options count only for a connection's later requests. */
const unusedIf: PolicyOption['unusedIf'] = ['laterRequestsStay', 'noDiskQueue', 'noLaterRequests'];

/** Extended LARD, for persistent connections (Aron, Druschel and Zwaenepoel, 1999). docs/persistent.md has its rules. */
export const lardExt: PolicyKind<'lIdle' | 'lOverload' | 'missCost' | 'diskQueue' | 'maxTargets'> = {
  options: {
    lIdle: {
      kind: 'count',
      default: 30,
      description: 'The load below which a node costs nothing to use.',
      unusedIf,
    },
    lOverload: {
      kind: 'count',
      default: 130,
      description: 'The load above which a node is not used.',
      unusedIf,
    },
    missCost: { kind: 'count', default: 50, description: 'The cost of a miss, in units of load.', unusedIf },
    diskQueue: {
      kind: 'count',
      default: 5,
      description: "A connection's node reads a file itself while fewer reads than this wait for its disk.",
      unusedIf,
    },
    maxTargets,
  },
  uses: ['loads', 'one map'],
  boundsLoad: true,
  needsAdmissionLimit: true,
  create({ loads }, options, inputs) {
    const { lIdle, lOverload, missCost } = options;
    const mapped = new LruMap<number[]>(options.maxTargets);
    const search = searchOf(loads, inputs);
    const leastLoaded = search.leastLoadedFinder();
    const nodesOf = (target: number): number[] =>
      mapped.get(target)?.filter((node) => loads[node] !== OUT_OF_SERVICE) ?? [];
    const leastOf = (nodes: number[], measure: (node: number) => number): number =>
      nodes.reduce((best, node) => (measure(node) < measure(best) ? node : best));

    /** The paper's three costs, summed. */
    function costOf(node: number, isMapped: boolean): number {
      const load = loads[node];
      const balancing = load < lIdle ? 0 : load > lOverload ? Infinity : load - lIdle;
      const locality = isMapped ? 1 : missCost;
      const replacement = isMapped || load < lIdle ? 0 : missCost;
      return balancing + locality + replacement;
    }

    /** Basic LARD. Only later requests give a target more than one node. */
    function pick(target: number): number {
      const nodes = nodesOf(target);
      const n = nodes.length === 0 ? undefined : leastOf(nodes, (node) => loads[node]);
      if (n !== undefined && !isOverloaded(n, search, options)) return n;
      const next = leastLoaded();
      mapped.set(target, [...nodes.filter((node) => node !== n && node !== next), next]);
      return next;
    }

    return {
      pick,
      pickLater({ target, isCached }, { node: holder, diskQueue }) {
        if (loads[holder] === OUT_OF_SERVICE) return { node: pick(target), caches: true };
        const others = nodesOf(target).filter((node) => node !== holder);
        // A busy disk means a cache that thrashes, so it takes no second copy. A first copy must go somewhere.
        const caches = isCached || diskQueue < options.diskQueue || others.length === 0;
        mapped.set(target, caches ? [...others, holder] : others);
        if (caches) return { node: holder, caches };
        const node = leastOf([holder, ...others], (candidate) => costOf(candidate, candidate !== holder));
        return { node, caches: node !== holder };
      },
      map: { targets: () => mapped.keys(), nodesOf, assign: (target, nodes) => mapped.set(target, nodes) },
    };
  },
};

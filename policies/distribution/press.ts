import { OUT_OF_SERVICE, type PolicyKind } from '../policy.ts';
import { searchOf } from './least-loaded.ts';

/** The paper's R. */
export const REPLICATION_PERCENT = 15;

/**
 * Figure 5 of the PRESS paper. `t` is its T, and `largeFile` its S. `missThreshold` ends the locality-oblivious
 * start, in cluster/decide/distributed.ts, and `replication` is the queueing model's R.
 */
export const press: PolicyKind<'t' | 'largeFile' | 'missThreshold' | 'replication'> = {
  options: {
    t: {
      kind: 'count',
      default: 80,
      description: 'The load above which a node is overloaded.',
      unusedIf: ['modelIsIdeal'],
    },
    largeFile: {
      kind: 'size',
      default: '128KB',
      description: 'Files of this size or more are served where they are accepted, and never cached.',
      unusedIf: ['modelIsIdeal'],
    },
    missThreshold: {
      kind: 'share',
      default: '5%',
      description: 'The miss rate that ends the locality-oblivious start. `0%` skips that start.',
      unusedIf: ['nativeHardware', 'oneNodeDecides'],
    },
    replication: {
      kind: 'share',
      default: `${REPLICATION_PERCENT}%`,
      description: 'In the queueing model, the share of memory that holds replicated files.',
      unusedIf: ['notTheModel'],
    },
  },
  uses: ['loads', 'origin', 'server sets'],
  create({ loads }, { t, largeFile }, inputs) {
    const servers = inputs.servers!;
    const leastLoaded = searchOf(loads, inputs).leastLoadedFinder();
    const added = (target: number, node: number): number => {
      servers.add(target, node);
      return node;
    };
    return {
      pick(target, origin, sizeBytes) {
        const local = loads[origin] === OUT_OF_SERVICE ? leastLoaded() : origin;
        if (sizeBytes >= largeFile) return local;
        const serverSet = servers.of(target);
        if (serverSet.length === 0) return added(target, local);
        if (serverSet.includes(local)) return local;

        const n = serverSet.reduce((least, node) => (loads[node] < loads[least] ? node : least));
        if (loads[n] <= t) return n;
        if (loads[n] === OUT_OF_SERVICE) return added(target, local);
        if (loads[local] < t) return added(target, local);
        const p = leastLoaded();
        return loads[p] < t ? added(target, p) : n;
      },
    };
  },
};

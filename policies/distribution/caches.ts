import { remainder } from '../../common/numbers.ts';
import { hashNumber } from '../../common/random.ts';
import { OUT_OF_SERVICE, type PolicyKind, type PolicyOption } from '../policy.ts';
import { rendezvous } from './hashing/rendezvous.ts';
import { ring, virtualNodes } from './hashing/ring.ts';

// The schemes of `architecture: caches`. Each picks the cache that is responsible for an object. Sections are those
// of the paper on duplicated hash routing. What a cache then does is in cluster/caches/.

/** Section 2.4. */
const localCaching: PolicyOption = {
  kind: 'flag',
  default: false,
  description: 'Whether a cache also keeps what it fetches from another for its own clients.',
};
/** The default is Squid's longest. */
const queryTimeout: PolicyOption = {
  kind: 'duration',
  default: '2s',
  description: 'How long a cache waits for the answers to an ICP query.',
  unusedIf: ['noQueries'],
};

export const standalone: PolicyKind<never> = {
  options: {},
  uses: [],
  cooperation: 'none',
  create: () => ({ pick: (_, origin) => origin }),
};

/** Section 2.3.1: on a miss, a cache asks all the others. */
export const icp: PolicyKind<'queryTimeout'> = {
  ...standalone,
  options: { queryTimeout },
  cooperation: 'queries',
};

/** Section 2.3.2: one hash function over the caches that are up, so that a failure moves nearly every object. */
export const hash: PolicyKind<'localCaching'> = {
  options: { localCaching },
  uses: [],
  cooperation: 'hashing',
  create: ({ loads, salt }) => ({
    pick(target) {
      let upCount = 0;
      for (let node = 0; node < loads.length; node++) if (loads[node] !== OUT_OF_SERVICE) upCount++;
      let toPass = remainder(hashNumber(target ^ salt), upCount);
      let node = 0;
      while (loads[node] === OUT_OF_SERVICE || toPass-- > 0) node++;
      return node;
    },
  }),
};

/** Section 2.3.3: the highest score. */
export const robust: PolicyKind<'localCaching'> = {
  ...rendezvous,
  options: { localCaching },
  cooperation: 'hashing',
};

/** Section 2.4. An object's secondary has the second highest score, so it is where requests go if the primary fails. */
export const duplicated: PolicyKind<'localCaching' | 'copyFactor' | 'query' | 'queryTimeout'> = {
  ...robust,
  options: {
    localCaching,
    copyFactor: {
      kind: 'multiple',
      default: 4,
      description: "An object is copied again after this many cachefuls of the primary's own requests.",
    },
    query: { kind: 'flag', default: false, description: 'Asks the secondary by ICP before a copy.' },
    queryTimeout,
  },
};

/** Section 4 of the lecture: clients hash a URL to a virtual name, and DNS maps names to caches by consistent hashing. */
export const ringDns: PolicyKind<'names' | 'virtualNodes' | 'ttl' | 'hotLoad'> = {
  options: {
    names: { kind: 'points', default: 1000, description: 'How many virtual names there are.' },
    virtualNodes,
    ttl: {
      kind: 'seconds',
      default: '2s',
      description: 'How long a client may keep an answer, in whole seconds.',
    },
    hotLoad: {
      kind: 'share',
      default: '50%',
      description: "A name is spread while it gives a cache more than this share of a cache's mean load.",
    },
  },
  uses: ['weights'],
  cooperation: 'dns',
  create(cluster, options, inputs) {
    const byName = ring.create(cluster, options, inputs);
    return { pick: (target) => byName.pick(virtualNameOf(target, options.names), 0, NaN) };
  },
};

/** A number below `names`. DNS knows no target, so it asks the policy about `~name`. */
export function virtualNameOf(target: number, names: number): number {
  return target < 0 ? ~target : remainder(hashNumber(target), names);
}

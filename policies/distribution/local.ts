import { OUT_OF_SERVICE, type PolicyKind } from '../policy.ts';
import { leastLoadedFinder } from './least-loaded.ts';

/** The traditional server: whichever node accepts a request serves it. */
export const local: PolicyKind<never> = {
  options: {},
  uses: ['origin'],
  create({ loads }) {
    const leastLoaded = leastLoadedFinder(loads);
    return { pick: (_, origin) => (loads[origin] === OUT_OF_SERVICE ? leastLoaded() : origin) };
  },
};

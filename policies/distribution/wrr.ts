import type { PolicyKind } from '../policy.ts';
import { searchOf } from './least-loaded.ts';

/** Round-robin weighted by load (LARD paper, section 2.2): the fewest open connections, with ties rotating. */
export const wrr: PolicyKind<never> = {
  options: {},
  uses: ['loads'],
  boundsLoad: true,
  create: ({ loads }, _, inputs) => ({ pick: searchOf(loads, inputs).leastLoadedFinder() }),
};

import { hashNumber } from '../../common/random.ts';
import type { PolicyKind } from '../policy.ts';

/** Locality-based (LARD paper, section 2.3): a hash of the target, whatever the load. */
export const lb: PolicyKind<never> = {
  options: {},
  uses: [],
  create: ({ loads, salt }) => ({ pick: (target) => hashNumber(target ^ salt) % loads.length }),
};

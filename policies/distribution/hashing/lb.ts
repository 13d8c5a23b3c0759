import { hashNumber } from '../../../common/random.ts';
import type { PolicyKind } from '../../policy.ts';
import { firstInService } from '../in-service.ts';

/** Locality-based (LARD paper, section 2.3): a hash of the target, whatever the load. */
export const lb: PolicyKind<never> = {
  options: {},
  uses: [],
  create: ({ loads, salt }) => ({
    // Hashing again spreads a failed node's targets over the rest, and moves no others.
    pick: (target) =>
      firstInService(
        loads,
        (attempt) => hashNumber(target ^ salt ^ (attempt && hashNumber(attempt))) % loads.length,
      ),
  }),
};

import type { PolicyKind } from '../policy.ts';
import { firstInService } from './in-service.ts';

/** Round-robin: each node in turn, whatever its load. */
export const rr: PolicyKind<never> = {
  options: {},
  uses: [],
  create({ loads }) {
    let turn = 0;
    return { pick: () => firstInService(loads, () => turn++ % loads.length) };
  },
};

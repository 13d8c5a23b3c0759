import type { PolicyKind } from '../policy.ts';
import { firstInService } from './in-service.ts';

/** Any node, with equal chances. */
export const random: PolicyKind<never> = {
  options: {},
  uses: [],
  create: ({ loads, random }) => ({
    pick: () => firstInService(loads, () => Math.floor(random() * loads.length)),
  }),
};

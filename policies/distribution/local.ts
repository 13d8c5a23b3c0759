import type { PolicyKind } from '../policy.ts';

/** The traditional server: whichever node accepts a request serves it. */
export const local: PolicyKind<never> = {
  options: {},
  uses: ['origin'],
  create: () => ({ pick: (_, origin) => origin }),
};

import type { PolicyKind } from '../policy.ts';

/** Any node, with equal chances. */
export const random: PolicyKind<never> = {
  options: {},
  uses: [],
  create: (cluster) => ({ pick: () => Math.floor(cluster.random() * cluster.nodes.length) }),
};

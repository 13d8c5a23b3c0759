import type { PolicyKind } from '../policy.ts';

/**
 * The power of two choices (Mitzenmacher, 2001): the less loaded of two different nodes, drawn at random.
 * With stale loads it beats the least loaded of all, because not every request runs to the same node.
 */
export const p2c: PolicyKind<never> = {
  options: {},
  uses: ['loads'],
  create: ({ loads, random }) => ({
    pick() {
      const first = Math.floor(random() * loads.length);
      const second = (first + 1 + Math.floor(random() * (loads.length - 1))) % loads.length;
      return loads[second] < loads[first] ? second : first;
    },
  }),
};

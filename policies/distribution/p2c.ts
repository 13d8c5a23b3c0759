import type { PolicyKind } from '../policy.ts';
import { firstInService } from './in-service.ts';

const MOST_DRAWS = 100;

/**
 * The power of two choices (Mitzenmacher, 2001): the less loaded of two different nodes, drawn at random.
 * With stale loads it beats the least loaded of all, because not every request runs to the same node.
 */
export const p2c: PolicyKind<never> = {
  options: {},
  uses: ['loads'],
  create: ({ loads, random }) => ({
    pick() {
      const first = firstInService(loads, () => Math.floor(random() * loads.length));
      const other = (): number => (first + 1 + Math.floor(random() * (loads.length - 1))) % loads.length;
      // The first may be the only one in service.
      const second = firstInService(loads, (attempt) => (attempt < MOST_DRAWS ? other() : first));
      return loads[second] < loads[first] ? second : first;
    },
  }),
};

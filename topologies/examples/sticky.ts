import { type CreatePolicy, leastLoadedFinder } from 'batonnet';

/** Keeps each target on one node, until that node has `slack` more connections than the least loaded. */
const sticky: CreatePolicy<{ slack?: number }> = ({ loads }, { slack = 40 }) => {
  const homes = new Map<number, number>();
  const leastLoaded = leastLoadedFinder(loads);
  return {
    pick(target) {
      const home = homes.get(target);
      if (home !== undefined && loads[home] <= Math.min(...loads) + slack) return home;
      homes.set(target, leastLoaded());
      return homes.get(target)!;
    },
  };
};
export default sticky;

import { LoadSearch } from '../containers/load-search.ts';
import type { PolicyInputs } from '../policy.ts';

/** The quickest way that a built-in policy has to search its loads. */
export function searchOf(loads: readonly number[], inputs?: PolicyInputs): LoadSearch {
  return inputs?.shownLoads?.search() ?? new LoadSearch(loads);
}

/** Returns a function that finds the least loaded node. Ties rotate, or an idle cluster would use only node 0. */
export function leastLoadedFinder(loads: readonly number[]): () => number {
  return new LoadSearch(loads).leastLoadedFinder();
}

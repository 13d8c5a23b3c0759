/** Returns a function that finds the least loaded node. Ties rotate, or an idle cluster would use only node 0. */
export function leastLoadedFinder(loads: readonly number[]): () => number {
  let start = 0;
  return () => {
    let best = start;
    for (let step = 1; step < loads.length; step++) {
      const node = start + step < loads.length ? start + step : start + step - loads.length;
      if (loads[node] < loads[best]) best = node;
    }
    start = (best + 1) % loads.length;
    return best;
  };
}

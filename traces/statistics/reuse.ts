import type { RecordedWorkload } from '../workload.ts';

/** The tree has sums for blocks of so many requests, which keeps it small. Within a block they are added one by one. */
const BLOCK = 16;

/**
 * Calls back for each request that repeats a target, with the distinct targets that were asked for since its last request,
 * and with their bytes. Both include the target itself. So an LRU cache hits if it has room for that much (Mattson et al., 1970).
 */
export function forEachReuse(
  { sizes, requests }: RecordedWorkload,
  onReuse: (targets: number, bytes: number) => void,
): void {
  /** By target: the place of its latest request. */
  const latest = new Int32Array(sizes.length).fill(-1);
  /** By request: 1 until its target is asked for again. Those requests are what is summed. */
  const isLatest = new Uint8Array(requests.length);
  // A Fenwick tree, which sums all later blocks in logarithmic time.
  const blocks = Math.ceil(requests.length / BLOCK);
  const targetSums = new Int32Array(blocks + 1);
  const byteSums = new Float64Array(blocks + 1);
  const change = (place: number, sign: number, size: number): void => {
    isLatest[place] += sign;
    for (let node = Math.floor(place / BLOCK) + 1; node > 0; node -= node & -node) {
      targetSums[node] += sign;
      byteSums[node] += sign * size;
    }
  };

  for (let at = 0; at < requests.length; at++) {
    const target = requests[at];
    const before = latest[target];
    if (before >= 0) {
      let targets = 0;
      let bytes = 0;
      const nextBlock = Math.floor(before / BLOCK) + 1;
      for (let place = before, end = Math.min(at, nextBlock * BLOCK); place < end; place++) {
        if (!isLatest[place]) continue;
        targets++;
        bytes += sizes[requests[place]];
      }
      for (let node = nextBlock + 1; node <= blocks; node += node & -node) {
        targets += targetSums[node];
        bytes += byteSums[node];
      }
      onReuse(targets, bytes);
      change(before, -1, sizes[target]);
    }
    change(at, +1, sizes[target]);
    latest[target] = at;
  }
}

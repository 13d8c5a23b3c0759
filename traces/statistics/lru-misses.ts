import type { RecordedWorkload } from '../workload.ts';

export interface LruOptions {
  /** The requests at the start that fill the caches, and are not counted. */
  warmupRequests?: number;
  /** Larger files are never cached. Nor is a file that is larger than its cache. */
  largestCached?: number;
}

/**
 * How many requests an LRU cache of each capacity misses, from one pass over the requests.
 *
 * An LRU cache holds just the targets that were asked for since some earlier request. So a cache needs no list of its
 * own, only the place of that request and the bytes in use. To evict is to move that place on.
 */
export function lruMisses(
  { sizes, requests }: Pick<RecordedWorkload, 'sizes' | 'requests'>,
  capacities: number[],
  { warmupRequests = 0, largestCached = Infinity }: LruOptions = {},
): number[] {
  const caches = capacities.map((capacity) => ({
    capacity,
    largest: Math.min(capacity, largestCached),
    oldest: 0,
    used: 0,
    misses: 0,
  }));
  /** By target: the place of its latest request. */
  const latest = new Int32Array(sizes.length).fill(-1);
  /** By request: 1 until its target is asked for again. */
  const isLatest = new Uint8Array(requests.length);

  for (let at = 0; at < requests.length; at++) {
    const target = requests[at];
    const size = sizes[target];
    const before = latest[target];
    if (before >= 0) isLatest[before] = 0;
    isLatest[at] = 1;
    latest[target] = at;
    for (const cache of caches) {
      const fits = size <= cache.largest;
      if (fits && before >= cache.oldest) continue;
      if (at >= warmupRequests) cache.misses++;
      if (fits) cache.used += size;
      for (; cache.used > cache.capacity; cache.oldest++) {
        if (!isLatest[cache.oldest]) continue;
        const oldestSize = sizes[requests[cache.oldest]];
        if (oldestSize <= cache.largest) cache.used -= oldestSize;
      }
    }
  }
  return caches.map(({ misses }) => misses);
}

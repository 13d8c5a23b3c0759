import { KB } from '../../common/numbers.ts';
import { LruCache } from '../../policies/replacement/lru.ts';

export const PAGE_BYTES = 4 * KB;

/** The room that a file takes in memory or on a disk. */
export function inWholePages(sizeBytes: number): number {
  return PAGE_BYTES * Math.ceil(sizeBytes / PAGE_BYTES);
}

/** What the simulator puts in place of Linux's page cache: plain LRU, in which a file takes whole pages. */
export class PagedCache extends LruCache {
  override add(target: number, sizeBytes: number): void {
    super.add(target, inWholePages(sizeBytes));
  }
}

import { LruMap } from '../../common/lru-map.ts';
import type { Cache } from './cache.ts';

/** Evicts the least recently used file. */
export class LruCache implements Cache {
  usedBytes = 0;
  private readonly sizes = new LruMap<number>();

  constructor(private readonly capacityBytes: number) {}

  lookUp(target: number): boolean {
    return this.sizes.get(target) !== undefined;
  }

  add(target: number, sizeBytes: number): void {
    if (sizeBytes > this.capacityBytes) return;
    while (this.usedBytes + sizeBytes > this.capacityBytes) this.usedBytes -= this.sizes.dropOldest()!;
    this.sizes.set(target, sizeBytes);
    this.usedBytes += sizeBytes;
  }
}

import { Cache } from './cache.ts';

/** Every file is worth the same, so the least recently used is evicted. */
export class LruCache extends Cache {
  protected worthOf(): number {
    return 0;
  }
}

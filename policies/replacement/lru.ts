import { RecencyOrder } from '../containers/recency-order.ts';
import { Cache } from './cache.ts';

/** Every file is worth the same, so the least recently used is evicted. */
export class LruCache extends Cache {
  constructor(capacityBytes: number) {
    super(capacityBytes, new RecencyOrder());
  }

  protected worthOf(): number {
    return 0;
  }
}

import { RecencyOrder } from '../containers/recency-order.ts';
import { NONE } from '../containers/slots.ts';
import { WorthCache } from './worth-cache.ts';

/** Every file is worth the same, so the least recently used is evicted. */
export class LruCache extends WorthCache {
  constructor(capacityBytes: number) {
    super(capacityBytes, new RecencyOrder());
  }

  /** It needs no size, and to read one is a wait for main memory. */
  override lookUp(target: number): boolean {
    const slot = this.files.find(target);
    if (slot !== NONE) this.files.use(slot, 0);
    return slot !== NONE;
  }

  protected worthOf(): number {
    return 0;
  }
}

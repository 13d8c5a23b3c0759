import { EvictionOrder } from './eviction-order.ts';
import { NONE } from './slots.ts';

/** A map from whole numbers that forgets the key used longest ago when it outgrows its limit. */
export class LruMap<V> {
  private readonly order = new EvictionOrder();
  private readonly values: V[] = [];

  constructor(private readonly limit: number) {}

  get size(): number {
    return this.order.size;
  }

  keys(): number[] {
    return this.order.allKeys();
  }

  /** Counts as a use of the key. */
  get(key: number): V | undefined {
    const slot = this.useSlotOf(key);
    return slot === NONE ? undefined : this.values[slot];
  }

  set(key: number, value: V): void {
    const { order } = this;
    const slot = this.useSlotOf(key);
    this.values[slot === NONE ? order.add(key, 0) : slot] = value;
    if (order.size > this.limit) order.removeFirst();
  }

  /** Counts a use of the key, and returns its slot or NONE. */
  protected useSlotOf(key: number): number {
    const slot = this.order.find(key);
    if (slot !== NONE) this.order.use(slot, 0);
    return slot;
  }
}

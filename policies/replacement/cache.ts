import { EvictionOrder, NONE } from '../../common/eviction-order.ts';

/**
 * A node's main memory, which holds whole files. It evicts the file of least worth, and of equals the least
 * recently used. A replacement policy says what a file is worth.
 */
export abstract class Cache {
  usedBytes = 0;
  onEvict: ((target: number) => void) | undefined = undefined;
  /** The worth of the file that was evicted last. */
  protected evictedWorth = 0;
  private readonly order = new EvictionOrder();
  /** By slot. */
  private readonly sizes: number[] = [];

  constructor(private readonly capacityBytes: number) {}

  /** What a file is worth if it is used now. For one file, this may never fall. */
  protected abstract worthOf(sizeBytes: number): number;

  /** Whether the target is cached. A hit counts as a use. */
  lookUp(target: number): boolean {
    const slot = this.order.find(target);
    if (slot !== NONE) this.order.use(slot, this.worthOf(this.sizes[slot]));
    return slot !== NONE;
  }

  /** The same, but it is no use. */
  has(target: number): boolean {
    return this.order.find(target) !== NONE;
  }

  /** Adds a target that is not cached, evicting others to make room. One that could never fit is left out. */
  add(target: number, sizeBytes: number): void {
    if (sizeBytes > this.capacityBytes) return;
    while (this.usedBytes + sizeBytes > this.capacityBytes) this.evict();
    this.sizes[this.order.add(target, this.worthOf(sizeBytes))] = sizeBytes;
    this.usedBytes += sizeBytes;
  }

  targets(): number[] {
    return this.order.allKeys();
  }

  /** The file that would be evicted first. */
  nextVictim(): { target: number; worth: number } | undefined {
    const slot = this.order.first();
    return slot === NONE ? undefined : { target: this.order.keyIn(slot), worth: this.order.worthIn(slot) };
  }

  private evict(): void {
    const slot = this.order.removeFirst();
    this.evictedWorth = this.order.worthIn(slot);
    this.usedBytes -= this.sizes[slot];
    this.onEvict?.(this.order.keyIn(slot));
  }
}

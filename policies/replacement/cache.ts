import { EvictionOrder } from '../containers/eviction-order.ts';
import { NONE, type Order } from '../containers/slots.ts';

/**
 * A node's main memory, which holds whole files. It evicts the file of least worth, and of equals the least
 * recently used. A replacement policy says what a file is worth.
 */
export abstract class Cache {
  usedBytes = 0;
  onEvict: ((target: number) => void) | undefined = undefined;
  /** The worth of the file that was evicted last. */
  protected evictedWorth = 0;
  /** By slot. */
  private readonly sizes: number[] = [];
  private readonly notes: number[] = [];

  constructor(
    readonly capacityBytes: number,
    private readonly order: Order = new EvictionOrder(),
  ) {}

  /** How many files it holds. */
  get count(): number {
    return this.order.size;
  }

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
    const slot = this.order.add(target, this.worthOf(sizeBytes));
    this.sizes[slot] = sizeBytes;
    if (slot < this.notes.length) this.notes[slot] = -Infinity;
    this.usedBytes += sizeBytes;
  }

  /** A number that its owner keeps with a file, for as long as that is cached. -Infinity if there is none. */
  noteOn(target: number): number {
    return this.notes[this.order.find(target)] ?? -Infinity;
  }

  setNote(target: number, note: number): void {
    const slot = this.order.find(target);
    while (this.notes.length <= slot) this.notes.push(-Infinity);
    if (slot !== NONE) this.notes[slot] = note;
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

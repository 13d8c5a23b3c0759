import { Heap } from './heap.ts';
import { doubled } from './typed-arrays.ts';

/** No slot. */
export const NONE = -1;

/** Keys up to this many times the number of slots are found in an array. */
const LOW_KEYS_A_SLOT = 16;
const MOST_LOW_KEYS = 2 ** 24;

/**
 * A set of whole numbers that knows which to give up first: the one of least worth, and of equals the one that was
 * used longest ago. Each key has a slot, a small number by which its owner can keep more about it.
 *
 * It is made of typed arrays. With a Map of objects, the simulator spends most of its time waiting for memory.
 */
export class EvictionOrder {
  size = 0;
  // Each key's slot. Popular targets have low numbers, so most searches end in the first few lines of the array.
  private lowSlots = new Int32Array(0);
  private highSlots = new Map<number, number>();
  private readonly freeSlots: number[] = [];
  // By slot.
  private keys: Float64Array = new Float64Array(16);
  /** A worth, and then a last use. */
  private uses: Float64Array = new Float64Array(32);
  private useCount = 0;
  /** Slots, by their worth and last use as those were when they entered it. */
  private readonly heap = new Heap<number>();

  /** A key's slot, or NONE. */
  find(key: number): number {
    return this.isLow(key) ? this.lowSlots[key] : (this.highSlots.get(key) ?? NONE);
  }

  /** The key must be new. Returns its slot. */
  add(key: number, worth: number): number {
    if (this.size === this.keys.length) this.grow();
    const slot = this.freeSlots.pop() ?? this.size;
    this.size++;
    this.keys[slot] = key;
    this.setSlot(key, slot);
    this.heap.push(worth, this.useCount, slot);
    this.use(slot, worth);
    return slot;
  }

  /** The worth may not be lower than it was. */
  use(slot: number, worth: number): void {
    this.uses[2 * slot] = worth;
    this.uses[2 * slot + 1] = this.useCount++;
  }

  allKeys(): number[] {
    const free = new Set(this.freeSlots);
    return [...this.keys.subarray(0, this.size + free.size)].filter((_, slot) => !free.has(slot));
  }

  keyIn(slot: number): number {
    return this.keys[slot];
  }

  worthIn(slot: number): number {
    return this.uses[2 * slot];
  }

  /** The slot of the key that would be given up first, or NONE. */
  first(): number {
    const { heap } = this;
    // A use only ever moves a key back, so it need not touch the heap: a key that surfaces too early is put back.
    for (let slot = heap.peek(); slot !== undefined; slot = heap.peek()) {
      const lastUse = this.uses[2 * slot + 1];
      if (heap.firstOrder === lastUse) return slot;
      heap.replaceFirst(this.worthIn(slot), lastUse, slot);
    }
    return NONE;
  }

  /** Returns the slot that it had, which can be read until the next `add`. */
  removeFirst(): number {
    const slot = this.first();
    this.setSlot(this.keys[slot], NONE);
    this.heap.removeFirst();
    this.freeSlots.push(slot);
    this.size--;
    return slot;
  }

  private isLow(key: number): boolean {
    return key < this.lowSlots.length && key >>> 0 === key;
  }

  private setSlot(key: number, slot: number): void {
    if (this.isLow(key)) this.lowSlots[key] = slot;
    else if (slot === NONE) this.highSlots.delete(key);
    else this.highSlots.set(key, slot);
  }

  /** Only when every slot is in use. */
  private grow(): void {
    [this.keys, this.uses] = [doubled(this.keys), doubled(this.uses)];
    this.lowSlots = new Int32Array(Math.min(LOW_KEYS_A_SLOT * this.keys.length, MOST_LOW_KEYS)).fill(NONE);
    this.highSlots = new Map();
    for (let slot = 0; slot < this.size; slot++) this.setSlot(this.keys[slot], slot);
  }
}

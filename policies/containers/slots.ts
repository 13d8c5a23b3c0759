import { hashNumber } from '../../common/random.ts';
import { doubled } from '../../common/typed-arrays.ts';

/** No slot. */
export const NONE = -1;

/** Keys up to this many times the number of slots are found in an array. */
const LOW_KEYS_A_SLOT = 16;
const MOST_LOW_KEYS = 2 ** 20;

/**
 * A set of whole numbers. Each key has a slot, a small number by which its owner can keep more about it.
 *
 * It is made of typed arrays. With a Map of objects, the simulator spends most of its time waiting for memory.
 */
export abstract class Slots {
  size = 0;
  /** By slot. */
  private keys: Float64Array = new Float64Array(16);
  // Each key's slot. Popular targets have low numbers, so most searches end in the first few lines of the array.
  private lowSlots = new Int32Array(0);
  /**
   * For the other keys: a hash table, at most half full, in which a key may stand after its own place. A place has a
   * slot and then the low 32 bits of its key, so that a search reads from just one part of memory.
   */
  private table = new Int32Array(64).fill(NONE);
  /** Whether it has had a key that its low 32 bits do not tell from all others. */
  private hasWideKeys = false;
  private readonly freeSlots: number[] = [];

  /** A key's slot, or NONE. */
  find(key: number): number {
    return this.isLow(key) ? this.lowSlots[key] : this.table[this.placeOf(key)];
  }

  allKeys(): number[] {
    const free = new Set(this.freeSlots);
    return [...this.keys.subarray(0, this.size + free.size)].filter((_, slot) => !free.has(slot));
  }

  keyIn(slot: number): number {
    return this.keys[slot];
  }

  /** There are about to be twice as many slots. */
  protected abstract onGrow(): void;

  /** The key must be new. */
  protected take(key: number): number {
    if (this.size === this.keys.length) this.grow();
    const slot = this.freeSlots.pop() ?? this.size;
    this.size++;
    this.keys[slot] = key;
    this.enter(key, slot);
    return slot;
  }

  /** The slot can be read until the next is taken. */
  protected free(slot: number): void {
    const key = this.keys[slot];
    if (this.isLow(key)) this.lowSlots[key] = NONE;
    else this.closeGap(this.placeOf(key));
    this.freeSlots.push(slot);
    this.size--;
  }

  private isLow(key: number): boolean {
    return key < this.lowSlots.length && key >>> 0 === key;
  }

  private enter(key: number, slot: number): void {
    if (this.isLow(key)) return void (this.lowSlots[key] = slot);
    const place = this.placeOf(key);
    this.table[place] = slot;
    this.table[place + 1] = key;
    if ((key | 0) !== key) this.hasWideKeys = true;
  }

  /** Where a high key is, or else the empty place where it belongs. */
  private placeOf(key: number): number {
    const { table } = this;
    const mask = table.length - 1;
    const bits = key | 0;
    const bitsSuffice = bits === key && !this.hasWideKeys;
    for (let place = (hashNumber(bits) << 1) & mask; ; place = (place + 2) & mask) {
      const slot = table[place];
      if (slot === NONE || (table[place + 1] === bits && (bitsSuffice || this.keys[slot] === key)))
        return place;
    }
  }

  /** Moves later keys back, so that no search for one stops at the gap. */
  private closeGap(first: number): void {
    const { table } = this;
    const mask = table.length - 1;
    let gap = first;
    for (let place = (gap + 2) & mask; table[place] !== NONE; place = (place + 2) & mask) {
      const stepsFromHome = (place - (hashNumber(table[place + 1]) << 1)) & mask;
      if (stepsFromHome < ((place - gap) & mask)) continue;
      table[gap] = table[place];
      table[gap + 1] = table[place + 1];
      gap = place;
    }
    table[gap] = NONE;
  }

  /** Only when every slot is in use. */
  private grow(): void {
    this.onGrow();
    this.keys = doubled(this.keys);
    this.lowSlots = new Int32Array(Math.min(LOW_KEYS_A_SLOT * this.keys.length, MOST_LOW_KEYS)).fill(NONE);
    this.table = new Int32Array(4 * this.keys.length).fill(NONE);
    for (let slot = 0; slot < this.size; slot++) this.enter(this.keys[slot], slot);
  }
}

/** Slots that know which to give up first. */
export interface Order extends Slots {
  /** The key must be new. Returns its slot. */
  add(key: number, worth: number): number;
  /** The worth may not be lower than it was. */
  use(slot: number, worth: number): void;
  worthIn(slot: number): number;
  /** The slot of the key that would be given up first, or NONE. */
  first(): number;
  /** Returns the slot that it had, which can be read until the next `add`. */
  removeFirst(): number;
}

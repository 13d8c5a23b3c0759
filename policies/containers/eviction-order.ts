import { Heap } from '../../common/heap.ts';
import { NONE, type Order, Slots } from './slots.ts';
import { doubled } from '../../common/typed-arrays.ts';

/** Gives up the key of least worth, and of equals the one that was used longest ago. */
export class EvictionOrder extends Slots implements Order {
  /** By slot: a worth, and then a last use. */
  private uses: Float64Array = new Float64Array(32);
  private useCount = 0;
  /** Slots, by their worth and last use as those were when they entered it. */
  private readonly heap = new Heap<number>();

  add(key: number, worth: number): number {
    const slot = this.take(key);
    this.heap.push(worth, this.useCount, slot);
    this.use(slot, worth);
    return slot;
  }

  use(slot: number, worth: number): void {
    this.uses[2 * slot] = worth;
    this.uses[2 * slot + 1] = this.useCount++;
  }

  worthIn(slot: number): number {
    return this.uses[2 * slot];
  }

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

  removeFirst(): number {
    const slot = this.first();
    this.heap.removeFirst();
    this.free(slot);
    return slot;
  }

  protected onGrow(): void {
    this.uses = doubled(this.uses);
  }
}

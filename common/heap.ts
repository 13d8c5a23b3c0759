import { doubled } from './typed-arrays.ts';

/**
 * A binary min-heap. The item with the smallest key comes out first, and of equal keys the one with the smallest
 * order, so that nothing depends on the heap's shape. Numbers are in typed arrays, where they cost no allocation.
 */
export class Heap<T> {
  size = 0;
  private keys: Float64Array = new Float64Array(16);
  private orders: Float64Array = new Float64Array(16);
  private readonly items: T[] = [];

  /** These two mean nothing while the heap is empty. */
  get firstKey(): number {
    return this.keys[0];
  }

  get firstOrder(): number {
    return this.orders[0];
  }

  peek(): T | undefined {
    return this.items[0];
  }

  push(key: number, order: number, item: T): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, orders, items } = this;
    let place = this.size++;
    items.push(item);
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (key > keys[parent] || (key === keys[parent] && order > orders[parent])) break;
      keys[place] = keys[parent];
      orders[place] = orders[parent];
      items[place] = items[parent];
      place = parent;
    }
    keys[place] = key;
    orders[place] = order;
    items[place] = item;
  }

  removeFirst(): void {
    const last = this.items.pop()!;
    if (--this.size > 0) this.replaceFirst(this.keys[this.size], this.orders[this.size], last);
  }

  /** The same as `removeFirst` and then `push`, in half the time. */
  replaceFirst(key: number, order: number, item: T): void {
    const { keys, orders, items, size } = this;
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      const right = child + 1;
      // Without a branch for the usual case, which the processor could not predict.
      if (right < size)
        child +=
          keys[right] === keys[child] ? +(orders[right] < orders[child]) : +(keys[right] < keys[child]);
      if (key < keys[child] || (key === keys[child] && order < orders[child])) break;
      keys[place] = keys[child];
      orders[place] = orders[child];
      items[place] = items[child];
      place = child;
    }
    keys[place] = key;
    orders[place] = order;
    items[place] = item;
  }

  private grow(): void {
    this.keys = doubled(this.keys);
    this.orders = doubled(this.orders);
  }
}

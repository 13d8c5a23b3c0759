/** First in, first out. Unlike `Array.shift`, taking an item costs the same however many wait. */
export class Queue<T> {
  length = 0;
  /** A ring whose size is always a power of two, so that a mask wraps an index. */
  private ring = new Array<T | undefined>(16).fill(undefined);
  private head = 0;

  push(item: T): void {
    if (this.length === this.ring.length) this.grow();
    this.ring[(this.head + this.length++) & (this.ring.length - 1)] = item;
  }

  peek(): T | undefined {
    return this.ring[this.head];
  }

  shift(): T | undefined {
    if (this.length === 0) return undefined;
    const item = this.ring[this.head];
    this.ring[this.head] = undefined;
    this.head = (this.head + 1) & (this.ring.length - 1);
    this.length--;
    return item;
  }

  private grow(): void {
    const room = new Array<undefined>(this.length).fill(undefined);
    this.ring = [...this.ring.slice(this.head), ...this.ring.slice(0, this.head), ...room];
    this.head = 0;
  }
}

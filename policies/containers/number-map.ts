import { KeySet } from './key-set.ts';
import { NONE } from './slots.ts';

/**
 * A map from whole numbers, for keys that come and go all the time. A `Map` makes itself a new table every few
 * deletions. Once those are made in V8's old generation, the dead ones keep short-lived values alive until a full
 * collection, and a run spends much of its time copying them.
 */
export class NumberMap<V> {
  private readonly keys = new KeySet();
  /** By slot. */
  private readonly values: (V | undefined)[] = [];

  has(key: number): boolean {
    return this.keys.find(key) !== NONE;
  }

  get(key: number): V | undefined {
    const slot = this.keys.find(key);
    return slot === NONE ? undefined : this.values[slot];
  }

  /** The key must be new. */
  add(key: number, value: V): void {
    this.values[this.keys.add(key)] = value;
  }

  /** The key must be present. Returns its value. */
  remove(key: number): V {
    const slot = this.keys.remove(key);
    const value = this.values[slot]!;
    this.values[slot] = undefined;
    return value;
  }

  /** In no order. */
  entries(): [key: number, value: V][] {
    return this.keys.allKeys().map((key) => [key, this.get(key)!]);
  }
}

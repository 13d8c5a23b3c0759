import { Heap, type HeapItem } from '../../common/heap.ts';
import type { Cache } from './cache.ts';

interface Entry extends HeapItem {
  target: number;
  sizeBytes: number;
  /** The file's H and its last use. `key` and `order` hold the two as they were when it entered the heap. */
  h: number;
  lastUse: number;
}

/**
 * Greedy-Dual-Size (Cao and Irani, 1997) with a cost of 1. A use sets a file's H to L + 1/size.
 * The file with the lowest H is evicted, and L rises to that H. Of equal files, the least recently used goes.
 */
export class GdsCache implements Cache {
  usedBytes = 0;
  private l = 0;
  private uses = 0;
  private readonly entries = new Map<number, Entry>();
  private readonly heap = new Heap<Entry>();

  constructor(private readonly capacityBytes: number) {}

  lookUp(target: number): boolean {
    const entry = this.entries.get(target);
    if (entry === undefined) return false;
    this.use(entry);
    return true;
  }

  add(target: number, sizeBytes: number): void {
    if (sizeBytes > this.capacityBytes) return;
    while (this.usedBytes + sizeBytes > this.capacityBytes) this.evict();
    const entry: Entry = { target, sizeBytes, h: 0, lastUse: 0, key: 0, order: 0 };
    this.use(entry);
    this.enqueue(entry);
    this.entries.set(target, entry);
    this.usedBytes += sizeBytes;
  }

  private use(entry: Entry): void {
    entry.h = this.l + 1 / Math.max(1, entry.sizeBytes);
    entry.lastUse = this.uses++;
  }

  private enqueue(entry: Entry): void {
    entry.key = entry.h;
    entry.order = entry.lastUse;
    this.heap.push(entry);
  }

  private evict(): void {
    // A hit only ever raises H, so it need not touch the heap: a file that surfaces too early is put back.
    let entry = this.heap.pop()!;
    while (entry.order !== entry.lastUse) {
      this.enqueue(entry);
      entry = this.heap.pop()!;
    }
    this.l = entry.h;
    this.entries.delete(entry.target);
    this.usedBytes -= entry.sizeBytes;
  }
}

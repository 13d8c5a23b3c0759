const BITS = 16;

/** Which caches may hold each target. It spares most ICP queries a search of their cache, which is a wait for main memory. */
export class Holders {
  /** By target: a bit for each cache. If there are more caches than bits, they share them. */
  private readonly masks: Uint16Array;

  constructor(
    targetCount: number,
    private readonly cacheCount: number,
  ) {
    this.masks = new Uint16Array(targetCount);
  }

  add(target: number, node: number): void {
    this.masks[target] |= bitOf(node);
  }

  remove(target: number, node: number): void {
    if (this.cacheCount <= BITS) this.masks[target] &= ~bitOf(node);
  }

  /** False only if the cache does not hold the target. */
  mayHold(target: number, node: number): boolean {
    return (this.masks[target] & bitOf(node)) !== 0;
  }
}

function bitOf(node: number): number {
  return 1 << (node % BITS);
}

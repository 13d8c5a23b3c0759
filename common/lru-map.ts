interface Link<V> {
  key: number;
  value: V;
  older: Link<V> | undefined;
  newer: Link<V> | undefined;
}

/** A map that knows which key was used longest ago, and forgets that key when it outgrows its limit. */
export class LruMap<V> {
  private readonly links = new Map<number, Link<V>>();
  private oldest: Link<V> | undefined;
  private newest: Link<V> | undefined;

  constructor(private readonly limit: number = Infinity) {}

  get size(): number {
    return this.links.size;
  }

  /** Counts as a use of the key. */
  get(key: number): V | undefined {
    const link = this.links.get(key);
    if (link === undefined) return undefined;
    this.unlink(link);
    this.append(link);
    return link.value;
  }

  set(key: number, value: V): void {
    const former = this.links.get(key);
    if (former) this.unlink(former);
    const link: Link<V> = { key, value, older: undefined, newer: undefined };
    this.links.set(key, link);
    this.append(link);
    if (this.links.size > this.limit) this.dropOldest();
  }

  dropOldest(): V | undefined {
    const link = this.oldest;
    if (link === undefined) return undefined;
    this.unlink(link);
    this.links.delete(link.key);
    return link.value;
  }

  private unlink({ older, newer }: Link<V>): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
  }

  private append(link: Link<V>): void {
    link.older = this.newest;
    link.newer = undefined;
    if (this.newest) this.newest.newer = link;
    else this.oldest = link;
    this.newest = link;
  }
}

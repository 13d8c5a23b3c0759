import { LruMap } from './lru-map.ts';

/** Beyond this many, the least recently used target is forgotten. */
const MOST_TARGETS = 4_000_000;
const NO_NODES: readonly number[] = [];

/** A node has begun or ceased to cache some targets. */
export interface CacheNews {
  node: number;
  targets: number[];
  isCached: boolean;
}

/** The PRESS paper's Servers array: for each target, the nodes that are believed to cache it. */
export class ServerSets {
  private readonly sets = new LruMap<readonly number[]>(MOST_TARGETS);

  /** `onChange` hears of each change that is made here, as opposed to heard of from elsewhere. */
  constructor(private readonly onChange?: (news: CacheNews) => void) {}

  of(target: number): readonly number[] {
    return this.sets.get(target) ?? NO_NODES;
  }

  add(target: number, node: number): void {
    if (this.set(target, node, true)) this.onChange?.({ node, targets: [target], isCached: true });
  }

  remove(target: number, node: number): void {
    if (this.set(target, node, false)) this.onChange?.({ node, targets: [target], isCached: false });
  }

  hear({ node, targets, isCached }: CacheNews): void {
    for (const target of targets) this.set(target, node, isCached);
  }

  /** A node has been missed, and may come back with an empty cache. */
  forget(node: number): void {
    this.hear({ node, targets: this.sets.keys(), isCached: false });
  }

  /** Each target with each of its nodes. */
  pairs(): [target: number, node: number][] {
    return this.sets
      .keys()
      .flatMap((target) => this.of(target).map((node): [number, number] => [target, node]));
  }

  /** False if it was so already. */
  private set(target: number, node: number, isCached: boolean): boolean {
    const nodes = this.of(target);
    if (nodes.includes(node) === isCached) return false;
    this.sets.set(target, isCached ? [...nodes, node] : nodes.filter((other) => other !== node));
    return true;
  }
}

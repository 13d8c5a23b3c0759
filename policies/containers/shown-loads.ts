import { LoadSearch } from './load-search.ts';
import { LoadTree } from './load-tree.ts';

/** With fewer nodes, to look at them all is quicker than to keep a tree. */
const LEAST_NODES_FOR_A_TREE = 24;

/** The loads as a policy sees them. Every change goes through `set`, so that they can be searched quickly. */
export class ShownLoads {
  private readonly values: number[];
  /** Present once a policy has asked for it. */
  private tree: LoadTree | undefined = undefined;

  constructor(nodeCount: number) {
    this.values = Array.from({ length: nodeCount }, () => 0);
  }

  /** The array is live. */
  get loads(): readonly number[] {
    return this.values;
  }

  set(node: number, load: number): void {
    this.values[node] = load;
    this.tree?.onChange(node);
  }

  search(): LoadSearch {
    const { values } = this;
    return values.length < LEAST_NODES_FOR_A_TREE
      ? new LoadSearch(values)
      : (this.tree ??= new LoadTree(values));
  }
}

import type { NodeInfo } from '../interface.ts';
import { LoadSearch, OUT_OF_SERVICE } from './load-search.ts';

/** Gives the same answers as a search of all nodes, in logarithmic time. It must hear of each change of a load. */
export class LoadTree extends LoadSearch {
  /**
   * A binary tree, in which place p has the children 2p and 2p + 1, and holds the least load below it. The root is at 1,
   * and the leaves are the nodes, in order.
   */
  private readonly least: Float64Array;
  private readonly firstLeaf: number;
  /** The sum of the loads that are whole numbers, and how many are fractions. */
  private wholeLoad = 0;
  private fractionCount = 0;
  /** Known until a node enters or leaves service. */
  private weight: number | undefined = undefined;

  constructor(loads: readonly number[]) {
    super(loads);
    this.firstLeaf = 2 ** Math.ceil(Math.log2(loads.length));
    this.least = new Float64Array(2 * this.firstLeaf).fill(OUT_OF_SERVICE);
    for (let node = 0; node < loads.length; node++) this.onChange(node);
  }

  onChange(node: number): void {
    const { least } = this;
    let place = this.firstLeaf + node;
    let load = this.loads[node];
    if (load === least[place]) return;
    this.count(least[place], -1);
    this.count(load, +1);
    for (; place > 0 && least[place] !== load; place >>= 1) {
      least[place] = load;
      load = Math.min(load, least[place ^ 1]);
    }
  }

  override leastFrom(start: number): number {
    const { least, firstLeaf } = this;
    const load = least[1];
    // Rightwards through ever larger subtrees. Beyond the last one it comes to the root, and so goes round.
    let place = firstLeaf + start;
    while (least[place] !== load) {
      place++;
      while (place % 2 === 0) place >>= 1;
    }
    while (place < firstLeaf) place = 2 * place + +(least[2 * place] !== load);
    return place - firstLeaf;
  }

  override isAnyBelow(limit: number): boolean {
    return this.least[1] < limit;
  }

  /** A running sum of fractions would drift from the true one. */
  override totalLoad(): number {
    return this.fractionCount === 0 ? this.wholeLoad : super.totalLoad();
  }

  override totalWeight(nodes: readonly NodeInfo[]): number {
    return (this.weight ??= super.totalWeight(nodes));
  }

  /** A node has come to this load (+1), or has left it (-1). */
  private count(load: number, change: number): void {
    if (load === OUT_OF_SERVICE) this.weight = undefined;
    else if (Number.isInteger(load)) this.wholeLoad += change * load;
    else this.fractionCount += change;
  }
}

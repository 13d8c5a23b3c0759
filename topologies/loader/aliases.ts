import { type Document, isAlias, isCollection, isNode, isPair, type Node } from 'yaml';
import { formatNumber } from '../../common/numbers.ts';

// A few lines of aliases can stand for billions of values. The parser's own limit counts the uses of an anchor, and
// would refuse a hundred groups that share one link.

const MOST_VALUES = 1_000_000;
const DEEPEST = 50;

/** Calls `refuse` if an alias has no anchor or lies within its own, or if the document would be too large with them written out. */
export function checkAliases(document: Document, refuse: (node: Node, why: string) => never): void {
  /** The size of what each anchor marks. Undefined while that is still being counted. */
  const sizes = new Map<string, number | undefined>();
  function sizeOf(node: unknown, depth: number): number {
    if (isPair(node)) return sizeOf(node.key, depth) + sizeOf(node.value, depth);
    if (!isNode(node)) return 1;
    if (isAlias(node)) {
      const { source } = node;
      if (!sizes.has(source))
        refuse(
          node,
          `*${source} has no anchor. Write &${source} at a value above, or put the text in quotes.`,
        );
      return sizes.get(source) ?? refuse(node, `*${source} is inside its own anchor. Move it out.`);
    }
    if (depth > DEEPEST) refuse(node, `This is nested deeper than the limit of ${DEEPEST}.`);
    if (node.anchor) sizes.set(node.anchor, undefined);
    let size = 1;
    for (const item of isCollection(node) ? node.items : []) size += sizeOf(item, depth + 1);
    if (size > MOST_VALUES)
      refuse(
        node,
        `With its aliases written out, this has more values than the limit of ${formatNumber(MOST_VALUES)}.`,
      );
    if (node.anchor) sizes.set(node.anchor, size);
    return size;
  }
  sizeOf(document.contents, 0);
}

import { hashNumber, hashPair, hashText } from '../../../common/random.ts';
import { type NodeInfo, OUT_OF_SERVICE, type PolicyKind } from '../../policy.ts';

const EMPTY = -1;

/** Maglev hashing (Eisenbud et al., 2016): a table that is split almost exactly, and changes little with the nodes. */
export const maglev: PolicyKind<'tableSize'> = {
  options: { tableSize: { kind: 'prime', default: 65_537, description: "The table's size, a prime." } },
  uses: ['weights'],
  create({ nodes, loads, salt }, { tableSize }) {
    let wasOut = nodes.map(() => false);
    let table = maglevTable(nodes, tableSize);
    return {
      pick(target) {
        if (loads.some((load, node) => (load === OUT_OF_SERVICE) !== wasOut[node])) {
          wasOut = loads.map((load) => load === OUT_OF_SERVICE);
          const members = [...nodes.keys()].filter((node) => !wasOut[node]);
          table = maglevTable(
            members.map((node) => nodes[node]),
            tableSize,
          ).map((place) => members[place]);
        }
        return table[hashNumber(target ^ salt) % tableSize];
      },
    };
  },
};

/** Nodes take turns to claim the first free slot on their own walk. The size is prime, so each walk meets every slot. */
export function maglevTable(nodes: readonly NodeInfo[], size: number): Int32Array {
  const table = new Int32Array(size).fill(EMPTY);
  const heaviest = Math.max(...nodes.map(({ weight }) => weight));
  const walks = nodes.map(({ name, weight }) => ({
    slot: hashPair(hashText(name), 0) % size,
    skip: (hashPair(hashText(name), 1) % (size - 1)) + 1,
    share: weight / heaviest,
    claimed: 0,
  }));
  for (let round = 1, filled = 0; filled < size; round++) {
    for (const [node, walk] of walks.entries()) {
      // A lighter node sits some rounds out.
      if (filled === size || walk.claimed >= round * walk.share) continue;
      while (table[walk.slot] !== EMPTY) walk.slot = (walk.slot + walk.skip) % size;
      table[walk.slot] = node;
      walk.claimed++;
      filled++;
    }
  }
  return table;
}

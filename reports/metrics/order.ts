/**
 * Keeps fields, columns and figures in the order in which they were released. An item that `order` does not name
 * follows the item before it, so a new metric need not be added to any such list.
 */
export function inOrder<Item>(order: string[], items: Record<string, Item>): Record<string, Item> {
  let place = -1;
  const placed = Object.entries(items).map((entry) => {
    if (order.includes(entry[0])) place = order.indexOf(entry[0]);
    return { entry, place };
  });
  return Object.fromEntries(placed.sort((a, b) => a.place - b.place).map(({ entry }) => entry));
}

/** The metrics that every stored point has, in the order of the CSV's first columns. Any other may be absent. */
export const ALWAYS_STORED = [
  'slowdown',
  'requests',
  'errors',
  'corrupt',
  'unfinished',
  'measuredSeconds',
  'bodyBytes',
  'throughput',
  'hitRatio',
  'forwardedRatio',
  'idle',
  'cpuMsPerRequest',
  'latencyMs.mean',
  'latencyMs.p50',
  'latencyMs.p99',
];

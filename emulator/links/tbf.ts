import type { Link } from '../../topologies/topology.ts';

export const FRAME_BYTES = 1514;
/** A smaller bucket would lose rate whenever the kernel's timer is a little late. */
const BURST_MS = 1;

/** What a link that has been idle lets through at once. */
export function burstBytes(bitsPerSecond: number): number {
  return Math.max(2 * FRAME_BYTES, Math.round((bitsPerSecond / 8 / 1000) * BURST_MS));
}

/** The `tc` command for a link's rate and queue, if it has a rate. `parent` is `root` or `parent ID`. */
export function tbfCommands(device: string, parent: string, link: Link, slowdown: number): string[] {
  const { bitsPerSecond, queuePackets } = link;
  if (bitsPerSecond === undefined) return [];
  const rate = `rate ${Math.round(bitsPerSecond / slowdown)}bit`;
  return [
    `qdisc replace dev ${device} ${parent} tbf ${rate} burst ${burstBytes(bitsPerSecond)} limit ${queuePackets * FRAME_BYTES}`,
  ];
}

import { FRAME_BYTES, type Link } from './topology.ts';

/** As many as fit in 64 KB. */
const MOST_SEGMENTS_AT_ONCE = 44;
/** A link passes an offloaded packet on only when all of it has arrived. This bounds the time that is lost by that. */
const LONGEST_PACKET_MS = 0.25;

/** How many segments a host may send as one offloaded packet, which a link would lose or delay as one. */
export function segmentsAtOnce(links: Link[]): number {
  const allowedBy = ({ loss, jitterMs, bitsPerSecond, queuePackets }: Link): number => {
    if (loss > 0 || jitterMs > 0) return 1;
    if (bitsPerSecond === undefined) return Infinity;
    const inTime = ((bitsPerSecond / 8000) * LONGEST_PACKET_MS) / FRAME_BYTES;
    return Math.max(1, Math.floor(Math.min(inTime, queuePackets / 2)));
  };
  return Math.min(MOST_SEGMENTS_AT_ONCE, ...links.map(allowedBy));
}

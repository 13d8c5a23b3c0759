import { FRAME_BYTES, type Link } from './topology.ts';

// How a TCP stream is cut into packets, and how hosts leave some of that to their NICs.

/** A full Ethernet frame carries this much of a TCP stream, behind this many bytes of headers. */
export const SEGMENT_BYTES = 1448;
export const HEADER_BYTES = FRAME_BYTES - SEGMENT_BYTES;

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

/**
 * The least that a NIC's traffic takes on its link. The kernel counts an offloaded packet's headers once, and on the
 * wire each segment has its own. The simulator counts no packets, as its bytes have every header.
 */
export function wireBytesOf(bytes: number, packets: number): number {
  if (packets === 0) return bytes;
  const dataBytes = bytes - packets * HEADER_BYTES;
  return dataBytes + HEADER_BYTES * Math.max(packets, dataBytes / SEGMENT_BYTES);
}

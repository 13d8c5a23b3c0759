// A packet socket puts a virtio header before each frame. It says what the sender has left for its NIC to do:
// to finish the checksum, and to split a large packet into segments.

export const VNET_HEADER_BYTES = 10;
const FLAGS_AT = 0;
const SPLITTING_AT = 1;
const SEGMENT_BYTES_AT = 4;
const SUM_START_AT = 6;
const SUM_OFFSET_AT = 8;
const NEEDS_CHECKSUM = 1;
const SPLIT_AS_UDP = 5;
const UDP_HEADER_BYTES = 8;
const TCP_HEADER_LENGTH_AT = 12;

/** Where in the frame an unfinished checksum's sum starts, and where it goes. */
export function unfinishedChecksumOf(packet: Buffer): { start: number; goesAt: number } | undefined {
  if ((packet[FLAGS_AT] & NEEDS_CHECKSUM) === 0) return undefined;
  const start = packet.readUInt16LE(SUM_START_AT);
  return { start, goesAt: start + packet.readUInt16LE(SUM_OFFSET_AT) };
}

/** The bytes that a packet takes on a cable, where each of its segments has headers of its own. */
export function wireBytesOf(packet: Buffer, length: number): number {
  const frameBytes = length - VNET_HEADER_BYTES;
  const segmentBytes = packet.readUInt16LE(SEGMENT_BYTES_AT);
  if (segmentBytes === 0) return frameBytes;
  // The sum starts at the TCP or UDP header.
  const start = packet.readUInt16LE(SUM_START_AT);
  const tcpHeaderBytes = 4 * (packet[VNET_HEADER_BYTES + start + TCP_HEADER_LENGTH_AT] >> 4);
  const headerBytes = start + (packet[SPLITTING_AT] === SPLIT_AS_UDP ? UDP_HEADER_BYTES : tcpHeaderBytes);
  return frameBytes + headerBytes * (Math.ceil((frameBytes - headerBytes) / segmentBytes) - 1);
}

import { type Frame, LinkType } from '../monitor/packets/decode.ts';

// The pcap file format: a header, and then a record for each frame.

const MAGIC = 0xa1b2c3d4;
const MAJOR_VERSION = 2;
const MINOR_VERSION = 4;
export const FILE_HEADER_BYTES = 24;
export const RECORD_HEADER_BYTES = 16;

export function fileHeader(snapBytes: number): Buffer {
  const header = Buffer.alloc(FILE_HEADER_BYTES);
  header.writeUInt32LE(MAGIC, 0);
  header.writeUInt16LE(MAJOR_VERSION, 4);
  header.writeUInt16LE(MINOR_VERSION, 6);
  header.writeUInt32LE(snapBytes, 16);
  header.writeUInt32LE(LinkType.ethernet, 20);
  return header;
}

/** Returns the place after the record. */
export function writeRecord(
  into: Buffer,
  at: number,
  { timeMs, bytes, capturedBytes, wireBytes }: Frame,
): number {
  const microseconds = Math.round(1000 * timeMs);
  into.writeUInt32LE(Math.floor(microseconds / 1e6), at);
  into.writeUInt32LE(microseconds % 1e6, at + 4);
  into.writeUInt32LE(capturedBytes, at + 8);
  into.writeUInt32LE(wireBytes, at + 12);
  return at + RECORD_HEADER_BYTES + bytes.copy(into, at + RECORD_HEADER_BYTES, 0, capturedBytes);
}

/** Of records that `writeRecord` wrote. */
export function framesIn(records: Buffer): Frame[] {
  const frames: Frame[] = [];
  for (let at = 0; at < records.length;) {
    const [seconds, microseconds, capturedBytes, wireBytes] = [0, 4, 8, 12].map((field) =>
      records.readUInt32LE(at + field),
    );
    at += RECORD_HEADER_BYTES + capturedBytes;
    const [bytes, timeMs] = [records.subarray(at - capturedBytes, at), 1000 * seconds + microseconds / 1000];
    frames.push({ linkType: LinkType.ethernet, bytes, capturedBytes, wireBytes, timeMs });
  }
  return frames;
}

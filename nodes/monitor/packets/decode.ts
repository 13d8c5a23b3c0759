import { Cursor, type Stop } from './cursor.ts';
import { ETHERNET_BYTES, ETHERNET_TYPE_AT } from './ethernet.ts';
import { findTcp } from './headers.ts';
import { type Address, addressOf, hopLimitOf, ipTypeAt } from './ip.ts';

export const FIN = 0x01;
export const SYN = 0x02;
export const RST = 0x04;
export const ACK = 0x10;

/** Link types, as capture files number them. */
export const LinkType = {
  bsdLoopback: 0,
  ethernet: 1,
  rawIp: 101,
  openBsdLoopback: 108,
  linuxCooked: 113,
  rawIpv4: 228,
  rawIpv6: 229,
  linuxCooked2: 276,
} as const;

interface Link {
  headerBytes: number;
  /** Where it has an EtherType. Without one, the IP version tells. */
  typeAt?: number;
  /** Where it has words that tell one interface or direction from another, in a capture of several. */
  pathAt?: number[];
}

const LINKS = new Map<number, Link>([
  [LinkType.ethernet, { headerBytes: ETHERNET_BYTES, typeAt: ETHERNET_TYPE_AT }],
  [LinkType.linuxCooked, { headerBytes: 16, typeAt: 14, pathAt: [0] }],
  [LinkType.linuxCooked2, { headerBytes: 20, typeAt: 0, pathAt: [4, 8] }],
  [LinkType.bsdLoopback, { headerBytes: 4 }],
  [LinkType.openBsdLoopback, { headerBytes: 4 }],
  [LinkType.rawIp, { headerBytes: 0 }],
  [LinkType.rawIpv4, { headerBytes: 0 }],
  [LinkType.rawIpv6, { headerBytes: 0 }],
]);

const TCP = {
  bytes: 20,
  destinationPortAt: 2,
  sequenceAt: 4,
  acknowledgedAt: 8,
  lengthAt: 12,
  flagsAt: 13,
} as const;

export interface Frame {
  linkType: number;
  /** Its first `capturedBytes` are the frame. They are valid only during the call that is given it. */
  bytes: Buffer;
  capturedBytes: number;
  wireBytes: number;
  timeMs: number;
}

export type Outcome = 'tcp' | 'unknownLink' | Stop;

export function canDecode(linkType: number): boolean {
  return LINKS.has(linkType);
}

/** A TCP segment, taken out of any tunnels. One object serves for all, as a new one for each packet would cost more than decoding it. */
export class Segment {
  source: Address = 0;
  destination: Address = 0;
  sourcePort = 0;
  destinationPort = 0;
  sequence = 0;
  acknowledged = 0;
  flags = 0;
  wireBytes = 0;
  /** The payload's length on the wire. A capture may have kept less of it. */
  dataBytes = 0;
  /** What the headers said, whatever the outcome. */
  readonly cursor = new Cursor();

  get path(): number {
    return this.cursor.path;
  }

  get network(): number {
    return this.cursor.network;
  }

  get hopLimit(): number {
    return hopLimitOf(this.cursor);
  }

  /** As much of the payload as was captured. */
  data(): Buffer {
    const { bytes, at, capturedEnd } = this.cursor;
    return bytes.subarray(at, capturedEnd);
  }

  /** The fields hold only if the outcome is `tcp`. */
  decode({ linkType, bytes, capturedBytes, wireBytes }: Frame): Outcome {
    const { cursor } = this;
    this.wireBytes = Math.max(wireBytes, capturedBytes);
    cursor.start(bytes, capturedBytes, this.wireBytes);
    const link = LINKS.get(linkType);
    if (link === undefined) return 'unknownLink';
    if (!cursor.has(link.headerBytes + 1)) return cursor.tooShort();
    const type = link.typeAt === undefined ? ipTypeAt(cursor, link.headerBytes) : cursor.uint16(link.typeAt);
    if (link.pathAt) for (const offset of link.pathAt) cursor.addToPath(cursor.int32(offset));
    cursor.at = link.headerBytes;
    const outcome = findTcp(cursor, type);
    return outcome === 'tcp' ? this.readTcp() : outcome;
  }

  private readTcp(): Outcome {
    const { cursor } = this;
    if (!cursor.has(TCP.bytes)) return cursor.tooShort();
    const headerBytes = 4 * (cursor.uint8(TCP.lengthAt) >> 4);
    this.dataBytes = cursor.end - cursor.at - headerBytes;
    if (headerBytes < TCP.bytes || this.dataBytes < 0) return 'damaged';
    this.source = addressOf(cursor, 'source');
    this.destination = addressOf(cursor, 'destination');
    this.sourcePort = cursor.uint16(0);
    this.destinationPort = cursor.uint16(TCP.destinationPortAt);
    // Signed, so that the difference of two is right where they wrap.
    this.sequence = cursor.int32(TCP.sequenceAt);
    this.acknowledged = cursor.int32(TCP.acknowledgedAt);
    this.flags = cursor.uint8(TCP.flagsAt);
    cursor.at += headerBytes;
    return 'tcp';
  }
}

/** IPv4 as one number, and IPv6 as its 16 bytes in a string. Either can be compared with ===. */
export type Address = number | string;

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

/** Each link's header: its length, and where it has an EtherType. Without one, the IP version tells. */
const LINKS = new Map<number, { headerBytes: number; typeAt?: number }>([
  [LinkType.ethernet, { headerBytes: 14, typeAt: 12 }],
  [LinkType.linuxCooked, { headerBytes: 16, typeAt: 14 }],
  [LinkType.linuxCooked2, { headerBytes: 20, typeAt: 0 }],
  [LinkType.bsdLoopback, { headerBytes: 4 }],
  [LinkType.openBsdLoopback, { headerBytes: 4 }],
  [LinkType.rawIp, { headerBytes: 0 }],
  [LinkType.rawIpv4, { headerBytes: 0 }],
  [LinkType.rawIpv6, { headerBytes: 0 }],
]);

const IPV4 = 0x0800;
const IPV6 = 0x86dd;
const VLAN_TYPES = [0x8100, 0x88a8, 0x9100];
const VLAN_TAG_BYTES = 4;
const IPV4_BYTES = 20;
const IPV6_BYTES = 40;
const TCP_BYTES = 20;
const TCP = 6;
/** IPv6's extension headers. */
const HOP_BY_HOP = 0;
const ROUTING = 43;
const FRAGMENT = 44;
const AUTHENTICATION = 51;
const DESTINATION = 60;
/** The flag for more fragments, and the offset. */
const FRAGMENT_BITS = 0x3fff;

export interface Frame {
  linkType: number;
  /** Its first `capturedBytes` are the frame. They are valid only during the call that is given it. */
  bytes: Buffer;
  capturedBytes: number;
  wireBytes: number;
  timeMs: number;
}

export type Outcome = 'tcp' | 'notTcp' | 'damaged' | 'fragments' | 'headersCut' | 'unknownLink';

export function canDecode(linkType: number): boolean {
  return LINKS.has(linkType);
}

/** A TCP segment. One object serves for all, as a new one for each packet would cost more than decoding it. */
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
  private bytes: Buffer = Buffer.alloc(0);
  private dataAt = 0;
  private capturedBytes = 0;

  /** As much of the payload as was captured. */
  data(): Buffer {
    return this.bytes.subarray(this.dataAt, Math.min(this.capturedBytes, this.dataAt + this.dataBytes));
  }

  /** The fields hold only if the outcome is `tcp`. No length in the frame is trusted. */
  decode({ linkType, bytes, capturedBytes, wireBytes }: Frame): Outcome {
    const link = LINKS.get(linkType);
    if (link === undefined) return 'unknownLink';
    this.bytes = bytes;
    this.capturedBytes = capturedBytes;
    this.wireBytes = Math.max(wireBytes, capturedBytes);

    let at = link.headerBytes;
    if (at >= capturedBytes) return this.tooShort();
    let type = bytes[at] >> 4 === 6 ? IPV6 : IPV4;
    if (link.typeAt !== undefined) type = bytes.readUInt16BE(link.typeAt);
    for (; type !== IPV4 && VLAN_TYPES.includes(type); at += VLAN_TAG_BYTES) {
      if (at + VLAN_TAG_BYTES > capturedBytes) return this.tooShort();
      type = bytes.readUInt16BE(at + 2);
    }
    return type === IPV4 ? this.decodeIpv4(at) : type === IPV6 ? this.decodeIpv6(at) : 'notTcp';
  }

  private decodeIpv4(at: number): Outcome {
    const { bytes } = this;
    if (at + IPV4_BYTES > this.capturedBytes) return this.tooShort();
    const headerBytes = 4 * (bytes[at] & 0xf);
    if (bytes[at] >> 4 !== 4 || headerBytes < IPV4_BYTES) return 'damaged';
    if (bytes[at + 9] !== TCP) return 'notTcp';
    if (bytes.readUInt16BE(at + 6) & FRAGMENT_BITS) return 'fragments';
    this.source = bytes.readInt32BE(at + 12);
    this.destination = bytes.readInt32BE(at + 16);
    // A segment that the NIC has yet to split may have no length.
    return this.decodeTcp(at + headerBytes, at + (bytes.readUInt16BE(at + 2) || this.wireBytes - at));
  }

  private decodeIpv6(start: number): Outcome {
    const { bytes } = this;
    let at = start + IPV6_BYTES;
    if (at > this.capturedBytes) return this.tooShort();
    if (bytes[start] >> 4 !== 6) return 'damaged';
    const end = at + (bytes.readUInt16BE(start + 4) || this.wireBytes - at);
    for (let next = bytes[start + 6]; next !== TCP;) {
      if (![HOP_BY_HOP, ROUTING, FRAGMENT, AUTHENTICATION, DESTINATION].includes(next)) return 'notTcp';
      if (at + 2 > this.capturedBytes) return this.tooShort();
      if (next === FRAGMENT) return bytes[at] === TCP ? 'fragments' : 'notTcp';
      const headerBytes = next === AUTHENTICATION ? 4 * (bytes[at + 1] + 2) : 8 * (bytes[at + 1] + 1);
      next = bytes[at];
      at += headerBytes;
    }
    this.source = bytes.toString('latin1', start + 8, start + 24);
    this.destination = bytes.toString('latin1', start + 24, start + 40);
    return this.decodeTcp(at, end);
  }

  private decodeTcp(at: number, end: number): Outcome {
    const { bytes } = this;
    if (at + TCP_BYTES > this.capturedBytes) return this.tooShort();
    this.dataAt = at + 4 * (bytes[at + 12] >> 4);
    if (this.dataAt < at + TCP_BYTES || this.dataAt > end || end > this.wireBytes) return 'damaged';
    this.dataBytes = end - this.dataAt;
    this.sourcePort = bytes.readUInt16BE(at);
    this.destinationPort = bytes.readUInt16BE(at + 2);
    // Signed, so that the difference of two is right where they wrap.
    this.sequence = bytes.readInt32BE(at + 4);
    this.acknowledged = bytes.readInt32BE(at + 8);
    this.flags = bytes[at + 13];
    return 'tcp';
  }

  private tooShort(): Outcome {
    return this.capturedBytes < this.wireBytes ? 'headersCut' : 'damaged';
  }
}

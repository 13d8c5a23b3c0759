import type { Cursor, Next } from './cursor.ts';
import { EtherType, IpProtocol, ipProtocol } from './header-types.ts';

/** IPv4 as one number, and IPv6 as its 16 bytes in a string. Either can be compared with ===. */
export type Address = number | string;

const IPV4 = {
  bytes: 20,
  lengthAt: 2,
  fragmentAt: 6,
  moreFragments: 0x2000,
  offsetBits: 0x1fff,
  hopLimitAt: 8,
  protocolAt: 9,
  sourceAt: 12,
  destinationAt: 16,
} as const;

const IPV6 = {
  bytes: 40,
  lengthAt: 4,
  protocolAt: 6,
  hopLimitAt: 7,
  sourceAt: 8,
  destinationAt: 24,
  addressBytes: 16,
} as const;

/** Every extension header starts with the next one's protocol, and has at least 8 bytes. */
const EXTENSION = { bytes: 8, lengthAt: 1 } as const;
const FRAGMENT = { fieldAt: 2, moreFragments: 0x0001, offsetBits: 0xfff8 } as const;

/** Protocols that are known to carry TCP even in a fragment that lacks their header. UDP may or may not. */
const CARRIERS: number[] = [
  IpProtocol.tcp,
  IpProtocol.ipv4,
  IpProtocol.ipv6,
  IpProtocol.gre,
  IpProtocol.mpls,
  IpProtocol.ethernet,
];

export function readIpv4(cursor: Cursor): Next {
  if (!cursor.has(IPV4.bytes)) return cursor.tooShort();
  const headerBytes = 4 * (cursor.uint8(0) & 0xf);
  if (versionAt(cursor, 0) !== 4 || headerBytes < IPV4.bytes) return 'damaged';
  const next = ipProtocol(cursor.uint8(IPV4.protocolAt));
  // A segment that the NIC has yet to split may have no length.
  if (!cursor.enter(cursor.uint16(IPV4.lengthAt) || cursor.end - cursor.at)) return 'damaged';
  cursor.ipAt = cursor.at;
  if (next !== IpProtocol.tcp) addAddressesToPath(cursor, IPV4.sourceAt, IPV4.bytes);
  const field = cursor.uint16(IPV4.fragmentAt);
  return cursor.pass(
    headerBytes,
    afterFragmenting(cursor, next, field & IPV4.offsetBits, field & IPV4.moreFragments),
  );
}

export function readIpv6(cursor: Cursor): Next {
  if (!cursor.has(IPV6.bytes)) return cursor.tooShort();
  if (versionAt(cursor, 0) !== 6) return 'damaged';
  const payloadBytes = cursor.uint16(IPV6.lengthAt);
  if (!cursor.enter(payloadBytes ? IPV6.bytes + payloadBytes : cursor.end - cursor.at)) return 'damaged';
  let next = ipProtocol(cursor.uint8(IPV6.protocolAt));
  let headerBytes: number = IPV6.bytes;
  while (next === IpProtocol.hopByHop || next === IpProtocol.routing || next === IpProtocol.destination) {
    if (!cursor.has(headerBytes + EXTENSION.bytes)) return cursor.tooShort();
    next = ipProtocol(cursor.uint8(headerBytes));
    headerBytes += 8 * (cursor.uint8(headerBytes + EXTENSION.lengthAt) + 1);
  }
  cursor.ipAt = cursor.at;
  if (next !== IpProtocol.tcp) addAddressesToPath(cursor, IPV6.sourceAt, IPV6.bytes);
  return cursor.pass(headerBytes, next);
}

/** IPv6's destination options, where they follow a fragment or an authentication header. */
export function readOptions(cursor: Cursor): Next {
  if (!cursor.has(EXTENSION.bytes)) return cursor.tooShort();
  return cursor.pass(8 * (cursor.uint8(EXTENSION.lengthAt) + 1), ipProtocol(cursor.uint8(0)));
}

/** IPsec's authentication header (RFC 4302) signs a packet, but does not hide it. */
export function readAuthentication(cursor: Cursor): Next {
  if (!cursor.has(EXTENSION.bytes)) return cursor.tooShort();
  return cursor.pass(4 * (cursor.uint8(EXTENSION.lengthAt) + 2), ipProtocol(cursor.uint8(0)));
}

export function readIpv6Fragment(cursor: Cursor): Next {
  if (!cursor.has(EXTENSION.bytes)) return cursor.tooShort();
  const field = cursor.uint16(FRAGMENT.fieldAt);
  const next = ipProtocol(cursor.uint8(0));
  return cursor.pass(
    EXTENSION.bytes,
    afterFragmenting(cursor, next, field & FRAGMENT.offsetBits, field & FRAGMENT.moreFragments),
  );
}

/** The EtherType of an IP packet that no header has given one. */
export function ipTypeAt(cursor: Cursor, offset: number): number {
  return versionAt(cursor, offset) === 6 ? EtherType.ipv6 : EtherType.ipv4;
}

/** The length that the packet at the cursor gives itself. Undefined if it does not start like IP. */
export function ipPacketBytes(cursor: Cursor): number | undefined {
  const version = versionAt(cursor, 0);
  if (version === 6) return IPV6.bytes + cursor.uint16(IPV6.lengthAt);
  return version === 4 ? cursor.uint16(IPV4.lengthAt) : undefined;
}

export function versionAt(cursor: Cursor, offset: number): number {
  return cursor.uint8(offset) >> 4;
}

/** Of the innermost IP header that has been read. */
export function addressOf({ bytes, ipAt }: Cursor, end: 'source' | 'destination'): Address {
  const isSource = end === 'source';
  if (bytes[ipAt] >> 4 === 4)
    return bytes.readInt32BE(ipAt + (isSource ? IPV4.sourceAt : IPV4.destinationAt));
  const at = ipAt + (isSource ? IPV6.sourceAt : IPV6.destinationAt);
  return bytes.toString('latin1', at, at + IPV6.addressBytes);
}

/** Also of the innermost. IPv4 calls it the time to live. */
export function hopLimitOf({ bytes, ipAt }: Cursor): number {
  return bytes[ipAt + (bytes[ipAt] >> 4 === 4 ? IPV4.hopLimitAt : IPV6.hopLimitAt)];
}

/** Fragments are not put together. But a tunnel's first one has the inner headers, so it is read as a packet that was cut. */
function afterFragmenting(cursor: Cursor, next: number, offset: number, moreFragments: number): Next {
  if (offset === 0 && moreFragments === 0) return next;
  if (offset > 0 && next === IpProtocol.udp) return 'udpFragment';
  if (offset > 0 || next === IpProtocol.tcp) return CARRIERS.includes(next) ? 'fragments' : 'notTcp';
  cursor.mayBeCut = cursor.isFirstFragment = true;
  return next;
}

function addAddressesToPath(cursor: Cursor, from: number, to: number): void {
  for (let offset = from; offset < to; offset += 4) cursor.addToPath(cursor.int32(offset));
}

import type { Cursor, Next } from '../cursor.ts';
import { ETHERNET_BYTES, ETHERNET_TYPE_AT } from '../ethernet.ts';
import { EtherType, IpProtocol, UdpPort, udpPort } from '../header-types.ts';
import { ipTypeAt } from '../ip.ts';

const UDP = { bytes: 8, destinationPortAt: 2 } as const;
/** A lower port belongs to a service such as DNS, whose client may have drawn a tunnel's port by chance. */
const FIRST_UNRESERVED_PORT = 1024;
/** These tunnels choose their source port by a hash, so it may be a low one. */
const HASHED: number[] = [
  UdpPort.vxlan,
  UdpPort.linuxVxlan,
  UdpPort.vxlanGpe,
  UdpPort.geneve,
  UdpPort.gre,
  UdpPort.mpls,
];
/** A client of these may be behind any port, so the server's may be the source. */
const TWO_WAY: number[] = [UdpPort.openVpn, UdpPort.l2tp, UdpPort.teredo, UdpPort.ipsec, UdpPort.capwap];

/** VXLAN and Geneve both have it in the first three bytes of their second word. */
const VNI_AT = 4;
const VXLAN = { bytes: 8, usualFirstWord: 0x08000000, hasProtocol: 0x04, protocolAt: 3 } as const;
const GPE_PROTOCOLS = new Map<number, number>([
  [1, EtherType.ipv4],
  [2, EtherType.ipv6],
  [3, EtherType.ethernet],
  [4, EtherType.nsh],
  [5, EtherType.mpls],
]);
const GENEVE = { bytes: 8, versionBits: 0xc0, optionWordsBits: 0x3f, typeAt: 2 } as const;
const GENEVE_TYPES: number[] = [...GPE_PROTOCOLS.values(), EtherType.arp];
/** It has no fixed port, but each message with data starts with the same word. */
const WIREGUARD = { dataFirstWord: 0x04000000, headerBytes: 16 } as const;

export function readUdp(cursor: Cursor): Next {
  if (!cursor.has(UDP.bytes)) return cursor.tooShort();
  const source = udpPort(cursor.uint16(0));
  const destination = udpPort(cursor.uint16(UDP.destinationPortAt));
  cursor.at += UDP.bytes;
  if (HASHED.includes(destination)) return destination;
  if (looksLikeVxlan(cursor)) return UdpPort.vxlan;
  if (Math.min(source, destination) < udpPort(FIRST_UNRESERVED_PORT)) return 'notTcp';
  if (cursor.has(WIREGUARD.headerBytes) && cursor.int32(0) === WIREGUARD.dataFirstWord)
    return cursor.unread('WireGuard');
  return TWO_WAY.includes(source) ? source : destination;
}

/** RFC 7348. */
export function readVxlan(cursor: Cursor): Next {
  if (!cursor.has(VXLAN.bytes)) return cursor.tooShort();
  cursor.enterNetwork(vniOf(cursor));
  // The generic protocol extension, VXLAN-GPE, lets it carry more than Ethernet.
  const next =
    cursor.uint8(0) & VXLAN.hasProtocol
      ? GPE_PROTOCOLS.get(cursor.uint8(VXLAN.protocolAt))
      : EtherType.ethernet;
  return cursor.pass(VXLAN.bytes, next ?? cursor.unread('VXLAN-GPE of an unknown kind'));
}

/** RFC 8926. */
export function readGeneve(cursor: Cursor): Next {
  if (!cursor.has(GENEVE.bytes)) return cursor.tooShort();
  const type = cursor.uint16(GENEVE.typeAt);
  if (cursor.uint8(0) & GENEVE.versionBits || !GENEVE_TYPES.includes(type))
    return cursor.unread('Geneve of an unknown kind');
  cursor.enterNetwork(vniOf(cursor));
  return cursor.pass(GENEVE.bytes + 4 * (cursor.uint8(0) & GENEVE.optionWordsBits), type);
}

/** This port has ESP, but also key exchanges, which start with four zeros, and keepalives of one byte (RFC 3948). */
export function readIpsecInUdp(cursor: Cursor): Next {
  return cursor.has(4) && cursor.int32(0) !== 0 ? IpProtocol.esp : 'notTcp';
}

function vniOf(cursor: Cursor): number {
  return cursor.int32(VNI_AT) >>> 8;
}

/** VXLAN may be set up on any port. There it must have the usual header, and an IP packet in its frame. */
function looksLikeVxlan(cursor: Cursor): boolean {
  const ipAt = VXLAN.bytes + ETHERNET_BYTES;
  if (!cursor.has(ipAt + 1) || cursor.int32(0) !== VXLAN.usualFirstWord) return false;
  const type = cursor.uint16(VXLAN.bytes + ETHERNET_TYPE_AT);
  return type === EtherType.vlan || type === ipTypeAt(cursor, ipAt);
}

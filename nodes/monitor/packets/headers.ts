import type { Cursor, HeaderReader, Next, Stop } from './cursor.ts';
import { readEthernet, readPppoe, readVlanTag } from './ethernet.ts';
import { EtherType, IpProtocol, UdpPort } from './header-types.ts';
import { readAuthentication, readIpv4, readIpv6, readIpv6Fragment, readOptions } from './ip.ts';
import { readErspan2, readErspan3, readGre } from './tunnels/gre.ts';
import { readMpls } from './tunnels/mpls.ts';
import { readGeneve, readIpsecInUdp, readUdp, readVxlan } from './tunnels/udp.ts';

/** Enough for seven VXLAN tunnels, one inside another. It bounds the work that a crafted frame can cause. */
const MOST_HEADERS = 32;

/** A tunnel that is encrypted, or that has no reader here. It is named, so that a user knows what is missing. */
const unread =
  (name: string): HeaderReader =>
  (cursor) =>
    cursor.unread(name);

const TYPES_READ_BY: [reader: HeaderReader, ...types: number[]][] = [
  [readEthernet, EtherType.ethernet, IpProtocol.ethernet],
  [readVlanTag, EtherType.vlan, EtherType.serviceVlan, EtherType.oldServiceVlan],
  [readPppoe, EtherType.pppoeSession],
  [readMpls, EtherType.mpls, EtherType.mplsMulticast, IpProtocol.mpls, UdpPort.mpls],
  [readIpv4, EtherType.ipv4, IpProtocol.ipv4],
  [readIpv6, EtherType.ipv6, IpProtocol.ipv6],
  [readIpv6Fragment, IpProtocol.fragment],
  [readOptions, IpProtocol.destination],
  [readAuthentication, IpProtocol.authentication],
  [readGre, IpProtocol.gre, UdpPort.gre],
  [readErspan2, EtherType.erspan],
  [readErspan3, EtherType.erspan3],
  [readUdp, IpProtocol.udp],
  [readVxlan, UdpPort.vxlan, UdpPort.linuxVxlan, UdpPort.vxlanGpe],
  [readGeneve, UdpPort.geneve],
  [readIpsecInUdp, UdpPort.ipsec],
  [unread('IPsec ESP'), IpProtocol.esp],
  [unread('IPComp'), IpProtocol.compressed],
  [unread('EtherIP'), IpProtocol.etherIp],
  [unread('L2TP'), IpProtocol.l2tp, UdpPort.l2tp],
  [unread('OpenVPN'), UdpPort.openVpn],
  [unread('GTP-U'), UdpPort.gtp],
  [unread('Teredo'), UdpPort.teredo],
  [unread('CAPWAP'), UdpPort.capwap],
  [unread('MACsec'), EtherType.macsec],
  [unread('MAC in MAC'), EtherType.backboneBridge],
  [unread('NSH'), EtherType.nsh],
];
const READERS = new Map(TYPES_READ_BY.flatMap(([reader, ...types]) => types.map((type) => [type, reader])));

/** Moves the cursor from a header of this type, through any tags and tunnels, to the TCP header. */
export function findTcp(cursor: Cursor, type: number): 'tcp' | Stop {
  // Most frames have only IPv4, and are spared the look-up.
  let next: Next = type === EtherType.ipv4 ? readIpv4(cursor) : type;
  for (let headers = 0; next !== IpProtocol.tcp; headers++) {
    if (typeof next === 'string') return next;
    if (headers === MOST_HEADERS) return cursor.unread('tunnels nested too deeply');
    next = READERS.get(next)?.(cursor) ?? 'notTcp';
  }
  return 'tcp';
}

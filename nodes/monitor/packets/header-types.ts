// Each header names the next by an EtherType, an IP protocol number or a UDP port. Here they share one range.

export const EtherType = {
  ipv4: 0x0800,
  arp: 0x0806,
  erspan3: 0x22eb,
  /** "Transparent Ethernet bridging": a whole frame follows. */
  ethernet: 0x6558,
  vlan: 0x8100,
  ipv6: 0x86dd,
  mpls: 0x8847,
  mplsMulticast: 0x8848,
  pppoeSession: 0x8864,
  serviceVlan: 0x88a8,
  /** Types I and II. */
  erspan: 0x88be,
  macsec: 0x88e5,
  backboneBridge: 0x88e7,
  nsh: 0x894f,
  oldServiceVlan: 0x9100,
} as const;

const IP_PROTOCOLS_FROM = 0x10000;
const UDP_PORTS_FROM = 0x20000;

export const ipProtocol = (number: number): number => IP_PROTOCOLS_FROM + number;
export const udpPort = (port: number): number => UDP_PORTS_FROM + port;

export const IpProtocol = {
  hopByHop: ipProtocol(0),
  ipv4: ipProtocol(4),
  tcp: ipProtocol(6),
  udp: ipProtocol(17),
  ipv6: ipProtocol(41),
  routing: ipProtocol(43),
  fragment: ipProtocol(44),
  gre: ipProtocol(47),
  esp: ipProtocol(50),
  authentication: ipProtocol(51),
  destination: ipProtocol(60),
  etherIp: ipProtocol(97),
  compressed: ipProtocol(108),
  l2tp: ipProtocol(115),
  mpls: ipProtocol(137),
  ethernet: ipProtocol(143),
} as const;

export const UdpPort = {
  openVpn: udpPort(1194),
  l2tp: udpPort(1701),
  gtp: udpPort(2152),
  teredo: udpPort(3544),
  ipsec: udpPort(4500),
  gre: udpPort(4754),
  vxlan: udpPort(4789),
  vxlanGpe: udpPort(4790),
  capwap: udpPort(5247),
  geneve: udpPort(6081),
  mpls: udpPort(6635),
  /** Linux chose it before 4789 was assigned, and it is still the default there. */
  linuxVxlan: udpPort(8472),
} as const;

import { be16, be32, get, hex, inOrder, ok, Talk } from '../../support/packets.ts';

// Tunnels and PROXY headers, written from their specifications with none of the monitor's constants.
// A tunnel is a function from the Ethernet frame that enters it to the one that is captured.

const join = (...parts) => Buffer.concat(parts.map((part) => (typeof part === 'string' ? hex(part) : part)));
const ipOf = (frame) => frame.subarray(14);
const typeOf = (frame) => frame.subarray(12, 14);
const byVersion = (frame, four, six) => (frame[14] >> 4 === 4 ? four : six);

export const ethernet = (type, ...payload) => join('020000000003 020000000004', type, ...payload);
export const tagged = (frame, id = 9) => ethernet('8100', be16(id), frame.subarray(12));

export function ipv4(protocol, payload, fragmentField = 0) {
  const fields = [be16(20 + payload.length), '0001', be16(fragmentField), Buffer.of(64, protocol)];
  return ethernet('0800', '4500', ...fields, '0000 0a000001 0a000002', payload);
}

export function ipv6(protocol, payload) {
  const addresses = ['1', '2'].map((last) => 'fd'.padEnd(31, '0') + last);
  return ethernet('86dd', '60000000', be16(payload.length), Buffer.of(protocol, 64), ...addresses, payload);
}

export const udp = (port, payload, from = 50000) =>
  join(be16(from), be16(port), be16(8 + payload.length), '0000', payload);
export const inUdp = (port, ...payload) => ipv4(17, udp(port, join(...payload)));
export const inGre = (...payload) => ipv4(47, join(...payload));
export const vxlan = (frame, vni = 42, port = 4789) => inUdp(port, '08000000', be32(vni << 8), frame);
export const erspan2 = (frame) => inGre('1000 88be 00000007', '1005 0001 00000000', frame);
export const ipInIp = (frame) => ipv4(byVersion(frame, 4, 41), ipOf(frame));
export const mpls = (frame, label = 17) => ethernet('8847', be32((label << 12) | 0x140), ipOf(frame));

const LABELS = '00010040 00011040 00012140';
const LABEL_19 = '00013140';
const LABEL_20 = '00014140';
const pppoe = (...ppp) => ethernet('8864', '1100 0011', be16(join(...ppp).length), ...ppp);
const erspan3 = (flags, ...payload) =>
  inGre('1000 22eb 00000007', '2005 0001 00000000 0000', flags, ...payload);
const withMac = (mac, frame) => join(mac, frame.subarray(6));

export const TUNNELS = {
  VXLAN: vxlan,
  "VXLAN on Linux's port": (frame) => vxlan(frame, 1, 8472),
  'VXLAN on any port': (frame) => vxlan(frame, 1, 14789),
  'VXLAN over IPv6': (frame) => ipv6(17, udp(4789, join('08000000 00002a00', frame))),
  'VXLAN with a group policy': (frame) => inUdp(4789, '88001234 00002a00', frame),
  'VXLAN with VLAN tags inside and outside': (frame) => tagged(vxlan(tagged(tagged(frame)))),
  'VXLAN-GPE with IP': (frame) =>
    inUdp(4790, '0c0000', byVersion(frame, '01', '02'), '00002a00', ipOf(frame)),
  'VXLAN-GPE with Ethernet': (frame) => inUdp(4790, '0c000003 00002a00', frame),
  Geneve: (frame) => inUdp(6081, '0000 6558 00002a00', frame),
  'Geneve with options and IP': (frame) =>
    inUdp(6081, '0200', typeOf(frame), '00002a00 fff00101 00000000', ipOf(frame)),
  GRE: (frame) => inGre('0000', typeOf(frame), ipOf(frame)),
  'GRE with a checksum': (frame) => inGre('8000', typeOf(frame), '00000000', ipOf(frame)),
  'GRE with a checksum, a key and a sequence number': (frame) =>
    inGre('b000', typeOf(frame), '00000000 fffffffe 00000007', ipOf(frame)),
  'GRE over IPv6': (frame) => ipv6(47, join('0000', typeOf(frame), ipOf(frame))),
  'GRE in UDP': (frame) => inUdp(4754, '0000', typeOf(frame), ipOf(frame)),
  'GRE with Ethernet': (frame) => inGre('0000 6558', frame),
  // Its flow byte comes from the last byte of the IP header, and so differs between connections.
  NVGRE: (frame) => inGre('2000 6558 001388', frame.subarray(33, 34), frame),
  'ERSPAN I': (frame) => inGre('0000 88be', frame),
  'ERSPAN II': erspan2,
  "ERSPAN II with the frame's tag and checksum": (frame) => erspan2(join(tagged(frame), 'deadbeef')),
  'ERSPAN III': (frame) => erspan3('0000', frame),
  'ERSPAN III with a subheader': (frame) => erspan3('0001', '0c000000 00000000', frame),
  'ERSPAN III with IP': (frame) => erspan3('0800', ipOf(frame)),
  'IP in IPv4': ipInIp,
  'IP in IPv6': (frame) => ipv6(byVersion(frame, 4, 41), ipOf(frame)),
  'IP in IPv6 with a limit on nesting': (frame) =>
    ipv6(60, join(byVersion(frame, '04', '29'), '00 040104 010100', ipOf(frame))),
  "IP in IPsec's authentication header": (frame) =>
    ipv4(51, join(byVersion(frame, '04', '29'), '04 0000 00000100 00000001', Buffer.alloc(12), ipOf(frame))),
  PPPoE: (frame) => pppoe(byVersion(frame, '0021', '0057'), ipOf(frame)),
  'PPPoE with a short protocol, on a VLAN': (frame) =>
    tagged(pppoe(byVersion(frame, '21', '57'), ipOf(frame))),
  MPLS: mpls,
  'MPLS with three labels': (frame) => ethernet('8847', LABELS, ipOf(frame)),
  'an MPLS pseudowire': (frame) => ethernet('8847', '00010040', LABEL_20, '00000000', frame),
  'an MPLS pseudowire with no control word': (frame) => ethernet('8847', LABEL_19, frame),
  'an MPLS pseudowire whose MAC address starts like IPv4': (frame) =>
    ethernet('8847', LABEL_19, withMac('44a842010203', frame)),
  'MPLS in GRE': (frame) => inGre('0000 8847', LABELS, ipOf(frame)),
  'MPLS in UDP': (frame) => inUdp(6635, LABELS, ipOf(frame)),
  'MPLS in IP': (frame) => ipv4(137, join(LABELS, ipOf(frame))),
  'IP in IP, in VXLAN, in MPLS, in ERSPAN': (frame) => erspan2(mpls(vxlan(ipInIp(frame)))),
};

const v2 = (command, family, ...rest) =>
  join('0d0a0d0a000d0a515549540a', command, family, be16(join(...rest).length), ...rest).toString('latin1');
const V4_ENDS = 'cb007109 c6336401 c350 0050';
/** A field that has a request in it, for a reader that does not go by the header's length. */
const TRAP_FIELD = join('e0', be16(get().length + 2), Buffer.from(`\r\n${get()}`));

export const PROXY_HEADERS = {
  'version 1': 'PROXY TCP4 203.0.113.9 198.51.100.1 50000 80\r\n',
  'version 1 with IPv6': 'PROXY TCP6 2001:db8::9 2001:db8::1 50000 80\r\n',
  'version 1 with an unknown client': 'PROXY UNKNOWN\r\n',
  'version 1 at its longest': `PROXY UNKNOWN${` ${'ffff:'.repeat(7)}ffff`.repeat(2)} 65535 65535\r\n`,
  'version 2': v2('21', '11', V4_ENDS),
  'version 2 with IPv6': v2('21', '21', Buffer.alloc(32, 0x20), 'c350 0050'),
  'version 2 of a local connection': v2('20', '00'),
  'version 2 with more fields': v2('21', '11', V4_ENDS, TRAP_FIELD, '04 0100', Buffer.alloc(256)),
  'two in a chain': `${v2('21', '11', V4_ENDS)}PROXY UNKNOWN\r\n`,
};

/** Three connections with four exchanges, over both versions of IP. */
export const PLAIN = inOrder([
  new Talk()
    .open()
    .ask()
    .answer(ok('x'.repeat(900)), 40)
    .close(),
  new Talk({ ms: 3, client: ['192.0.2.8', 40001], sequence: 7e8 }).open().ask().answer().close(),
  new Talk({ ms: 1500, client: ['2001:db8::7', 5000], server: ['2001:db8::1', 80] })
    .open()
    .ask()
    .answer()
    .ask()
    .answer()
    .close(),
]);

export const through = (wrap, packets = PLAIN) => packets.map((packet) => ({ ...packet, wrap }));

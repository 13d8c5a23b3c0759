import { parseAddress } from '../../nodes/monitor/addresses.ts';
import { Monitor } from '../../nodes/monitor/monitor.ts';

// Makes captures by hand. A packet is { ms, from, to, sequence, acknowledged, flags, data }, and may have
// `wrap`, which turns its frame into the one that is captured.

const FLAGS = { F: 1, S: 2, R: 4, A: 16 };
export const START_MS = Date.UTC(2026, 0, 1);

export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const words = (write, ...values) => Buffer.concat(values.map((value) => write(value)));
const sized = (bytes, method) => (value) => {
  const buffer = Buffer.alloc(bytes);
  buffer[method](value);
  return buffer;
};
export const [be16, be32, le16, le32] = [
  sized(2, 'writeUInt16BE'),
  sized(4, 'writeUInt32BE'),
  sized(2, 'writeUInt16LE'),
  sized(4, 'writeUInt32LE'),
];

/** Each gives its link type, and the header before an IP packet of that EtherType. */
export const LINKS = {
  ethernet: [1, (type) => Buffer.concat([hex('020000000001 020000000002'), be16(type)])],
  vlan: [1, (type) => Buffer.concat([hex('020000000001 020000000002 88a8 0005 8100 0007'), be16(type)])],
  cooked: [113, (type) => Buffer.concat([hex('0000 0001 0006 0200000000010000'), be16(type)])],
  cooked2: [276, (type) => Buffer.concat([be16(type), hex('0000 00000002 0001 00 06 0200000000010000')])],
  loopback: [0, (type) => le32(type === 0x0800 ? 2 : 30)],
  raw: [101, () => Buffer.alloc(0)],
};

export function frameOf(
  { from, to, sequence, acknowledged, flags, data, wrap = (frame) => frame },
  link = 'ethernet',
) {
  const bits = [...flags].reduce((all, letter) => all | FLAGS[letter], 0);
  const tcp = Buffer.concat([
    ...[words(be16, from[1], to[1]), words(be32, sequence >>> 0, acknowledged >>> 0)],
    ...[Buffer.of(0x50, bits), hex('ffff 0000 0000'), Buffer.from(data, 'latin1')],
  ]);
  const addresses = [from[0], to[0]].map(parseAddress);
  const isV4 = typeof addresses[0] === 'number';
  const ip = isV4
    ? [
        hex('4500'),
        be16(20 + tcp.length),
        hex('0000 4000 4006 0000'),
        words(be32, ...addresses.map((one) => one >>> 0)),
      ]
    : // With one extension header.
      [
        hex('60000000'),
        be16(8 + tcp.length),
        hex('3c40'),
        Buffer.from(addresses.join(''), 'latin1'),
        hex('0600 0104 00000000'),
      ];
  return wrap(Buffer.concat([LINKS[link][1](isV4 ? 0x0800 : 0x86dd), ...ip, tcp]));
}

/** One connection. Each step happens `after` milliseconds after the one before. */
export class Talk {
  packets = [];

  constructor({
    ms = 0,
    client = ['192.0.2.7', 40000],
    server = ['198.51.100.1', 80],
    sequence = 1000,
  } = {}) {
    Object.assign(this, { ms, ends: [client, server], next: [sequence, sequence + 77_000] });
  }

  say(side, flags, data = '', after = 1) {
    const { ends, next } = this;
    this.ms += after;
    const acknowledged = flags.includes('A') ? next[1 - side] : 0;
    this.packets.push({
      ms: this.ms,
      from: ends[side],
      to: ends[1 - side],
      sequence: next[side],
      acknowledged,
      flags,
      data,
    });
    next[side] += data.length + (/[SF]/.test(flags) ? 1 : 0);
    return this;
  }

  open = () => this.say(0, 'S', '', 0).say(1, 'SA').say(0, 'A');
  ask = (data = get(), after = 1) => this.say(0, 'A', data, after);
  answer = (data = ok(), after = 1) => this.say(1, 'A', data, after);
  close = (after = 1) => this.say(1, 'FA', '', 0).say(0, 'FA', '', after).say(1, 'A', '', 0);
}

export const get = (method = 'GET') => `${method} /page HTTP/1.1\r\nHost: site\r\n\r\n`;
export const ok = (body = 'hello') => `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
export const inOrder = (talks) => talks.flatMap(({ packets }) => packets).sort((a, b) => a.ms - b.ms);

export function pcapRecord(packet, { link, snap = Infinity, isBig = false, ticks = 1000 } = {}) {
  const [frame, ms] = [frameOf(packet, link), START_MS + packet.ms];
  const kept = frame.subarray(0, snap);
  const fields = [Math.floor(ms / 1000), Math.round((ms % 1000) * ticks), kept.length, frame.length];
  return Buffer.concat([words(isBig ? be32 : le32, ...fields), kept]);
}

export function pcapOf(packets, options = {}) {
  const { link = 'ethernet', isBig = false, ticks = 1000 } = options;
  const [short, long] = isBig ? [be16, be32] : [le16, le32];
  return Buffer.concat([
    ...[
      long(ticks === 1000 ? 0xa1b2c3d4 : 0xa1b23c4d),
      words(short, 2, 4),
      words(long, 0, 0, 262144, LINKS[link][0]),
    ],
    ...packets.map((packet) => pcapRecord(packet, options)),
  ]);
}

/** The packets take turns among the links' interfaces, whose clocks count nanoseconds. */
export function pcapngOf(packets, links = ['ethernet']) {
  const block = (type, ...parts) => {
    const body = Buffer.concat(parts);
    const padded = Buffer.concat([body], 4 * Math.ceil(body.length / 4));
    return Buffer.concat([words(le32, type, padded.length + 12), padded, le32(padded.length + 12)]);
  };
  return Buffer.concat([
    block(0x0a0d0d0a, hex('4d3c2b1a 01000000 ffffffffffffffff')),
    ...links.map((link) => block(1, words(le32, LINKS[link][0], 262144), hex('0900 0100 09000000 00000000'))),
    ...packets.map((packet, index) => {
      const [frame, time] = [
        frameOf(packet, links[index % links.length]),
        BigInt(START_MS + packet.ms) * 1_000_000n,
      ];
      return block(
        6,
        words(
          le32,
          index % links.length,
          Number(time >> 32n),
          Number(time & 0xffffffffn),
          frame.length,
          frame.length,
        ),
        frame,
      );
    }),
  ]);
}

/** The monitor's report on some packets, with no file between. `behind` is a byte that fills the buffer after each frame. */
export function reportOn(
  packets,
  { link = 'ethernet', snap = Infinity, damage = (bytes) => bytes, behind = undefined, ...settings } = {},
) {
  const monitor = new Monitor(settings);
  for (const packet of packets) {
    const whole = frameOf(packet, link);
    const bytes = damage(whole.subarray(0, snap));
    monitor.add({
      linkType: LINKS[link][0],
      bytes: behind === undefined ? bytes : Buffer.concat([bytes, Buffer.alloc(64, behind)]),
      capturedBytes: bytes.length,
      wireBytes: whole.length,
      timeMs: START_MS + packet.ms,
    });
  }
  monitor.finish();
  return monitor.report();
}

export const countsOf = ({ connections, requests, responses }) => [connections, requests, responses];
export const statesOf = ({ states }) => states.map(({ state, cause }) => cause ?? state);

import test from 'ava';
import { sum } from '../../../common/numbers.ts';
import { seededRandom } from '../../../common/random.ts';
import { be16, countsOf, frameOf, hex, inOrder, ok, reportOn, Talk } from '../../support/packets.ts';
import {
  erspan2,
  ethernet,
  inGre,
  inUdp,
  ipInIp,
  ipv4,
  ipv6,
  mpls,
  PLAIN,
  tagged,
  through,
  TUNNELS,
  udp,
  vxlan,
} from './samples.ts';

const FUZZ = Number(process.env.FUZZ ?? 1);
const COUNTS = [3, 4, 4];
const NOISE = Buffer.alloc(64, 0xa7);

/** All but the traffic, which includes a tunnel's headers. */
const withoutBytes = (report) => ({
  ...report,
  series: report.series.map((step) => ({ ...step, inBytesPerSecond: 0, outBytesPerSecond: 0 })),
});
const isFromClient = ({ to }) => to[1] === 80;
const byDirection = (there, back) =>
  PLAIN.map((packet) => ({ ...packet, wrap: isFromClient(packet) ? there : back }));
const twice = (first, second, packets = PLAIN) =>
  packets.flatMap((packet) => [first, second].map((wrap) => ({ ...packet, wrap })));
const inVni = (vni) => (frame) => vxlan(frame, vni);

for (const [kind, wrap] of Object.entries(TUNNELS))
  test(`the report is the same inside ${kind}`, (t) => {
    const report = reportOn(through(wrap));
    t.deepEqual([...countsOf(report), report.warnings], [...COUNTS, []]);
    t.deepEqual(withoutBytes(report), withoutBytes(reportOn(PLAIN)));
  });

test('--server names the inner address', (t) => {
  t.deepEqual(countsOf(reportOn(through(vxlan), { servers: [{ address: 0xc6336401 | 0 }] })), [2, 2, 2]);
});

test('a tunnel that cannot be read is named, and TLS is not blamed', (t) => {
  const nested = (frame) => Array.from({ length: 40 }).reduce(ipInIp, frame);
  const cases = [
    ['IPsec ESP', () => ipv4(50, NOISE)],
    ['IPsec ESP', () => ipv6(50, NOISE)],
    ['IPsec ESP', () => inUdp(4500, NOISE)],
    ['WireGuard', () => inUdp(41641, '04000000', NOISE)],
    ['OpenVPN', () => ipv4(17, udp(50000, NOISE, 1194))],
    ['L2TP', () => inUdp(1701, NOISE)],
    ['GTP-U', () => inUdp(2152, NOISE)],
    ['PPTP', () => inGre('3001 880b', NOISE)],
    ['GRE of an unknown kind', () => inGre('0000 883e', NOISE)],
    ['Geneve of an unknown kind', () => inUdp(6081, '4000 6558 00002a00', NOISE)],
    ['MACsec', () => vxlan(ethernet('88e5', NOISE))],
    ['MPLS with an unknown payload', () => ethernet('8847', '00012140', NOISE)],
    ['PPP that is not plain IP', () => ethernet('8864', '1100 0011 0042 00fd', NOISE)],
    ['tunnels nested too deeply', nested],
  ];
  const ssh = new Talk({ ms: 2000, server: ['198.51.100.1', 22] }).open().packets;
  for (const [name, wrap] of cases)
    for (const others of [[], ssh]) {
      const text = reportOn([...through(wrap), ...others]).warnings.join();
      t.true(text.includes(`Left out: ${PLAIN.length} packets of ${name}.`), text);
      t.notRegex(text, /TLS/);
    }
});

test('what carries no traffic is not taken for a tunnel', (t) => {
  const frames = [
    ipv4(17, udp(1194, Buffer.concat([hex('04000000'), NOISE]), 53)),
    inUdp(4500, '00000000', NOISE),
    inGre('0000 0000'),
    vxlan(ethernet('0806', NOISE)),
    ethernet('8864', '1100 0011 0042 c021', NOISE),
    ipv4(17, NOISE, 185),
  ];
  const report = reportOn([...frames.map((frame) => ({ ...PLAIN[0], wrap: () => frame })), ...PLAIN]);
  t.deepEqual([report.oddities.notTcp, report.warnings], [frames.length, []]);
});

test("a tunnel's packet that was split into fragments is read as far as the first, with a warning", (t) => {
  const FIRST_BYTES = 400;
  const splitters = {
    ipv4: (protocol, first, second) => [
      ipv4(protocol, first, 0x2000),
      ipv4(protocol, second, FIRST_BYTES / 8),
    ],
    ipv6: (protocol, ...parts) =>
      parts.map((part, index) =>
        ipv6(
          44,
          Buffer.concat([Buffer.of(protocol, 0), be16(index ? FIRST_BYTES : 1), hex('00000001'), part]),
        ),
      ),
  };
  for (const split of Object.values(splitters))
    for (const wrap of [vxlan, erspan2, ipInIp]) {
      const packets = through(wrap).flatMap((packet) => {
        const frame = frameOf(packet);
        const [protocol, payload] = [frame[23], frame.subarray(34)];
        if (payload.length <= FIRST_BYTES) return [packet];
        const parts = split(protocol, payload.subarray(0, FIRST_BYTES), payload.subarray(FIRST_BYTES));
        return parts.map((part) => ({ ...packet, wrap: () => part }));
      });
      const report = reportOn(packets);
      t.deepEqual(countsOf(report), COUNTS);
      t.like(report.oddities, { fragments: 2, notTcp: 0, damaged: 0, truncated: 0 });
      t.regex(report.warnings.join(), /A tunnel split 1 packet into IP fragments/);
    }
});

test('a frame that the mirror has cut is a truncated one, and not a damaged one', (t) => {
  for (const wrap of [erspan2, vxlan]) {
    const report = reportOn(through((frame) => wrap(frame.subarray(0, 160))));
    t.deepEqual(countsOf(report), COUNTS);
    t.like(report.oddities, { truncated: 1, damaged: 0 });
  }
});

test('replies may take another tunnel than requests, or none', (t) => {
  const ways = [
    [ipInIp, undefined],
    [inVni(1), inVni(2)],
    [(frame) => mpls(frame, 20), (frame) => mpls(frame, 30)],
  ];
  for (const [there, back] of ways)
    t.deepEqual(withoutBytes(reportOn(byDirection(there, back))), withoutBytes(reportOn(PLAIN)));
});

test('a connection may move to another tunnel', (t) => {
  const moving = PLAIN.map((packet, index) => ({ ...packet, wrap: (frame) => mpls(frame, 20 + index) }));
  t.deepEqual(withoutBytes(reportOn(moving)), withoutBytes(reportOn(PLAIN)));
});

test('a packet that is captured on two paths counts once, and a real retransmission still counts', (t) => {
  const packets = PLAIN.flatMap((packet) => (packet.data.length > 900 ? [packet, packet] : [packet]));
  const routed = (frame) => inVni(2)(Buffer.from(frame).fill(63, ...(frame[12] === 8 ? [22, 23] : [21, 22])));
  const pairs = [
    [undefined, vxlan],
    [vxlan, undefined],
    [ipInIp, erspan2],
    [tagged, (frame) => tagged(frame, 10)],
    [inVni(1), routed],
  ];
  for (const [first, second] of pairs) {
    const report = reportOn(twice(first, second, packets));
    const once = reportOn(through(first, packets));
    t.is(once.oddities.retransmitted, 1);
    t.deepEqual({ ...report, packets: once.packets, warnings: [] }, once);
    t.regex(report.warnings.join(), new RegExp(`^Left out as copies: ${packets.length} packets`));
  }
});

test("so does one that passes two of a Linux host's interfaces", (t) => {
  const fields = { cooked: 1, cooked2: 7 }; // the direction, and the interface's number
  for (const [link, at] of Object.entries(fields)) {
    const onSecond = (frame) => Buffer.from(frame).fill(4, at, at + 1);
    const report = reportOn(twice(undefined, onSecond), { link });
    t.deepEqual([report.series, report.oddities.retransmitted], [reportOn(PLAIN, { link }).series, 0]);
  }
});

test('copies are known though the NIC has split them, and they fill what the first path missed', (t) => {
  const text = ok('x'.repeat(50));
  const whole = new Talk().open().ask().answer(text).close().packets;
  const pieces = new Talk()
    .open()
    .ask()
    .answer(text.slice(0, 30), 1)
    .answer(text.slice(30), 0)
    .close().packets;
  const outer = { packets: through(vxlan, pieces) };
  for (const inner of [whole, whole.toSpliced(4, 1)]) {
    const report = reportOn(inOrder([{ packets: inner }, outer]));
    t.deepEqual(countsOf(report), [1, 1, 1]);
    t.like(report.oddities, { retransmitted: 0, gaps: 0 });
  }
});

test('equal addresses and ports in two networks are two connections', (t) => {
  const withKey = (key) => (frame) => inGre('2000 6558', key, frame);
  const tenants = (first, second, sequence) =>
    inOrder([
      { packets: through(first, new Talk().open().ask().answer(undefined, 5).close().packets) },
      {
        packets: through(second, new Talk({ sequence }).open().ask().answer().ask().answer().close().packets),
      },
    ]);
  for (const sequence of [1000, 5000, 2e9])
    for (const wraps of [
      [inVni(1), inVni(2)],
      [withKey('00000001'), withKey('00000002')],
    ]) {
      const report = reportOn(tenants(...wraps, sequence));
      t.deepEqual(
        [...countsOf(report), report.oddities.retransmitted, report.warnings.length],
        [2, 3, 3, 0, 1],
      );
      t.regex(report.warnings[0], /^198\.51\.100\.1:80 was seen in several virtual networks/);
    }
  // A label names no network, so here only the sequence numbers tell.
  t.deepEqual(countsOf(reportOn(tenants(mpls, (frame) => mpls(frame, 18), 5000))), [2, 3, 3]);
});

test('a port that is used again in a tunnel is a new connection', (t) => {
  const talks = [0, 50].map((ms) => new Talk({ ms, sequence: 100 * ms }).open().ask().answer().close());
  const report = reportOn(twice(vxlan, undefined, inOrder(talks)));
  t.deepEqual([...countsOf(report), report.oddities.retransmitted], [2, 2, 2, 0]);
});

test('a tunnel that the capture has cut anywhere is warned of as cut, and never as damaged', (t) => {
  const packets = new Talk().open().ask().answer().close().packets;
  for (const [kind, wrap] of Object.entries(TUNNELS))
    for (let snap = 0; snap < frameOf({ ...packets[3], wrap }).length; snap++) {
      const { oddities, warnings } = reportOn(through(wrap, packets), { snap });
      if (oddities.damaged > 0 || !/cut within the headers|kept only the start/.test(warnings.join()))
        t.fail(`${kind}, at ${snap} bytes: ${warnings}`);
    }
  t.deepEqual(countsOf(reportOn(through(vxlan, packets), { snap: 128 })), [1, 1, 1]);
});

test('damaged tunnels never crash the decoder, and nothing is read beyond a frame', (t) => {
  const counts = [];
  for (const [kind, wrap] of Object.entries(TUNNELS))
    for (let seed = 0; seed < 8 * FUZZ; seed++) {
      const random = seededRandom(seed, kind);
      const pick = (count) => Math.floor(random() * count);
      const frames = through(wrap).map((packet) => {
        const frame = frameOf(packet);
        for (let count = pick(4); count > 0; count--)
          frame[pick(Math.min(frame.length, 130))] = [0, 0xff, pick(256)][pick(3)];
        return { ...packet, wrap: () => frame };
      });
      // libpcap reuses its buffer, so an earlier frame's bytes lie behind each one.
      const snap = 20 + pick(200);
      const [report, other] = [0x00, 0xff].map((behind) => reportOn(frames, { snap, behind }));
      t.deepEqual(report, other, `${kind}, seed ${seed}`);
      counts.push(report.oddities.damaged);
    }
  t.true(sum(counts) > 100);
});

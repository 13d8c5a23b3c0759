import test from 'ava';
import { sum } from '../../../common/numbers.ts';
import { seededRandom } from '../../../common/random.ts';
import { countsOf, get, inOrder, ok, reportOn, Talk } from '../../support/packets.ts';

const FUZZ = Number(process.env.FUZZ ?? 1);
/** It looks like a message, so a reader that loses its place counts it. */
const TRAP = ok('GET / HTTP/1.1\r\n\r\n');
const CHUNKED = `HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n${TRAP.length.toString(16)};x=y\r\n${TRAP}\r\n0\r\nEnd: 1\r\n\r\n`;
const EXCHANGES = [
  [get(), ok(TRAP)],
  [get(), CHUNKED],
  [get('HEAD'), 'HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\n'],
  [get(), 'HTTP/1.1 304 Not Modified\r\nContent-Length: 999\r\n\r\n'],
  [
    `POST / HTTP/1.1\r\nContent-Length: ${get().length}\r\n\r\n${get()}`,
    `HTTP/1.1 100 Continue\r\n\r\n${ok()}`,
  ],
];

/** Pipelined exchanges, cut into segments anywhere. Some come late and some twice, and the numbers wrap. */
function mangled(random, port) {
  const chosen = Array.from(
    { length: 1 + Math.floor(6 * random()) },
    () => EXCHANGES[Math.floor(random() * EXCHANGES.length)],
  );
  const talk = new Talk({ client: ['192.0.2.7', port], sequence: 2 ** (port % 2 ? 31 : 32) - 77_050 }).open();
  for (const side of [0, 1]) {
    const first = talk.packets.length;
    for (let text = chosen.map((pair) => pair[side]).join(''), size; text; text = text.slice(size))
      talk.say(side, 'A', text.slice(0, (size = 1 + Math.floor(60 * random()))));
    const sent = talk.packets.splice(first);
    const again = sent.filter(() => random() < 0.2);
    const places = [...sent, ...again].map((packet) => ({ packet, place: packet.ms + 4 * random() }));
    talk.packets.push(
      ...places.sort((a, b) => a.place - b.place).map(({ packet }) => ({ ...packet, ms: talk.ms })),
    );
  }
  return { talk: talk.close(), exchanges: chosen.length };
}

test('messages are counted once, however their segments are cut, repeated and reordered', (t) => {
  for (let seed = 0; seed < 20 * FUZZ; seed++) {
    const random = seededRandom(seed, 'segments');
    const made = Array.from({ length: 20 }, (_, index) => mangled(random, 40000 + index));
    const report = reportOn(inOrder(made.map(({ talk }) => talk)));
    const exchanges = sum(made.map((one) => one.exchanges));
    const warnings = report.warnings.filter((text) => !text.includes('came twice'));
    t.deepEqual([...countsOf(report), warnings], [20, exchanges, exchanges, []], `seed ${seed}`);
    t.true(report.oddities.reordered > 0 && report.oddities.retransmitted > 0);
  }
});

test('damaged packets never crash the decoder, or give a number that is none', (t) => {
  let damaged = 0;
  for (let seed = 0; seed < 150 * FUZZ; seed++) {
    const random = seededRandom(seed, 'damage');
    const pick = (count) => Math.floor(random() * count);
    const talks = [
      mangled(random, 1).talk,
      mangled(random, 2).talk,
      new Talk({ client: ['::1', 9], server: ['::2', 80] }).open().ask().answer().close(),
    ];
    const damage = (bytes) => {
      for (let count = pick(4); count > 0; count--)
        bytes[pick(Math.min(bytes.length, 90))] = pick(2) ? pick(256) : 0;
      return pick(10) ? bytes : bytes.subarray(0, pick(bytes.length));
    };
    const packets = inOrder(talks).map((packet) => (pick(100) ? packet : { ...packet, ms: 10 ** pick(13) }));
    const report = reportOn(packets, { damage });
    damaged += report.oddities.damaged;
    t.is(report.packets, packets.length);
    JSON.stringify(report, (key, value) => {
      if (typeof value === 'number' && !(value >= 0 && value < Infinity))
        t.fail(`seed ${seed}: ${key} is ${value}`);
      return value;
    });
  }
  t.true(damaged > 100);
});

test('each index has its definition', (t) => {
  const slow = new Talk().open().ask().answer(ok('12345').slice(0, -2), 30).answer('45', 200).close(300);
  const ignored = new Talk({ ms: 700, client: ['192.0.2.7', 40001] }).say(0, 'S');
  const abandoned = new Talk({ ms: 100, client: ['192.0.2.7', 40002] }).open().ask().say(0, 'R', '', 1100);
  const other = new Talk({ ms: 3100, server: ['198.51.100.1', 22] }).open();
  const { series, timeouts, connections } = reportOn(inOrder([slow, ignored, abandoned, other]), {
    intervalMs: 500,
    timeoutMs: 2000,
  });
  const column = (key) => series.map((step) => step[key]);
  t.deepEqual([connections, timeouts], [4, 2]);
  t.deepEqual(column('arrivalRate'), [4, 2, 0, 0, 0, 0, 0]);
  t.deepEqual(column('processedRate'), [0, 2, 0, 0, 0, 0, 0]);
  t.deepEqual(column('concurrent'), [2, 2, 1, 1, 1, 0, 0]);
  t.deepEqual(column('timeouts'), [0, 0, 1, 0, 0, 1, 0]);
  t.deepEqual(
    [series[0].responseMs, series[0].transferMs],
    [
      { mean: 30, max: 30 },
      { mean: 200, max: 200 },
    ],
  );
  t.is(series[0].outBytesPerSecond, 2 * (5 * 54 + ok('12345').length));
});

test('an upload does not count as response time, nor a late close as transfer time', (t) => {
  const talk = new Talk().open().ask('PUT / HTTP/1.0\r\nContent-Length: 2\r\n\r\n1').ask('2', 400);
  talk.answer('HTTP/1.0 200 OK\r\n\r\nup to', 7).answer(' the end', 20).close(300);
  t.like(reportOn(talk.packets).series[0], { responseMs: { max: 7 }, transferMs: { max: 20 } });
});

test('a connection that is joined mid-stream counts from its next message, on any port', (t) => {
  const talk = new Talk({ client: ['192.0.2.7', 1100], server: ['198.51.100.1', 50000] });
  talk.answer('the end of a body').ask().answer().ask().answer().close();
  const report = reportOn(talk.packets);
  t.deepEqual(countsOf(report), [1, 2, 2]);
  t.like(report, { states: [{ server: '198.51.100.1:50000' }], series: [{ arrivals: 0, processed: 1 }] });
});

test('a port that is used again is a new connection, and a SYN that is sent again is not', (t) => {
  const first = new Talk().open().ask().answer().close();
  const second = new Talk({ ms: 50, sequence: 9e6 }).open().ask().answer().close();
  t.deepEqual(countsOf(reportOn([first.packets[0], ...first.packets, ...second.packets])), [2, 2, 2]);
});

test('what a capture has cut or missed is passed over, with a warning', (t) => {
  const talk = new Talk()
    .open()
    .ask()
    .answer(ok('x'.repeat(30)).slice(0, -20))
    .answer('x'.repeat(10));
  talk
    .answer('x'.repeat(10) + ok())
    .ask()
    .ask()
    .answer()
    .close();
  const missed = reportOn(talk.packets.toSpliced(5, 1));
  t.deepEqual(countsOf(missed), [1, 3, 3]);
  t.regex(missed.warnings.join(), /missed 1 part/);

  const cut = reportOn(new Talk().open().ask().answer().ask().answer().close().packets, { snap: 70 });
  t.deepEqual(countsOf(cut), [1, 2, 2]);
  t.regex(cut.warnings.join(), /only the start of 4 packets/);
});

test('TLS and WebSocket are not read as HTTP, but their first exchange is timed', (t) => {
  const tls = new Talk({ server: ['2001:db8::1', 443], client: ['2001:db8::2', 5000] });
  const secure = reportOn(
    tls.open().ask('\x16\x03\x01 hello').answer('\x16\x03\x03 hello', 12).close().packets,
  );
  t.like(secure, {
    requests: 0,
    series: [{ processed: 1, responseMs: { mean: 12 } }],
    states: [{ server: '[2001:db8::1]:443' }],
  });
  t.regex(secure.warnings.join(), /TLS/);

  const socket = new Talk()
    .open()
    .ask()
    .answer('HTTP/1.1 101 Switching Protocols\r\n\r\n')
    .ask()
    .answer()
    .close();
  t.deepEqual(countsOf(reportOn(socket.packets)), [1, 1, 1]);
});

test('a series that would be too long is joined, with nothing lost', (t) => {
  const talks = [0, 1e6, 3e9].map((ms) => new Talk({ ms, sequence: ms }).open().ask().answer().close());
  const { series, warnings } = reportOn(inOrder(talks), { intervalMs: 10 });
  t.is(sum(series.map(({ processed }) => processed)), 3);
  t.regex(warnings.join(), /not 10 ms/);
});

test('a capture that has each frame twice is warned of', (t) => {
  const packets = inOrder(
    Array.from({ length: 20 }, (_, n) =>
      new Talk({ client: ['192.0.2.7', 2000 + n] }).open().ask(get()).answer(ok()).close(),
    ),
  );
  t.deepEqual(reportOn(packets).warnings, []);
  t.regex(reportOn(packets.flatMap((packet) => [packet, packet])).warnings.join(), /40 segments came twice/);
});

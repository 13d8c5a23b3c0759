import test from 'ava';
import { countsOf, get, reportOn, Talk } from '../../support/packets.ts';
import { PROXY_HEADERS } from './samples.ts';

const HEADERS_BYTES = 54;
const summaryOf = (report) => [...countsOf(report), report.timeouts, report.warnings];

/** The client starts with these segments, and asks once more after the answer. */
function talkOf(segments, talk = new Talk().open()) {
  for (const data of segments) talk.ask(data);
  return talk.answer(undefined, 9).ask().answer().close();
}

for (const [kind, header] of Object.entries(PROXY_HEADERS))
  test(`a PROXY header is passed over, wherever the segments are cut: ${kind}`, (t) => {
    const text = header + get();
    const cuts = Array.from(header + 'GET', (_, at) => [text.slice(0, at + 1), text.slice(at + 1)]);
    for (const segments of [[text], [...text], ...cuts]) {
      const report = reportOn(talkOf(segments).packets);
      t.deepEqual([...summaryOf(report), report.series[0].responseMs.max], [1, 2, 2, 0, [], 9]);
    }
  });

test('a header that comes late or twice is passed over once', (t) => {
  const [syn, synAck, ack, header, request, ...rest] = talkOf([PROXY_HEADERS['version 2'], get()]).packets;
  const report = reportOn([syn, synAck, ack, request, header, header, ...rest]);
  t.deepEqual(summaryOf(report), [1, 2, 2, 0, []]);
});

test('a request that starts like a header is still a request', (t) => {
  for (const text of [get('PROPFIND'), get('POST'), get('PROXY'), `\r\n\r\n${get()}`])
    t.deepEqual(summaryOf(reportOn(talkOf([...text]).packets)), [1, 2, 2, 0, []], text);
});

test('a header is passed over only at the start of a connection', (t) => {
  const header = PROXY_HEADERS['version 1'];
  const post = `POST / HTTP/1.1\r\nContent-Length: ${header.length}\r\n\r\n`;
  t.deepEqual(summaryOf(reportOn(talkOf([post, header]).packets)), [1, 2, 2, 0, []]);
});

test('a header tells the client of a connection whose handshake was missed', (t) => {
  const talk = new Talk({ client: ['192.0.2.7', 1100], server: ['198.51.100.1', 50000] });
  const report = reportOn(talkOf([PROXY_HEADERS['version 1'] + get()], talk).packets);
  t.deepEqual(summaryOf(report), [1, 2, 2, 0, []]);
  t.is(report.states[0].server, '198.51.100.1:50000');
});

test('a header that the capture has cut hides no request in a later segment', (t) => {
  for (const header of Object.values(PROXY_HEADERS))
    for (const keptBytes of [14, 20, 40]) {
      const report = reportOn(talkOf([header, get()]).packets, { snap: HEADERS_BYTES + keptBytes });
      t.deepEqual(countsOf(report), [1, 2, 2], header);
    }
});

test('a request that was cut off with its header is warned of', (t) => {
  const report = reportOn(talkOf([PROXY_HEADERS['version 1'] + get()]).packets, { snap: HEADERS_BYTES + 20 });
  t.deepEqual(countsOf(report), [1, 1, 2]);
  t.regex(report.warnings.join(), /kept only the start/);
});

test("a header alone asks for nothing: a health check is no timeout, and TLS's wait starts at its hello", (t) => {
  for (const header of Object.values(PROXY_HEADERS)) {
    const check = new Talk().open().ask(header).say(1, 'A').say(0, 'R', '', 700);
    t.deepEqual(summaryOf(reportOn(check.packets)), [1, 0, 0, 0, []]);

    const tls = new Talk().open().ask(header).ask('\x16\x03\x01 hello', 300).answer('\x16\x03\x03 hello', 12);
    const secure = reportOn(tls.close().packets);
    t.like(secure, { requests: 0, oddities: { notHttp: 1 }, series: [{ responseMs: { max: 12 } }] });
  }
});

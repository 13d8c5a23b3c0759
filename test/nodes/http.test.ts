import test from 'ava';
import { ReplyCheck } from '../../nodes/client/reply-check.ts';
import { requestBody } from '../../nodes/http/body.ts';
import { headForNextHop, keepsAlive, parseRequestHead } from '../../nodes/http/head.ts';
import { contentAt } from '../../nodes/protocol/documents.ts';

const headOf = (text) => parseRequestHead(Buffer.from(text, 'latin1'));

test('a head is incomplete, not wrong, wherever it is cut', (t) => {
  const text = '\r\nGET /a?b HTTP/1.1\r\nHost: x\r\n\r\n';
  for (let length = 0; length < text.length; length++) t.is(headOf(text.slice(0, length)), undefined);
  t.like(headOf(`${text}body`), { method: 'GET', url: '/a?b', lengthBytes: text.length });
});

test("the next hop gets its own Connection field, and the client's other fields", (t) => {
  const head = headOf('GET / HTTP/1.1\nCONNECTION: Close\nA: b\n\n');
  t.false(keepsAlive(head));
  t.is(headForNextHop(head, true).toString(), 'GET / HTTP/1.1\r\nA: b\r\nConnection: keep-alive\r\n\r\n');
});

test('a chunked body ends at the same byte however it is cut', (t) => {
  const body = '3;x=y\r\n0\r\n\r\nA\r\n0123456789\r\n0\r\nTrailer: 1\r\n\r\n';
  const bytes = Buffer.from(`${body}GET`);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const reader = requestBody(headOf('POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n'));
    t.is(reader.take(bytes.subarray(0, cut)) + reader.take(bytes.subarray(cut)), body.length);
    t.true(reader.complete);
  }
});

test('a body with no clear length is refused', (t) => {
  for (const fields of [
    'Content-Length: -1',
    'Content-Length: 1\r\nContent-Length: 2',
    'Content-Length: 1\r\nTransfer-Encoding: chunked',
  ]) {
    t.is(t.throws(() => requestBody(headOf(`POST / HTTP/1.1\r\n${fields}\r\n\r\n`))).status, 400);
  }
});

test('a client notices a wrong status, length, file or byte', (t) => {
  const body = Buffer.from(contentAt(5, 0, 4000));
  const flipped = Buffer.from(body);
  flipped[3999] ^= 1;
  const outcomeOf = (status, length, bytes) => {
    const reply = Buffer.concat([
      Buffer.from(`HTTP/1.1 ${status} X\r\nContent-Length: ${length}\r\nX-Served-By: b\r\n\r\n`),
      bytes,
    ]);
    const check = new ReplyCheck(5, 4000);
    return (
      check.read(reply.subarray(0, 20)) ??
      check.read(reply.subarray(20, 900)) ??
      check.read(reply.subarray(900))
    );
  };
  t.like(outcomeOf(200, 4000, body), { kind: 'answered', servedBy: 'b', bodyBytes: 4000 });
  t.deepEqual(outcomeOf(404, 4000, body), { kind: 'error', cause: 'status 404' });
  t.is(outcomeOf(200, 4000, body.subarray(0, 3999)), undefined);
  for (const [length, bytes] of [
    [3999, body],
    [4000, flipped],
    [4000, contentAt(6, 0, 4000)],
    [4000, contentAt(5, 0, 4001)],
  ]) {
    t.deepEqual(outcomeOf(200, length, bytes), { kind: 'corrupt' });
  }
});

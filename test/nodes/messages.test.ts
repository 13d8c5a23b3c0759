import test from 'ava';
import { handoffMessages, opens, reports } from '../../nodes/protocol/messages.ts';

test('a message keeps its kind when its value is zero or empty', (t) => {
  const through = (codec, message) => codec.decode(codec.encode(message));
  t.like(through(reports, { kind: 'finishedAtMs', finishedAtMs: 0 }), {
    kind: 'finishedAtMs',
    finishedAtMs: 0,
  });
  t.like(through(handoffMessages, { id: 0, kind: 'taken', taken: {} }), { id: 0, kind: 'taken' });
});

test('Open has the field numbers that preload.c writes by hand', (t) => {
  const bytes = Buffer.from([
    0x08,
    0x80,
    0x01,
    0x12,
    2,
    ...Buffer.from('/a'),
    0x18,
    2,
    0x20,
    1,
    0x28,
    3,
    0x30,
    4,
  ]);
  t.deepEqual(
    Buffer.from(
      opens.encode({ sizeBytes: 128, path: '/a', arrival: 2, isLater: true, peerIp: 3, peerPort: 4 }),
    ),
    bytes,
  );
});

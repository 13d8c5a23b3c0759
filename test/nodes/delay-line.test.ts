import test from 'ava';
import { seededRandom } from '../../common/random.ts';
import { Timeline } from '../../cluster/hardware/timeline.ts';
import { Lane } from '../../nodes/delay-line/lane.ts';
import { VNET_HEADER_BYTES, wireBytesOf } from '../../nodes/io/virtio-header.ts';
import { PLAIN_LINK } from '../../topologies/topology.ts';

/** At 8 kbit, a byte takes a millisecond. */
const linkWith = (keys) => ({ ...PLAIN_LINK, bitsPerSecond: 8000, ...keys });

/** Plays steps, each at its time, on a lane. Gives when each frame comes out. */
function exitsOf(link, steps) {
  const timeline = new Timeline();
  const exits = {};
  const lane = new Lane(timeline, link, seededRandom(1, 'test'), (name) => (exits[name] = timeline.nowMs));
  for (const [atMs, step] of steps) timeline.at(atMs, { run: () => step(lane) });
  while (timeline.nextMs < Infinity) timeline.runNext();
  return exits;
}

const frame = (atMs, name, bytes) => [atMs, (lane) => lane.enter(name, bytes, atMs)];

test('a frame waits for those before it, takes its transmission time, and then the delay', (t) => {
  const frames = [frame(0, 'a', 100), frame(10, 'b', 60), frame(1000, 'c', 74)];
  t.deepEqual(exitsOf(linkWith({ delayMs: 50 }), frames), { a: 150, b: 210, c: 1124 });
});

test('a queue of two holds two frames besides the one that is being sent', (t) => {
  const frames = [...['a', 'b', 'c', 'd'].map((name) => frame(0, name, 1514)), frame(1514, 'e', 1514)];
  t.deepEqual(exitsOf(linkWith({ queuePackets: 2 }), frames), { a: 1514, b: 3028, c: 4542, e: 6056 });
});

test('a new rate holds for the frames that wait, and not for the one on the wire', (t) => {
  const faster = [50, (lane) => lane.reshape(linkWith({ bitsPerSecond: 16_000 }))];
  const frames = [frame(0, 'a', 100), frame(0, 'b', 100), faster, frame(60, 'c', 100)];
  t.deepEqual(exitsOf(linkWith({}), frames), { a: 100, b: 150, c: 200 });
});

test('a packet that its NIC is to split has headers for each segment', (t) => {
  const packet = Buffer.alloc(VNET_HEADER_BYTES + 66 + 3 * 1448 + 1);
  t.is(wireBytesOf(packet, packet.length), 66 + 3 * 1448 + 1);
  // TCP over IPv4, in segments of 1,448 bytes. Its header starts at byte 34, and is eight words long.
  packet[1] = 1;
  packet.writeUInt16LE(1448, 4);
  packet.writeUInt16LE(34, 6);
  packet[VNET_HEADER_BYTES + 34 + 12] = 8 << 4;
  t.is(wireBytesOf(packet, packet.length), 3 * 1514 + 67);
});

import test from 'ava';
import { KB, MB } from '../../common/numbers.ts';
import { SanNic } from '../../nodes/transport/san-nic.ts';
import { playOn } from '../support/transport.ts';

for (const transport of ['tcp', 'san']) {
  // A small ring, so that it is often full and wraps thousands of times.
  const play = (scenario) => playOn(transport, scenario, 4 * KB);

  test(`${transport}: messages of random sizes arrive whole and in order`, async (t) => {
    t.deepEqual(await play('messages'), [1500, 1500, 1500]);
  });

  test(`${transport}: a slow reader slows its sender, and no other pipe`, async (t) => {
    const { whilePaused, arrivedBytes } = await play('slowReader');
    t.true(whilePaused.writtenBytes <= (transport === 'san' ? MB + 64 * KB : 16 * MB));
    t.true(whilePaused.mostBacklogBytes <= 64 * KB);
    t.is(arrivedBytes, 1000 * 64 * KB);
  });

  test(`${transport}: a peer that is killed in mid-message is noticed by readers and writers`, async (t) => {
    t.deepEqual(await play('killedPeer'), { messages: [[7]], writerFailed: true, afterwards: true });
  });

  test(`${transport}: a remote write needs no receive, and shared memory keeps no name`, async (t) => {
    t.deepEqual(await play('remoteWrite'), { first: 0, last: 41, files: [] });
  });

  test(`${transport}: a port at which nobody listens is an error`, async (t) => {
    t.is(await play('nobodyListens'), 'ECONNREFUSED');
  });
}

test("the SAN's frames take their turn at each NIC, and then its latency", (t) => {
  const [sender, receiver] = [0, 1].map(() => new SanNic({ nicMs: 1, nicMsPerByte: 0.01, latencyMs: 5 }));
  t.deepEqual([sender.send(100, 10), sender.send(100, 10)], [17, 19]);
  t.deepEqual([receiver.receive(100, 17), receiver.receive(100, 17)], [17, 19]);
});

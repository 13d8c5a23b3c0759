import test from 'ava';
import { Timeline } from '../../cluster/hardware/timeline.ts';
import { FIRST_WINDOW_BYTES, Flow } from '../../simulator/network/flow.ts';
import { send, SimulatedNic } from '../../simulator/network/nic.ts';
import { PLAIN_LINK } from '../../topologies/topology.ts';
import { simulated } from '../support/simulate.ts';

const portWith = (keys) => SimulatedNic.onEthernet({ ...PLAIN_LINK, ...keys }, false);

function runAll(timeline) {
  while (timeline.nextMs < Infinity) timeline.runNext();
}

test('a request on a modem takes the time of every packet that a capture shows before its end', async (t) => {
  const { latencyMs } = await simulated({
    frontend: { cpuSpeed: 'unlimited' },
    backends: { count: 1, cpuSpeed: 'unlimited' },
    clients: { count: 1, link: { rate: '56kbit', delay: '50ms' } },
    workload: { zipf: { files: 1, size: '1KB' }, warmup: 1, requests: 21, rate: '1/min' },
  });
  // SYN, SYN-ACK, ACK, the request, its ACK, and the reply with Apache's head.
  const bytes = 74 + 74 + 66 + 110 + 66 + 1337;
  t.true(Math.abs(latencyMs.p50 - (4 * 50 + (8 * bytes) / 56)) < 1, String(latencyMs.p50));
});

test('a switch passes a packet on only when all of it has arrived', (t) => {
  const arrivalOf = (bytes) => {
    const timeline = new Timeline();
    // A byte takes a millisecond on each of the two links.
    send(timeline, portWith({ bitsPerSecond: 8000 }).to(portWith({ bitsPerSecond: 8000 })), bytes, {
      run() {},
    });
    runAll(timeline);
    return timeline.nowMs;
  };
  t.is(arrivalOf(34), 2 * 100);
  t.is(arrivalOf(10 * 1448), 11 * 1514);
});

for (const queuePackets of [2, 50, 1000]) {
  test(`a download keeps a queue of ${queuePackets} at least half full, and never fuller than it may be`, (t) => {
    const [timeline, sizeBytes] = [new Timeline(), 30_000_000];
    const [server, client] = [portWith({ bitsPerSecond: 10e6, queuePackets }), portWith({})];
    const route = server.to(client);
    const frameMs = (1514 * 8) / 10_000;
    const queued = [];
    let arrivedBytes = 0;
    const onArrival = (bytes) => (arrivedBytes += bytes);
    const onAck = () => queued.push((route[0].freeAtMs - timeline.nowMs) / frameMs);
    const setup = { timeline, route, ackRoute: client.to(server), windowBytes: FIRST_WINDOW_BYTES };
    new Flow({ ...setup, onArrival, onAck }).write(sizeBytes);
    runAll(timeline);

    t.is(arrivedBytes, sizeBytes);
    t.true(timeline.nowMs < 1.01 * (sizeBytes / 1448) * frameMs, 'the link is never idle');
    t.true(Math.max(...queued) <= queuePackets + 1.001);
    const midway = queued.slice(0.4 * queued.length, 0.8 * queued.length);
    t.true(Math.min(...midway) >= 0.45 * queuePackets, String(Math.min(...midway)));
  });
}

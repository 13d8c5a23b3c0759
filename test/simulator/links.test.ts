import test from 'ava';
import { Timeline } from '../../cluster/hardware/timeline.ts';
import { AckCounter } from '../../simulator/network/acks.ts';
import { FIRST_WINDOW_BYTES, Flow } from '../../simulator/network/flow.ts';
import { send, SimulatedNic } from '../../simulator/network/nic.ts';
import { wireBytesOf } from '../../topologies/offload.ts';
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
    const onAck = () => queued.push((route.wires[0].freeAtMs - timeline.nowMs) / frameMs);
    const setup = { timeline, route, ackRoute: client.to(server), windowBytes: FIRST_WINDOW_BYTES };
    new Flow({ ...setup, acks: new AckCounter(1), onArrival, onAck }).write(sizeBytes);
    runAll(timeline);

    t.is(arrivedBytes, sizeBytes);
    t.true(timeline.nowMs < 1.01 * (sizeBytes / 1448) * frameMs, 'the link is never idle');
    t.true(Math.max(...queued) <= queuePackets + 1.001);
    const midway = queued.slice(0.4 * queued.length, 0.8 * queued.length);
    t.true(Math.min(...midway) >= 0.45 * queuePackets, String(Math.min(...midway)));
  });
}

const FULL = { rate: '4Mbit' };
const smallFiles = ({ clients, backends, protocol, size = 600, ...more }) => ({
  hardware: 'ideal',
  policy: 'rr',
  clients: { count: 1, connections: 16, ...clients },
  backends: { count: 1, ...backends },
  workload: { zipf: { files: 4, size: `${size}B` }, protocol, warmup: 100, duration: '10s' },
  ...more,
});

// Each sum has the frames that a capture shows in the link's busier direction, for one request.
const [SYN, ACK, REQUEST, REPLY] = [74, 66, 66 + 44, 66 + 247 + 600];
const FULL_LINKS: [part: string, when: string, written: object, bytes: number][] = [
  ['client link', 'replies', { clients: { link: FULL } }, SYN + ACK + REPLY + 2 * ACK],
  ['back-end link', 'replies', { backends: { link: FULL } }, REPLY + 2 * ACK],
  ['front-end link', 'requests and ACKs', { frontend: { link: FULL } }, SYN + ACK + REQUEST + 2 * ACK],
  // A page and its four objects, which draw one ACK and two. The client sends the first FIN, and the last ACK.
  [
    'front-end link',
    'pipelined requests',
    { frontend: { link: FULL }, protocol: 'http/1.1' },
    (SYN + ACK + REQUEST + (66 + 4 * 44) + 3 * ACK + 2 * ACK) / 5,
  ],
  ['back-end internalLink', 'handoffs', { backends: { internalLink: FULL } }, 66 + 138 + 2 * ACK],
  [
    'back-end internalLink',
    'relayed replies',
    { backends: { internalLink: FULL }, mechanism: 'relay' },
    66 + 281 + 600,
  ],
];
for (const [part, when, written, bytes] of FULL_LINKS) {
  test(`a ${part} that is full of small ${when} sets the pace, and is the busiest part`, async (t) => {
    const { throughput, busiest } = await simulated(smallFiles(written));
    t.true(Math.abs(throughput / (500_000 / bytes) - 1) < 0.005, `${throughput} a second`);
    t.is(busiest.part, part);
    t.true(busiest.utilization > 0.99);
  });
}

test("a SAN's NIC is busy for each message, however small", async (t) => {
  const hardware = { base: 'ideal', fast: { nic: '1ms' } };
  const { throughput, busiest } = await simulated(smallFiles({ hardware, communication: 'fast' }));
  // The back-end says that it has taken each connection, and that it has closed.
  t.true(Math.abs(throughput - 500) < 2, `${throughput} a second`);
  t.is(busiest.part, 'SAN');
  t.true(busiest.utilization > 0.99);
});

for (const mechanism of ['handoff', 'relay']) {
  test(`under ${mechanism} hosts count every packet if there is a link, and otherwise the bodies`, async (t) => {
    const bytesWith = async (link) => {
      const workload = { zipf: { files: 1, size: '600B' }, requests: 1000 };
      const { hosts } = await simulated({
        mechanism,
        clients: { count: 1, connections: 1, link },
        backends: { count: 1 },
        workload,
      });
      return hosts.flatMap((host) => [
        host.externalTxBytes,
        host.externalRxBytes,
        host.internalTxBytes,
        host.internalRxBytes,
      ]);
    };
    const [plain, delayed] = [await bytesWith(undefined), await bytesWith({ delay: '1ms' })];
    t.deepEqual(plain.slice(0, 2), [0, 1000 * 600]);
    // The run ends before the last connection has closed.
    [SYN + ACK + REQUEST + 2 * ACK, SYN + ACK + REPLY + 2 * ACK].forEach((bytes, at) =>
      t.true(Math.abs(1000 * bytes - delayed[at]) <= 2 * ACK, String(delayed[at])),
    );
  });
}

const medianOf = async (size, { clients, backends }) => {
  const workload = { zipf: { files: 1, size }, warmup: 1, requests: 6, rate: '1/min' };
  return (await simulated({ ...smallFiles({ clients, backends }), workload })).latencyMs.p50;
};

test('slow start goes on from the first ACK of a window, not the last', async (t) => {
  const p50 = await medianOf('64KB', { clients: { link: { rate: '10Mbit', delay: '20ms' } } });
  // The handshake, and windows of 10, 20 and 16 frames. Each but the last is clocked by its first frame.
  const ms = 4 * 40 + (2 + 16) * 1.21;
  t.true(Math.abs(p50 / ms - 1) < 0.03, String(p50));
});

test("the client's first ACKs wait until the front-end hears that the connection was taken", async (t) => {
  const p50 = await medianOf('20KB', { backends: { internalLink: { delay: '5ms' } } });
  // The handoff, its answer, and the ACKs that open the window.
  t.true(Math.abs(p50 - 3 * 5) < 0.2, String(p50));
});

test('an offloaded packet counts with the headers of all its segments', (t) => {
  t.is(wireBytesOf(66 + 10 * 1448, 1), 10 * 1514);
  t.is(wireBytesOf(1514 + 66, 2), 1514 + 66);
});

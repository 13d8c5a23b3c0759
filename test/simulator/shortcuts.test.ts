import test from 'ava';
import { seededRandom } from '../../common/random.ts';
import { firstAbove } from '../../common/typed-arrays.ts';
import { Timeline } from '../../cluster/hardware/timeline.ts';
import { Downlink, meterReply } from '../../simulator/downlink.ts';
import { Holders } from '../../simulator/holders.ts';
import { connect } from '../../simulator/network/handshake.ts';
import { SimulatedNic } from '../../simulator/network/nic.ts';
import { NOT_WAITING, Timeouts } from '../../simulator/timeouts.ts';
import { UpcomingRequests } from '../../simulator/upcoming-requests.ts';
import { wideWorkload } from '../../traces/generators/wide.ts';
import { lengthOf, looped, targetAt } from '../../traces/workload.ts';

// What the simulator does only for speed, each against the plain way.

const below = (random, limit) => Math.floor(random() * limit);

function runUntil(timeline, untilMs) {
  timeline.at(untilMs, { run() {} });
  while (timeline.nextMs <= untilMs) timeline.runNext();
}

test('waits time out when and in the order that a timer for each would give', (t) => {
  for (let seed = 1; seed <= 10; seed++) {
    const [random, timeline, timeoutMs] = [seededRandom(seed, 'test'), new Timeline(), 20 * seed];
    const items = Array.from({ length: 30 * seed }, (_, name) => ({
      name,
      sentMs: 0,
      timeoutPlace: NOT_WAITING,
    }));
    const [ours, wanted, dueMs] = [[], [], new Map()];
    const timeouts = new Timeouts(timeline, timeoutMs, (item) => {
      timeouts.cancel(item);
      ours.push([item.name, timeline.nowMs]);
    });
    for (let step = 0; step < 5000; step++) {
      const item = items[below(random, items.length)];
      timeouts.cancel(item);
      dueMs.delete(item);
      if (random() < 0.7) {
        timeouts.start(item);
        dueMs.set(item, timeline.nowMs + timeoutMs);
      }
      runUntil(timeline, timeline.nowMs + below(random, 2));
      for (const [one, atMs] of dueMs)
        if (atMs <= timeline.nowMs && dueMs.delete(one)) wanted.push([one.name, atMs]);
    }
    t.true(wanted.length > 100);
    t.deepEqual(ours, wanted);
    t.deepEqual([timeouts.count, timeouts.all()], [dueMs.size, [...dueMs.keys()]]);
  }
});

test('requests that are read in blocks are those of the workload, in any order and to its very end', (t) => {
  const wide = wideWorkload(0.0001, 1);
  wide.sizes.set([2 ** 40, 0.5]);
  for (const workload of [wide, looped(wide, 1000)]) {
    const [upcoming, random] = [new UpcomingRequests(workload), seededRandom(1, 'test')];
    for (let latest = 0; latest < lengthOf(wide); latest++) {
      for (const index of [latest, below(random, latest)]) {
        const request = { index, target: NaN, sizeBytes: NaN };
        const target = targetAt(workload, index);
        upcoming.read(request);
        if (request.target !== target || request.sizeBytes !== workload.sizes[target])
          return t.fail(`at ${index}`);
      }
    }
  }
  t.pass();
});

test('the binary search finds what a plain one does', (t) => {
  const random = seededRandom(1, 'test');
  for (let length = 1; length < 40; length++) {
    const numbers = Float64Array.from({ length }, () => below(random, 20)).sort();
    for (let limit = -1; limit <= 20; limit++) {
      const found = numbers.findIndex((number) => number > limit);
      if (firstAbove(numbers, limit) !== (found < 0 ? length - 1 : found))
        return t.fail(`${limit} in ${numbers}`);
    }
  }
  t.pass();
});

test('no cache that holds a target is ruled out, and of up to 16 every other is', (t) => {
  for (const count of [3, 16, 17, 40]) {
    const [holders, naive, random] = [new Holders(5, count), new Set(), seededRandom(count, 'test')];
    for (let step = 0; step < 3000; step++) {
      const [target, node] = [below(random, 5), below(random, count)];
      const key = `${target} at ${node}`;
      if (holders.mayHold(target, node) !== naive.has(key) && (count <= 16 || naive.has(key)))
        return t.fail(key);
      if (naive.delete(key)) holders.remove(target, node);
      else {
        naive.add(key);
        holders.add(target, node);
      }
    }
  }
  t.pass();
});

test('a handshake counts the same bytes with no wires as on wires that take no time', (t) => {
  for (const requestBytes of [44, 5000]) {
    const [without, on] = [false, true].map((hasWires) => {
      const timeline = new Timeline();
      const nics = [0, 1].map(() => SimulatedNic.onEthernet(undefined, hasWires));
      connect(timeline, ...nics, requestBytes, { run() {} });
      runUntil(timeline, 1);
      return nics.map(({ sent, received }) => [sent.bytes, received.bytes]);
    });
    t.deepEqual(without, on);
  }
});

test('a reply counts the same packets with and without a downlink', (t) => {
  for (const segmentsAtOnce of [1, 44]) {
    for (const sizeBytes of [0, 1, 14_279, 14_280, 14_281, 100_000, 3_000_000]) {
      const [without, on] = [false, true].map((hasDownlink) => {
        const world = { timeline: new Timeline(), segmentsAtOnce, repliesOnLinks: 0 };
        const [external, nic] = [0, 1].map(() => SimulatedNic.onEthernet(undefined, false));
        const holder = { external, headBytes: { direct: 200 }, host: { index: 0 } };
        if (hasDownlink) {
          const downlink = new Downlink(world, { nic, onReply() {} }, { acceptingHost: holder, holder });
          downlink.begin(holder, sizeBytes);
          downlink.write(sizeBytes);
        } else meterReply(world, holder, nic, sizeBytes);
        return [nic.sent.bytes, nic.received.bytes];
      });
      t.deepEqual(without, on);
    }
  }
});

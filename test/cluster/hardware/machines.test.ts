import test from 'ava';
import { NodeCpu } from '../../../cluster/hardware/node-cpu.ts';
import { BackendMachine } from '../../../cluster/hardware/backend-machine.ts';
import { ArrivalPath, chargesIn } from '../../../cluster/hardware/charges.ts';
import { Resource } from '../../../cluster/hardware/resource.ts';
import { Timeline } from '../../../cluster/hardware/timeline.ts';
import { topologyOf } from '../../support/simulate.ts';

const KB = 1024;
const charges = chargesIn(topologyOf({}));
const rounded = (ms) => Number(ms.toFixed(6));

function machineWith(spec = {}) {
  const timeline = new Timeline();
  const defaults = {
    cacheBytes: 1000 * KB,
    largestCachedBytes: 1000 * KB,
    replacement: 'gds',
    cpuSpeed: 1,
    disks: 1,
  };
  const machine = new BackendMachine(timeline, charges, { ...defaults, ...spec });
  /** How long each of some requests takes, if all arrive now. */
  const serve = (...requests) => {
    const startMs = timeline.nowMs;
    const times = [];
    requests.forEach(([target, size, arrival = ArrivalPath.carried], index) =>
      machine.serve(
        { target, sizeBytes: size, arrival },
        {
          run: () => (times[index] = rounded(timeline.nowMs - startMs)),
        },
      ),
    );
    while (timeline.nextMs < Infinity) timeline.runNext();
    return times;
  };
  return { machine, serve };
}

test("an 8 KB file costs the paper's times, from disk and then from memory", (t) => {
  const { serve } = machineWith();
  t.deepEqual(serve([0, 8 * KB]), [rounded(0.145 + 28 + 0.82 + 0.64 + 0.145)]);
  t.deepEqual(serve([0, 8 * KB]), [0.93]);
});

test('each block after the first costs a seek', (t) => {
  t.deepEqual(machineWith().serve([0, 100 * KB]), [rounded(0.29 + 28 + 2 * 14 + 10.25 + 8)]);
});

test('requests for one file share its read, and each counts as a miss', (t) => {
  const { machine, serve } = machineWith();
  serve([0, 8 * KB], [0, 8 * KB], [0, 8 * KB]);
  t.deepEqual([machine.hits, machine.misses, rounded(machine.counters().diskBusyMs)], [0, 3, 28.82]);
});

test('a shared read is cached if any of its requests caches, whichever began it', (t) => {
  const isCachedAfter = (...ways) => {
    const { machine, serve } = machineWith();
    serve(...ways.map((arrival) => [0, 8 * KB, arrival]));
    t.is(rounded(machine.counters().diskBusyMs), 28.82);
    return machine.has(0);
  };
  t.true(isCachedAfter(ArrivalPath.uncached, ArrivalPath.later));
  t.true(isCachedAfter(ArrivalPath.later, ArrivalPath.uncached));
  t.false(isCachedAfter(ArrivalPath.uncached, ArrivalPath.uncached));
});

test('two disks read at once, and one reads in turn', (t) => {
  const last = (disks) => machineWith({ disks, cpuSpeed: 'unlimited' }).serve([0, 0], [1, 0])[1];
  t.deepEqual([last(1), last(2)], [56, 28]);
});

test('a file above largestCached is read every time', (t) => {
  const { machine, serve } = machineWith({ largestCachedBytes: KB });
  for (const request of [
    [0, KB],
    [0, KB],
    [1, KB + 1],
    [1, KB + 1],
  ])
    serve(request);
  t.deepEqual([machine.hits, machine.misses], [1, 3]);
});

test("forwarded ACKs delay the front-end's next connection", (t) => {
  const timeline = new Timeline();
  const cpu = new NodeCpu(new Resource(timeline), charges, 2);
  cpu.chargeAcks(10 * 2920);
  cpu.accept({ run: () => {} });
  t.is(rounded(timeline.nextMs), rounded((0.09 + 0.2) / 2));
});

test('a read that a warm-up left under way goes on where it was, but only at once', (t) => {
  const { machine, serve } = machineWith({ cacheBytes: 0 });
  const [whole] = serve([1, 440 * KB]);
  machine.resumeReads([
    [1, 396 * KB, Infinity],
    [2, 396 * KB, Infinity],
  ]);
  t.true(serve([1, 440 * KB])[0] < whole / 9);
  t.deepEqual(
    [serve([1, 440 * KB]), serve([3, 440 * KB]), serve([3, 440 * KB]), serve([2, 440 * KB])].flat(),
    [whole, whole, whole, whole],
  );
});

test('a block that was on the disk needs only the rest of its time, and a finished read none', (t) => {
  const { machine, serve } = machineWith({ cacheBytes: 0 });
  machine.resumeReads([[1, 0, 3], machine.finishedRead(2, 440 * KB)]);
  serve([1, 8 * KB], [2, 440 * KB]);
  t.is(rounded(machine.counters().diskBusyMs), 3);
});

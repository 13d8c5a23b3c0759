import test from 'ava';
import { asConnections, asPages, followsAtOnce, startOf } from '../../traces/connections.ts';
import { zipfWorkload } from '../../traces/generators/zipf.ts';
import { common, read } from '../support/logs.ts';

const SPEC = { connectionGapMs: 15_000, batchGapMs: 5000, mostRequests: 100 };

/** Each request is [client, second], and has its line's number as its size. */
const logOf = (requests) =>
  read(
    requests.map(([client, second], at) =>
      common({
        who: `${client} - -`,
        time: `02/Mar/2026:10:00:${String(second).padStart(2, '0')} +0000`,
        url: `/${at}`,
        size: at + 1,
      }),
    ),
  );

/** Each connection's batches, as sizes. */
function shapeOf(workload, length) {
  const connections = [];
  for (let request = 0; request < length; request++) {
    if (request === startOf(workload, connections.length)) connections.push([]);
    if (!followsAtOnce(workload, request)) connections.at(-1).push([]);
    connections
      .at(-1)
      .at(-1)
      .push(workload.requests ? workload.sizes[workload.requests[request]] : request);
  }
  return connections;
}

test("a log's requests form connections and batches by client and gap, in the order of their times", async (t) => {
  const log = await logOf([
    ['a', 0],
    ['b', 1],
    ['a', 1],
    ['a', 5],
    ['a', 10],
    ['b', 16],
    ['a', 24],
    ['a', 2],
  ]);
  t.deepEqual(shapeOf(asConnections(log, SPEC, false), 8), [[[1], [3, 8, 4], [5], [7]], [[2]], [[6]]]);
  t.deepEqual(shapeOf(asConnections(log, { ...SPEC, mostRequests: 3 }, false), 8), [
    [[1], [3, 8]],
    [[2]],
    [[4], [5], [7]],
    [[6]],
  ]);
  t.deepEqual(
    [...asConnections(log, SPEC, true).arrivalsMs],
    [0, 1500, 2000, 5000, 10_000, 24_000, 1000, 16_000],
  );
});

test('a log with no clients or no times is refused', async (t) => {
  for (const [lines, message] of [
    [['key,size,time', 'a,1,1'], /names no clients/],
    [['key,size,client', 'a,1,x'], /has no times/],
  ]) {
    const log = await read(lines);
    t.throws(() => asConnections(log, SPEC, false), { message });
  }
});

test('a synthetic page comes alone, and its objects as one batch', (t) => {
  const workload = asPages(zipfWorkload({ files: 9, alpha: 1, sizeBytes: 1 }, 1), {
    objects: 2,
    perConnection: 2,
  });
  t.deepEqual(shapeOf(workload, 9), [
    [[0], [1, 2], [3], [4, 5]],
    [[6], [7, 8]],
  ]);
});

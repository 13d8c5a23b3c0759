import test from 'ava';
import { join } from 'node:path';
import { buildExperiment, runExperiment } from 'batonnet';
import { sum } from '../../common/numbers.ts';
import { folderWith } from '../support/cli.ts';
import { checkedRows } from '../support/records.ts';

const BASE = {
  ...{
    records: true,
    slowdown: 1,
    policy: 'lb',
    hardware: { diskLatency: '1ms', diskSeek: 0, diskPerKB: 0 },
  },
  backends: { count: 2, cache: '200KB' },
  clients: { count: 1, connections: 1 },
  workload: { zipf: { files: 40 }, requests: 80, warmup: 0 },
};

async function pointOf(topology) {
  const folder = folderWith();
  const { points } = await runExperiment(buildExperiment(topology), {
    recordsFolder: () => join(folder, 'records'),
  });
  return { ...points[0], records: join(folder, points[0].records) };
}

const untimed = (rows) => rows.map((row) => ({ ...row, dueMs: 0, endMs: 0 }));

for (const [name, changes] of Object.entries({
  'Apache by handoff': {},
  'nginx by relay': { mechanism: 'relay', backends: { ...BASE.backends, server: 'nginx' } },
  'pipelined requests on a connection that moves': {
    persistent: 'rehandoff',
    workload: { ...BASE.workload, protocol: 'http/1.1', pages: { objects: 4, perConnection: 2 } },
  },
  'cooperating caches': { architecture: 'caches', policy: 'hash', hardware: undefined },
})) {
  test(`${name}: one connection at a time has the simulator's rows, but for their times`, async (t) => {
    const [emulated, simulated] = await Promise.all(
      ['emulate', 'simulate'].map(async (engine) =>
        checkedRows(t, await pointOf({ ...BASE, ...changes, engine })),
      ),
    );
    t.deepEqual(untimed(emulated), untimed(simulated));
    t.deepEqual([...new Set(emulated.map(({ hit }) => hit))].sort(), [0, 1]);
  });
}

test('by handoff every hit is known, though hits and misses of one file are on their way together', async (t) => {
  const point = await pointOf({
    ...{ ...BASE, policy: 'rr', clients: { count: 2, connections: 30, link: { delay: '10ms' } } },
    backends: ['apache', 'nginx', 'builtin'].map((server) => ({ server, count: 1, cache: '100KB' })),
    workload: { zipf: { files: 8 }, requests: 400, warmup: 0 },
  });
  t.is(sum(checkedRows(t, point).map(({ hit }) => hit)) / 400, point.hitRatio);
});

test("behind a proxy, the hits of several clients' requests are the back-ends' own", async (t) => {
  const point = await pointOf({
    ...{ ...BASE, policy: undefined, frontend: { proxy: 'haproxy' }, clients: { count: 2, connections: 6 } },
    workload: { ...BASE.workload, requests: 400 },
  });
  const rows = checkedRows(t, point);
  const countOf = (wanted) => sum(rows.map(({ hit }) => Number(hit === wanted)));
  const hits = Math.round(400 * point.hitRatio);
  t.true(countOf(1) <= hits && countOf(0) <= 400 - hits);
  t.true(countOf(1) > 0 && countOf(0) > 0);
  t.deepEqual([...new Set(rows.map(({ client }) => client))].sort(), [1, 2]);
});

test('an open loop that is cut short has rows for its unfinished requests, and native hardware has no hits', async (t) => {
  const point = await pointOf({
    ...{
      records: true,
      hardware: 'native',
      backends: { count: 1 },
      // The replies would take these links over ten seconds.
      clients: { count: 2, link: { rate: '2Mbit' } },
    },
    workload: { zipf: { files: 40 }, rate: '200/s', duration: '1s', drain: '1ms' },
  });
  const rows = checkedRows(t, point);
  t.true(point.latencyDistribution.unfinished > 0);
  t.true(rows.every(({ dueMs, hit }) => dueMs >= 0 && dueMs <= 1000 && hit === undefined));
});

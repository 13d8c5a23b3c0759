import { setImmediate as tick } from 'node:timers/promises';
import test from 'ava';
import { seededRandom } from '../../common/random.ts';
import { coresForWork } from '../../emulator/run/own-cores.ts';
import { CorePool } from '../../experiments/core-pool.ts';
import { buildExperiment } from '../../topologies/loader/load.ts';

test('no core is held twice, every claim is met, and a failure gives its cores back', async (t) => {
  const random = seededRandom(1, 'claims');
  const below = (count) => Math.floor(count * random());
  const pool = new CorePool([2, 3, 5, 7, 8]);
  const held = new Set();
  let timesShared = 0;
  const work = async (claim) => {
    for (let takes = 1 + below(2); takes > 0; takes--) {
      const count = 1 + below(6);
      const cores = await claim.take(count);
      t.is(cores.length, Math.min(count, 5));
      t.false(cores.some((core) => held.has(core)));
      for (const core of cores) held.add(core);
      if (held.size > cores.length) timesShared++;
      for (let ticks = below(4); ticks > 0; ticks--) await tick();
      for (const core of cores) held.delete(core);
    }
    if (below(4) === 0) throw new Error('failed');
  };
  await Promise.allSettled(Array.from({ length: 200 }, () => pool.withClaim(work)));
  t.true(timesShared > 0);
  t.deepEqual((await pool.withClaim((claim) => claim.take(5))).toSorted(), [2, 3, 5, 7, 8]);
});

test('a light point does not pass a heavy one that waits', async (t) => {
  const pool = new CorePool([0, 1]);
  const log = [];
  const run = (name, count) =>
    pool.withClaim(async (claim) => {
      await claim.take(count);
      log.push(`+${name}`);
      await tick();
      log.push(`-${name}`);
    });
  const first = [run('a', 1), run('b', 2)];
  await tick();
  await Promise.all([...first, run('c', 1)]);
  t.is(log.join(' '), '+a -a +b -b +c -c');
});

test('a point asks for the cores that keep it as quick as it would be on all, unless it is short', (t) => {
  const coresFor = (throughput, { written = {}, meanMs = 200, lengthMs = 60_000 } = {}) => {
    const { topology } = buildExperiment({ ...written, workload: { zipf: {} } }).points[0];
    const latencyMs = { mean: meanMs, p50: meanMs, p99: meanMs };
    const predicted = throughput && { throughput, latencyMs, requests: 1, bodyBytes: 0 };
    return coresForWork(
      { topology, predicted, subjects: ['throughput'], lengthMs, cores: 16, correction: 1 },
      1,
    );
  };
  t.deepEqual([coresFor(300), coresFor(1000), coresFor(9000)], [1, 2, 3]);
  t.is(coresFor(1000, { lengthMs: 5000 }), 1);
  t.is(coresFor(1000, { written: { slowdown: 4 } }), 1);
  t.is(coresFor(1000, { written: { slowdown: 1 }, lengthMs: 5000 }), 2);
  // Nothing tells, or it will be flagged.
  t.is(coresFor(undefined), Infinity);
  t.is(coresFor(300, { written: { slowdown: 1 }, meanMs: 2 }), Infinity);
});

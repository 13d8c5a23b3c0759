import test from 'ava';
import { logLine } from '../../support/cli.ts';
import { resultsOf } from '../../support/library.ts';

test('an emulated run takes its caches and its policy from a simulated warm-up, and says so', async (t) => {
  // The last pass is backwards. Each file is cached only where the policy first sent it, so both must be restored.
  const files = Array.from({ length: 300 }, (_, file) => logLine(`/${file}`, 1000));
  const log = [...Array(200).fill(files).flat(), ...files.toReversed()].join('\n');
  const { points } = await resultsOf(
    {
      slowdown: 1,
      clients: { connections: 1 },
      backends: { count: 2 },
      workload: { trace: 'a.log', warmup: 60_000, warmupEngine: 'simulate' },
    },
    { 'a.log': log },
  );
  t.like(points[0], {
    simulatedWarmup: 59_995,
    requests: 300,
    errors: 0,
    corrupt: 0,
    hitRatio: 1,
    simulated: { hitRatio: 1 },
    difference: { hitRatio: 0 },
  });
});

test('a simulated warm-up passes on the requests that wait for the disk', async (t) => {
  // One request in 50 misses, so most of the 20 connections come to wait for the disk.
  const log = Array.from({ length: 5000 }, (_, n) => logLine(n % 50 === 0 ? `/${n}` : '/hot', 100)).join(
    '\n',
  );
  const topology = {
    // Slowed, or the disk's queue would drain while a busy machine is still opening the connections.
    ...{ slowdown: 4, clients: { connections: 20 }, backends: { count: 1 } },
    workload: { trace: 'a.log', warmup: 4700, warmupEngine: 'simulate' },
  };
  const { points } = await resultsOf(topology, { 'a.log': log });
  t.like(points[0], { requests: 300, errors: 0, corrupt: 0 });
  // The measured part has 6 misses of its own, and ends with the disk's queue empty.
  t.true(300 * (1 - points[0].hitRatio) > 15);
});

test("an open loop goes on from a simulated warm-up with its backlog, and the simulator's own arrivals", async (t) => {
  // Twice what the node can serve, so by the end of the warm-up 50 requests of 20 ms wait, and more keep coming.
  const { points } = await resultsOf({
    slowdown: 1,
    policy: 'rr',
    admission: 'none',
    hardware: { base: 'ideal', connect: '20ms' },
    backends: { count: 1 },
    workload: { zipf: { files: 1 }, rate: '100/s', warmup: 100, warmupEngine: 'simulate', requests: 20 },
  });
  const [{ latencyMs, simulated, simulatedWarmup, latencyDistribution }] = points;
  t.deepEqual([simulatedWarmup, latencyDistribution.answered], [50, 20]);
  // The 50 requests on real packets leave only half of that backlog. A slow machine can only add to it.
  t.true(latencyMs.mean > 0.95 * simulated.latencyMs.mean, `${latencyMs.mean} ms`);
});

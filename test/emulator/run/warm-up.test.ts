import test from 'ava';
import { slowdownFor, SlowdownGuesser } from '../../../emulator/run/prediction.ts';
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

test('a faster prediction, larger replies or a shorter latency each ask for more slowdown', (t) => {
  const light = { throughput: 300, requests: 1, bodyBytes: 8000, latencyMs: { mean: 200 } };
  t.is(slowdownFor(light, 2), 1);
  for (const change of [{ throughput: 10_000 }, { bodyBytes: 1e7 }, { latencyMs: { mean: 1 } }])
    t.true(slowdownFor({ ...light, ...change }, 2) > 4);
});

test('a slowdown that was too low raises the next guess, for the same mechanism', (t) => {
  const predicted = { throughput: 2000, requests: 1, bodyBytes: 0, latencyMs: { mean: 200 } };
  const hostsUsing = (ms) =>
    ['client1', 'backend1'].map((name) => ({ name, cpuSeconds: (predicted.requests * ms) / 2000 }));
  const guessAfter = (change, mechanism = 'handoff') => {
    const guesser = new SlowdownGuesser();
    const measured = { ...predicted, slowdown: 8, hosts: hostsUsing(3), fidelity: { ok: true }, ...change };
    guesser.learn({ mechanism }, 2, measured);
    return guesser.guess({ mechanism: 'handoff' }, predicted, 2);
  };
  // 2,000 requests of 3 ms, on 70% of two cores.
  t.is(guessAfter({}), 5);
  t.true(guessAfter({ hosts: hostsUsing(1000) }) <= 8);
  for (const change of [{ slowdown: 2 }, { fidelity: { ok: false } }, { hosts: hostsUsing(0) }])
    t.is(guessAfter(change), 2);
  t.is(guessAfter({}, 'relay'), 2);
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

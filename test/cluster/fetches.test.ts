import test from 'ava';
import { simulated } from '../support/simulate.ts';

test('hardware.fetch takes the place of connect and teardown, for a request that is fetched', async (t) => {
  const meanMsWith = async (costs) => {
    const { latencyMs } = await simulated({
      hardware: { base: 'ideal', connect: '1ms', teardown: '2ms', ...costs },
      policy: 'rr',
      persistent: 'forward',
      clients: { count: 1, connections: 1 },
      backends: { count: 2 },
      // Each connection has two requests, and round-robin gives the second to the other node.
      workload: { zipf: { files: 1 }, protocol: 'http/1.1', pages: { objects: 1 }, requests: 100 },
    });
    return Number(latencyMs.mean.toFixed(2));
  };
  t.deepEqual(
    [await meanMsWith({}), await meanMsWith({ fetch: 0 }), await meanMsWith({ fetch: '5ms' })],
    [3, 1.5, 4],
  );
});

test('requests that wait for one read of a file each miss, and all but one share that read', async (t) => {
  const result = await simulated({
    backends: { count: 1 },
    clients: { count: 1, connections: 10 },
    workload: { zipf: { files: 1 }, requests: 100 },
  });
  t.like(result, { hitRatio: 0.9, sharedReadRatio: 0.09 });
});

import test from 'ava';
import { FREE_FRONTEND } from '../bench/workloads.ts';
import { simulated } from '../support/simulate.ts';

// Each expected value here is worked out from the costs or from queueing theory.

const near = (t, value, expected, share = 0.001) =>
  t.true(Math.abs(value / expected - 1) <= share, `${value} is not ${expected}`);
const oneFile = (size, more) => ({ zipf: { files: 1, size }, warmup: 2000, requests: 20_000, ...more });
const ONE_NODE = { frontend: FREE_FRONTEND, backends: { count: 1 } };
/** 145 µs to connect and to tear down, and 80 µs for each KB. */
const CACHED_8KB_MS = 0.29 + 8 * 0.08;

test("one node serves a cached 8 KB file at the paper's rate, and Little's law holds", async (t) => {
  const { throughput, latencyMs, hitRatio, idle, requests } = await simulated({
    ...ONE_NODE,
    workload: oneFile('8KB'),
  });
  near(t, throughput, 1000 / CACHED_8KB_MS, 0.002);
  near(t, (throughput * latencyMs.mean) / 1000, 24, 0.002);
  t.deepEqual([hitRatio, requests, idle < 0.001], [1, 20_000, true]);
});

test('a miss reads and sends each block in turn', async (t) => {
  const { latencyMs, hitRatio, idle } = await simulated({
    ...ONE_NODE,
    clients: { connections: 1 },
    backends: { count: 1, cache: 0 },
    workload: oneFile('100KB'),
  });
  near(t, latencyMs.mean, 0.29 + 28 + 2 * 14 + 100 * (0.1025 + 0.08));
  t.deepEqual([hitRatio, idle], [0, 1]);
});

test('an open loop on one node is an M/D/1 queue', async (t) => {
  const { latencyMs } = await simulated({
    ...ONE_NODE,
    hardware: { connect: '1ms', teardown: 0 },
    backends: { count: 1, cpuSpeed: 'unlimited' },
    frontend: { cpuSpeed: 0.2 },
    workload: oneFile(0, { rate: '600/s', requests: 300_000 }),
  });
  near(t, latencyMs.mean, 1 + 0.6 / (2 * (1 - 0.6)), 0.02);
});

test("the front-end's CPU limits handoff by connections and ACKs, and relay by bytes", async (t) => {
  const rateBy = async (mechanism) =>
    (
      await simulated({
        mechanism,
        backends: { count: 16 },
        workload: oneFile('8KB', { warmup: 20_000, requests: 200_000 }),
      })
    ).throughput;
  near(t, await rateBy('handoff'), 1000 / (0.2 + (8192 / 2920) * 0.009), 0.01);
  near(t, await rateBy('relay'), 1000 / (0.2 + 8 * 0.16), 0.01);
});

test("a link's rate limits throughput, and relay sends the replies over the front-end's", async (t) => {
  const link = { rate: '8Mbit' };
  const rateBy = async (mechanism) =>
    (
      await simulated({
        mechanism,
        frontend: { ...FREE_FRONTEND, link },
        backends: { count: 2, link },
        workload: oneFile('14480B'),
      })
    ).throughput;
  // The body, Apache's head in a segment more, and the SYN-ACK, two ACKs and the FIN.
  const perLink = 1e6 / (10 * 1514 + 247 + 66 + 74 + 3 * 66);
  near(t, await rateBy('handoff'), 2 * perLink, 0.02);
  near(t, await rateBy('relay'), perLink, 0.02);
});

test('a request takes two round trips, and one more when its reply outgrows the first window', async (t) => {
  const clients = { connections: 1, link: { delay: '10ms' } };
  const latencyOf = async (size) =>
    (await simulated({ ...ONE_NODE, clients, workload: oneFile(size) })).latencyMs.mean;
  near(t, await latencyOf('8KB'), 40 + CACHED_8KB_MS);
  near(t, await latencyOf('16KB'), 60 + CACHED_8KB_MS + 0.64);
});

test('more disks share the misses, and a faster node gets more of the requests', async (t) => {
  const workload = { zipf: { files: 100_000, alpha: 0, size: '4KB' }, requests: 20_000 };
  const withDisks = async (disks) =>
    (await simulated({ ...ONE_NODE, backends: { count: 1, cache: 0, disks }, workload })).throughput;
  near(t, await withDisks(1), 1000 / 28.41);
  near(t, await withDisks(2), ((2 * 24) / 25) * (1000 / 28.41), 0.03);

  const { hosts } = await simulated({
    policy: 'wrr',
    frontend: FREE_FRONTEND,
    backends: [{ count: 1 }, { count: 1, cpuSpeed: 3 }],
    workload: oneFile('8KB'),
  });
  near(t, hosts.at(-1).requests / hosts.at(-2).requests, 3, 0.02);
});

test('lb-gc and global memory make four caches act as one, and wrr does not', async (t) => {
  const hitsWith = async (policy, gms, count = 4) => {
    const backends = { count, cache: `${4 / count}MB`, gms };
    const workload = { zipf: { files: 1000, alpha: 0, size: '8KB' }, warmup: 5000, requests: 40_000 };
    return (await simulated({ policy, backends, clients: { connections: 4 }, workload })).hitRatio;
  };
  near(t, await hitsWith('wrr', false), 0.128, 0.05);
  near(t, await hitsWith('lb-gc', false), 0.512, 0.03);
  // Copies of one file on several nodes take some of the room.
  const global = await hitsWith('wrr', true);
  t.true(global > 0.35 && global < 0.512, String(global));
});

test('requests that time out or find the queue full are errors, and none is lost', async (t) => {
  const { requests, errors, errorCauses } = await simulated({
    ...ONE_NODE,
    frontend: { queue: 100 },
    workload: oneFile('8KB', { warmup: 0, rate: '3000/s', timeout: '100ms' }),
  });
  t.deepEqual(Object.keys(errorCauses).sort(), ['status 503', 'timed out']);
  t.is(requests + errors, 20_000);
});

test('a cluster in which nothing takes time is refused', async (t) => {
  const topology = { ...ONE_NODE, backends: { count: 1, cpuSpeed: 'unlimited' }, workload: oneFile('1KB') };
  await t.throwsAsync(simulated(topology), { message: /take no simulated time/ });
});

test('1,000 back-ends all get work', async (t) => {
  const { hosts, requests } = await simulated({
    frontend: FREE_FRONTEND,
    backends: { count: 1000 },
    workload: { zipf: { files: 20_000, size: '4KB' }, requests: 150_000 },
  });
  t.is(requests, 150_000);
  t.is(hosts.filter(({ name, requests }) => name.startsWith('backend') && requests > 0).length, 1000);
});

test('with storage: real, a file takes whole pages, and each 128 KB takes the longer of the times that the throttle allows', async (t) => {
  const run = (disk, zipf, requests) =>
    simulated({
      hardware: 'ideal',
      clients: { count: 1, connections: 1 },
      backends: { count: 1, storage: 'real', cache: '2MB', disk },
      workload: { zipf: { alpha: 0, ...zipf }, requests },
    });
  const msFor = async (disk) => (await run(disk, { files: 1, size: '160KB' }, 1)).latencyMs.mean;
  t.true(Math.abs((await msFor({ iops: 100 })) - 20) < 1e-6);
  t.true(Math.abs((await msFor({ iops: 100, rate: '6400KB/s' })) - 30) < 1e-6);
  // 2 MB hold 512 pages.
  const { hitRatio } = await run({ iops: 100 }, { files: 1024, size: '100B' }, 50_000);
  t.true(Math.abs(hitRatio - 0.5) < 0.02, String(hitRatio));
});

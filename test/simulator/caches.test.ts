import test from 'ava';
import { sum } from '../../common/numbers.ts';
import { NameServer } from '../../cluster/caches/name-server.ts';
import { Outages } from '../../cluster/caches/outages.ts';
import { Timeline } from '../../cluster/hardware/timeline.ts';
import { wideWorkload } from '../../traces/generators/wide.ts';
import { listed, requestCounts } from '../../traces/workload.ts';
import { simulated, topologyOf } from '../support/simulate.ts';

/** Caches that never fill, and one request at a time, so that counts can be worked out. */
const ROOMY = {
  architecture: 'caches',
  clients: { connections: 1 },
  workload: { zipf: { files: 10, alpha: 0, size: '1KB' }, requests: 2000 },
};
const countsOf = async (policy) => (await simulated({ ...ROOMY, policy })).caches;

test('each scheme fetches and copies an object as often as it should', async (t) => {
  t.like(await countsOf('standalone'), { originRequests: 40, peerMessages: 0 });
  // Each cache misses each object once: 3 queries of 50 bytes and 3 answers of 46. Three of the four then fetch it.
  t.like(await countsOf('icp'), {
    originRequests: 10,
    peerMessages: 40 * 6 + 30 * 2,
    peerBytes: 120 * 96 + 30 * 1024,
  });
  t.like(await countsOf({ name: 'robust', localCaching: true }), {
    originRequests: 10,
    peerBytes: 30 * 1024,
  });
  t.like(await countsOf('duplicated'), { originRequests: 10, copies: 10 });
  // Every hit copies, but the run ends before the last has.
  t.like(await countsOf({ name: 'duplicated', copyFactor: 0 }), { copies: 1989 });
  // Slowly, so that no query overtakes the copy before it.
  const policy = { name: 'duplicated', copyFactor: 0, query: true };
  const workload = { ...ROOMY.workload, rate: '1/s', duration: '1h' };
  t.is((await simulated({ ...ROOMY, policy, workload })).caches.copies, 10);
  t.like(await countsOf('ring-dns'), { originRequests: 10, peerMessages: 0 });
});

test('when a primary fails, its copies are hits, and simple hashing moves the rest too', async (t) => {
  const failing = {
    ...ROOMY,
    workload: { zipf: { files: 400, alpha: 0 }, warmup: 8000, requests: 1000 },
    faults: [{ at: 0, crash: 'backend1' }],
  };
  const [hash, robust, duplicated] = await Promise.all(
    ['hash', 'robust', 'duplicated'].map((policy) => simulated({ ...failing, policy })),
  );
  t.is(duplicated.failureHitRatio, 1);
  t.true(robust.failureHitRatio < 0.75 && hash.caches.originRequests > 2 * robust.caches.originRequests);
  t.like(robust.hashing, { moved: 0.25, spread: 2 });
  t.true(hash.hashing.moved > 0.7);
});

test('a cache that is drained or not yet added has not failed', async (t) => {
  const faults = [
    { at: '100ms', drain: 'backend1' },
    { at: '200ms', add: 'backend5' },
  ];
  for (const policy of ['standalone', 'robust'])
    t.is((await simulated({ ...ROOMY, policy, faults })).caches.failureRequests, 0);
});

test('while every cache has failed, nothing is a hit', async (t) => {
  const failures = { probability: 0.02, repair: 30 };
  const { caches } = await simulated({ ...ROOMY, backends: { count: 1 }, failures });
  t.true(caches.failureRequests > 400);
  t.like(caches, { failureHits: 0, originRequests: caches.failureRequests + 10 });
});

test('a query stops waiting for a cache as soon as that is missed', async (t) => {
  const workload = { zipf: { files: 5000 }, rate: '100/s', requests: 400 };
  const faults = [{ at: '1s', crash: 'backend2' }];
  const { caches } = await simulated({ architecture: 'caches', policy: 'icp', workload, faults });
  t.true(caches.failureRequests > 0);
  t.is(caches.unansweredQueries, 0);
});

test('whatever happens to a cache or to DNS, every request ends', async (t) => {
  for (const policy of ['standalone', 'icp', 'hash', 'duplicated', 'ring-dns']) {
    const faults = [
      { at: '200ms', crash: 'backend1' },
      { at: '300ms', cut: 'backend2' },
      { at: '400ms', restart: 'backend1' },
      { at: '1500ms', restore: 'backend2' },
      { at: '2s', crash: policy === 'ring-dns' ? 'dns' : 'backend3' },
    ];
    const workload = { zipf: { size: '8KB' }, rate: '300/s', requests: 1500, duration: '60s' };
    const result = await simulated({ architecture: 'caches', policy, faults, workload });
    t.like(result, { unfinished: 0, requests: 1500 - result.errors }, policy);
    t.true(result.errors < 150, policy);
  }
});

test('a hot name is spread over all caches, and shrinks to as many as it needs', (t) => {
  const timeline = new Timeline();
  const topology = topologyOf({ architecture: 'caches', policy: 'ring-dns', backends: { count: 6 } });
  const server = new NameServer(topology, timeline, undefined, () => -1);
  const [own] = server.resolve({ number: 5 });
  const others = Array.from({ length: 90 }, (_, at) => [100 + at, 10]).flat();
  // Of 1,200 requests, a cache may get 100 for one name.
  const spreads = [300, 300, 300, 300, 300, 0, 0].map((count) => {
    server.hear([5, count, ...others]);
    timeline.runNext();
    t.is(server.resolve({ number: 5 })[0], own);
    return new Set(server.resolve({ number: 5 })).size;
  });
  t.deepEqual(spreads, [6, 5, 4, 3, 3, 2, 1]);
});

test('DNS gives a heavier cache more names', (t) => {
  const backends = [{ count: 1 }, { count: 1, weight: 3 }];
  const server = new NameServer(
    topologyOf({ architecture: 'caches', policy: 'ring-dns', backends }),
    new Timeline(),
    undefined,
    () => -1,
  );
  const ofHeavier = sum(Array.from({ length: 1000 }, (_, number) => server.resolve({ number })[0]));
  t.true(ofHeavier > 680 && ofHeavier < 820);
});

test("a cache is down for the paper's 2% of its requests, at any scale", (t) => {
  const outages = new Outages(
    topologyOf({ architecture: 'caches', failures: true, workload: { preset: 'wide', scale: 0.001 } }),
  );
  let down = 0;
  for (let request = 0; request < 20e6; request += 100) down += outages.downAt(request).length;
  t.true(Math.abs(down / 4 / 200_000 - 0.02) < 0.002);
});

test("the paper's workload has exactly its count for each rank", (t) => {
  const workload = wideWorkload(0.002, 1);
  const most = 50_000 * 0.002 ** 0.66;
  t.deepEqual(
    [...requestCounts(listed(workload))],
    [...workload.sizes].map((_, rank) => Math.floor(most / (rank + 1) ** 0.66)),
  );
  t.true(Math.abs(workload.sizes.toSorted()[workload.sizes.length >> 1] / Math.exp(7.3) - 1) < 0.05);
});

test('what caches cannot have is refused', (t) => {
  for (const [written, message] of [
    [{ policy: 'icp' }, /Add architecture: caches/],
    [
      { architecture: 'caches', policy: { name: 'icp', localCaching: true } },
      /option of hash, robust and dup/,
    ],
    [{ architecture: 'caches', failures: { probability: 2 } }, /to 0\.1\./],
    [{ failures: true }, /only caches fail at random/],
    [{ architecture: 'caches', policy: 'lard' }, /Use standalone, icp/],
    [{ architecture: 'caches', mechanism: 'handoff' }, /hands nothing off/],
    [{ architecture: 'caches', policy: { name: 'ring-dns', ttl: '1500ms' } }, /whole seconds/],
  ])
    t.throws(() => topologyOf(written), { message });
});

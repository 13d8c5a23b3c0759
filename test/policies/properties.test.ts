import test from 'ava';
import { LruMap } from '../../policies/containers/lru-map.ts';
import { seededRandom } from '../../common/random.ts';
import { createController, serverSetsFor } from '../../cluster/decide/policy.ts';
import { ownCache } from '../../cluster/hardware/backend-machine.ts';
import { maglevTable } from '../../policies/distribution/hashing/maglev.ts';
import { policyKinds } from '../../policies/registry.ts';
import { topologyOf } from '../support/simulate.ts';

const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);
const TARGETS = Array.from({ length: 5000 }, (_, target) => target);
const total = (values) => values.reduce((a, b) => a + b, 0);
const below = (random, limit) => Math.floor(random() * limit);
const nodesOf = (weights) => weights.map((weight, node) => ({ name: `backend${node + 1}`, weight }));
const randomWeights = (random) => Array.from({ length: 2 + below(random, 9) }, () => 1 + below(random, 3));

function policyOn(name, nodes, loads = nodes.map(() => 0), options = {}) {
  const cluster = { nodes, loads, random: seededRandom(1, 'test') };
  return policyKinds[name].create(cluster, { ...topologyOf({ policy: name }).policy.options, ...options });
}

for (const name of Object.keys(policyKinds).filter((name) => !policyKinds[name].cooperation)) {
  test(`${name}: load reaches the admission limit and never passes it, and no request is lost`, (t) => {
    for (const seed of SEEDS) {
      const random = seededRandom(seed, 'test');
      const [count, tLow] = [1 + below(random, 6), 2 + below(random, 4)];
      const tHigh = tLow + 1 + below(random, 8);
      const staleness = `${seed % 2 ? 0 : below(random, 50)}ms`;
      const topology = topologyOf({
        seed,
        architecture: 'dispatcher',
        policy: { name, tLow, tHigh, staleness },
        backends: { count, cache: '8KB' },
      });
      const [spec] = topology.backends;
      const oracle = { sizeOf: () => 1000, cacheLike: () => ({ ...spec, cache: ownCache(spec) }) };
      let nowMs = 0;
      const controller = createController({
        topology,
        nowMs: () => nowMs,
        oracle,
        servers: serverSetsFor(topology),
      });

      const active = [];
      const sent = [];
      let [submitted, most] = [0, 0];
      const release = () => controller.release({ node: active.splice(below(random, active.length), 1)[0] });
      for (; nowMs < 2000; nowMs++) {
        if (active.length > 0 && random() < 0.4) {
          release();
          continue;
        }
        const id = submitted++;
        const sendTo = (node) => {
          most = Math.max(most, active.push(node));
          sent.push(id);
        };
        controller.submit({
          target: below(random, 60 * random()),
          acceptingNode: below(random, count),
          sizeBytes: 1000,
          sendTo,
        });
      }
      while (active.length > 0) release();
      t.is(most, (count - 1) * tHigh + tLow - 1);
      t.is(sent.join(), [...Array(submitted).keys()].join());
      t.deepEqual(controller.loads, Array(count).fill(0));
    }
  });
}

for (const name of ['ring', 'rendezvous']) {
  test(`${name}: removing a node moves that node's targets, and no others`, (t) => {
    for (const seed of SEEDS) {
      const random = seededRandom(seed, 'test');
      const nodes = nodesOf(randomWeights(random));
      const gone = nodes[below(random, nodes.length)];
      const [before, after] = [nodes, nodes.filter((node) => node !== gone)].map((members) => {
        const { pick } = policyOn(name, members);
        return TARGETS.map((target) => members[pick(target)]);
      });
      const moved = TARGETS.filter((target) => before[target] !== after[target]);
      t.true(moved.length > 0);
      t.is(moved.join(), TARGETS.filter((target) => before[target] === gone).join());
    }
  });
}

for (const name of ['ring', 'rendezvous', 'maglev']) {
  test(`${name} shares targets out by weight`, (t) => {
    const { pick } = policyOn(name, nodesOf([1, 3]));
    const share = TARGETS.filter((target) => pick(target) === 1).length / TARGETS.length;
    t.true(Math.abs(share - 0.75) < 0.05, String(share));
  });
}

test('ring-bounded keeps its bound, and leaves the ring only to keep it', (t) => {
  for (const seed of SEEDS) {
    const random = seededRandom(seed, 'test');
    const weights = randomWeights(random);
    const [nodes, loads, balanceFactor] = [nodesOf(weights), weights.map(() => 0), 1 + below(random, 5) / 4];
    const [bounded, ring] = [
      policyOn('ring-bounded', nodes, loads, { balanceFactor }),
      policyOn('ring', nodes),
    ];
    let [detours, faults] = [0, 0];
    for (let step = 0; step < 2000; step++) {
      const boundOf = (node) =>
        Math.ceil((balanceFactor * (total(loads) + 1) * weights[node]) / total(weights) - 1e-9);
      const target = random() < 0.9 ? 0 : below(random, 100);
      const [node, home] = [bounded.pick(target), ring.pick(target)];
      if (loads[node] + 1 > boundOf(node) || (node !== home && loads[home] + 1 <= boundOf(home))) faults++;
      if (node !== home) detours++;
      loads[node]++;
      const other = below(random, loads.length);
      if (loads[other] > 0 && random() < 0.7) loads[other]--;
    }
    t.is(faults, 0, `seed ${seed}`);
    if (balanceFactor < 1.3) t.true(detours > 0, `seed ${seed}`);
  }
});

test("maglev splits its table as Envoy's does, and moves few other targets when a node goes", (t) => {
  const table = maglevTable(nodesOf([1, 2]), 65_537);
  t.deepEqual(
    [0, 1].map((node) => table.filter((owner) => owner === node).length),
    [21_846, 43_691],
  );
  const [ten, nine] = [10, 9].map((count) => maglevTable(nodesOf(Array(count).fill(1)), 65_537));
  t.true(ten.filter((owner, slot) => owner !== 9 && owner !== nine[slot]).length < 0.01 * 65_537);
});

test('random is even, and p2c never picks the one busiest node', (t) => {
  const countsOf = (name) => {
    const { pick } = policyOn(name, nodesOf([1, 1, 1, 1]), [0, 1, 2, 3]);
    const picks = TARGETS.map(() => pick(0));
    return [0, 1, 2, 3].map((node) =>
      Math.round((12 * picks.filter((picked) => picked === node).length) / picks.length),
    );
  };
  t.deepEqual(countsOf('random'), [3, 3, 3, 3]);
  t.deepEqual(countsOf('p2c'), [6, 4, 2, 0]);
});

test('with stale loads, wrr herds until the next refresh', (t) => {
  let nowMs = 0;
  const topology = topologyOf({ policy: { name: 'wrr', staleness: '10ms' }, backends: { count: 2 } });
  const controller = createController({ topology, nowMs: () => nowMs });
  const picks = [];
  for (nowMs of [0, 10, 11, 12, 19, 20, 21])
    controller.submit({ target: 0, sendTo: (node) => picks.push(node) });
  t.deepEqual(picks, [0, 1, 1, 1, 1, 0, 0]);
});

test("tHigh follows from a delay bound as in the paper's section 2.4", (t) => {
  t.is(
    topologyOf({ policy: { tLow: 25, delayBound: '210ms', serviceTime: '2ms' } }).policy.options.tHigh,
    65,
  );
});

test('an LruMap agrees with a Map that is kept in order of use, for keys of any size', (t) => {
  for (const seed of SEEDS) {
    const random = seededRandom(seed, 'test');
    const limit = 1 + below(random, 80);
    const [map, naive] = [new LruMap(limit), new Map()];
    let faults = 0;
    for (let step = 0; step < 3000; step++) {
      const key = below(random, 50) * [1, 1024, 2 ** 32][below(random, 3)];
      let value = naive.get(key);
      if (map.get(key) !== value) faults++;
      if (value === undefined || random() < 0.2) map.set(key, (value = step));
      naive.delete(key);
      naive.set(key, value);
      if (naive.size > limit) naive.delete(naive.keys().next().value);
    }
    t.deepEqual([faults, map.size], [0, naive.size]);
  }
});

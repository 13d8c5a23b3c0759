import test from 'ava';
import { admissionLimit, AdmissionController } from '../../policies/admission/controller.ts';
import { policyKinds } from '../../policies/registry.ts';

const THRESHOLDS = { tLow: 25, tHigh: 65 };

function policyOn(name, loads, options = {}) {
  const clock = { ms: 0 };
  const cluster = { loads, nowMs: () => clock.ms, random: () => 0 };
  const policy = policyKinds[name].create(cluster, { ...THRESHOLDS, k: 20_000, maxTargets: 100, ...options });
  const pickAt = (newLoads, target = 7) => {
    loads.splice(0, loads.length, ...newLoads);
    return policy.pick(target);
  };
  return { pick: (target) => policy.pick(target), pickAt, clock };
}

test('rr takes turns whatever the load', (t) => {
  t.deepEqual([1, 1, 1, 1].map(policyOn('rr', [99, 0, 0]).pick), [0, 1, 2, 0]);
});

test('wrr picks the least loaded node, and rotates among equals', (t) => {
  t.deepEqual([1, 1, 1, 1].map(policyOn('wrr', [3, 9, 3]).pick), [0, 2, 0, 2]);
});

test('lb keeps a target on one node, and spreads targets evenly', (t) => {
  const { pick, pickAt } = policyOn('lb', [0, 0, 0, 0]);
  const node = pick(7);
  t.is(pickAt([0, 0, 0, 0].with(node, 500)), node);
  const counts = [0, 0, 0, 0];
  for (let target = 0; target < 4000; target++) counts[pick(target)]++;
  t.true(counts.every((count) => count > 900 && count < 1100));
});

test('lard moves a target only on the imbalances of Figure 2', (t) => {
  const { pickAt } = policyOn('lard', [0, 0]);
  t.is(pickAt([0, 1]), 0);
  t.is(pickAt([65, 0]), 0, 'at tHigh, not above it');
  t.is(pickAt([129, 25]), 0, 'no node is below tLow');
  t.is(pickAt([66, 24]), 1);
  t.is(pickAt([0, 30]), 1, 'it has moved for good');
  t.is(pickAt([100, 130]), 0, 'twice tHigh moves it anyway');
});

test('lard-r grows a server set under load, and drops its busiest node after K', (t) => {
  const { pickAt, clock } = policyOn('lard-r', [0, 0, 0]);
  t.is(pickAt([0, 5, 5]), 0);
  t.is(pickAt([66, 30, 3]), 2);
  t.is(pickAt([10, 0, 20]), 0, 'the less loaded of nodes 0 and 2');
  clock.ms = 20_000;
  t.is(pickAt([20, 0, 10]), 2);
  t.is(pickAt([10, 0, 20]), 0, 'K has not yet passed');
  clock.ms = 20_001;
  t.is(pickAt([20, 0, 10]), 2);
  t.is(pickAt([0, 0, 20]), 2, 'node 0 has left the set');
});

test('lard-r drops a failed node from a server set for good', (t) => {
  const { pickAt } = policyOn('lard-r', [0, 0, 0]);
  t.deepEqual([pickAt([0, 5, 5]), pickAt([66, 30, 3]), pickAt([Infinity, 0, 20])], [0, 2, 2]);
  t.is(pickAt([0, 0, 20]), 2, 'node 0 is back, but not in the set');
});

for (const name of ['lard', 'lard-r']) {
  test(`${name} forgets the least recently used target when its map is full`, (t) => {
    const { pickAt } = policyOn(name, [0, 0], { maxTargets: 2 });
    for (const target of [1, 2, 1, 3]) pickAt([0, 1], target);
    t.deepEqual([pickAt([1, 0], 1), pickAt([1, 0], 2)], [0, 1]);
  });
}

test("the admission limit is the paper's S", (t) => {
  t.deepEqual(
    [1, 4, 8].map((nodes) => admissionLimit(nodes, THRESHOLDS)),
    [24, 219, 479],
  );
});

test('requests beyond the limit wait in order, and idle time is counted', (t) => {
  let nowMs = 0;
  const sent = [];
  const createPolicy = (loads) => policyKinds.rr.create({ loads }, {});
  const controller = new AdmissionController({
    nodeCount: 2,
    stalenessMs: 0,
    queueLimit: 2,
    thresholds: { tLow: 1, tHigh: 2 },
    nowMs: () => nowMs,
    createPolicy,
  });
  nowMs = 10;
  for (const target of [0, 1, 2, 3])
    controller.submit({ target, sendTo: (node) => sent.push([target, node]) });
  t.false(controller.submit({ target: 4 }), 'the queue holds two');
  nowMs = 20;
  controller.release({ node: 1 });
  t.deepEqual(sent, [
    [0, 0],
    [1, 1],
    [2, 0],
  ]);
  nowMs = 30;
  t.is(controller.idleMs(), (2 * 10 + 10) / 2);
});

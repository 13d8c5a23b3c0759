import test from 'ava';
import { seededRandom } from '../../common/random.ts';
import { createController } from '../../cluster/decide/policy.ts';
import { LoadSearch, OUT_OF_SERVICE } from '../../policies/containers/load-search.ts';
import { LoadTree } from '../../policies/containers/load-tree.ts';
import { NumberMap } from '../../policies/containers/number-map.ts';
import { policyKinds } from '../../policies/registry.ts';
import { topologyOf } from '../support/simulate.ts';

const SEEDS = Array.from({ length: 20 }, (_, index) => index + 1);
const below = (random, limit) => Math.floor(random() * limit);

test('a NumberMap agrees with a Map, also for keys that have the same low 32 bits', (t) => {
  for (const seed of SEEDS) {
    const random = seededRandom(seed, 'test');
    const offsets = [0, 2 ** 24, 2 ** 31, -1000, 2 ** 32, 2 ** 32 - 1000].slice(0, 1 + (seed % 6));
    const [map, naive] = [new NumberMap(), new Map()];
    for (let step = 0; step < 3000; step++) {
      const key = below(random, 10 * seed) + offsets[below(random, offsets.length)];
      if (map.get(key) !== naive.get(key) || map.has(key) !== naive.has(key))
        return t.fail(`seed ${seed}, step ${step}`);
      if (!naive.has(key)) {
        map.add(key, step);
        naive.set(key, step);
      } else if (random() < 0.7) {
        if (map.remove(key) !== naive.get(key)) return t.fail(`seed ${seed}, step ${step}`);
        naive.delete(key);
      }
    }
    const byKey = ([a], [b]) => a - b;
    t.deepEqual(map.entries().sort(byKey), [...naive].sort(byKey));
  }
});

test('a LoadTree answers as a search of all nodes does', (t) => {
  for (const seed of SEEDS) {
    const random = seededRandom(seed, 'test');
    const loads = Array.from({ length: seed < 5 ? seed : 1 + below(random, 70) }, () => below(random, 3));
    const nodes = loads.map(() => ({ weight: random() }));
    const [tree, naive] = [new LoadTree(loads), new LoadSearch(loads)];
    for (let step = 0; step < 2000; step++) {
      const [node, start, limit] = [loads.length, loads.length, 5].map((end) => below(random, end));
      const fraction = random() < 0.02 ? 1 / 3 : 0;
      loads[node] = random() < 0.2 ? OUT_OF_SERVICE : below(random, 2 * seed) + fraction;
      tree.onChange(node);
      const [ours, wanted] = [tree, naive].map((search) =>
        String([
          search.leastFrom(start),
          search.isAnyBelow(limit),
          search.totalLoad(),
          search.totalWeight(nodes),
        ]),
      );
      if (ours !== wanted) return t.fail(`seed ${seed}, step ${step}: ${ours}, not ${wanted}`);
    }
  }
  t.pass();
});

for (const name of ['wrr', 'lard', 'lard-r', 'lard-ext']) {
  test(`on a large cluster ${name} picks as it does with a plain array of loads`, (t) => {
    const topology = topologyOf({ policy: { name, tLow: 2, tHigh: 4 }, backends: { count: 50 } });
    const controller = createController({ topology, nowMs: () => 0 });
    const cluster = { loads: controller.loads, nowMs: () => 0 };
    const plain = policyKinds[name].create(cluster, topology.policy.options);
    const random = seededRandom(1, 'test');
    const active = [];
    for (let step = 0; step < 5000; step++) {
      const request = { target: below(random, 100 * random()), sendTo: () => active.push(request) };
      const wanted = plain.pick(request.target);
      controller.submit(request);
      if (request.node !== wanted) return t.fail(`step ${step}: ${request.node}, not ${wanted}`);
      if (active.length > 150) controller.release(active.splice(below(random, active.length), 1)[0]);
    }
    t.pass();
  });
}

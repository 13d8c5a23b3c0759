import test from 'ava';
import { seededRandom } from '../../common/random.ts';
import { replacementKinds } from '../../policies/registry.ts';

/** The algorithms as their definitions give them: keep a value for each file, and evict the lowest. */
function naiveCache(name, capacity) {
  const files = new Map();
  let floor = 0;
  let time = 0;
  return (target, size) => {
    const hit = files.has(target);
    if (!hit && size > capacity) return false;
    while (!hit && [...files.values()].reduce((total, file) => total + file.size, size) > capacity) {
      const [victim] = [...files].sort(([, a], [, b]) => a.value - b.value || a.used - b.used);
      floor = victim[1].value;
      files.delete(victim[0]);
    }
    files.set(target, { size, used: time++, value: name === 'gds' ? floor + 1 / Math.max(1, size) : 0 });
    return hit;
  };
}

for (const name of ['gds', 'lru']) {
  test(`${name} agrees with a naive version, and never exceeds its size`, (t) => {
    for (let seed = 1; seed <= 30; seed++) {
      const random = seededRandom(seed, 'test');
      const capacity = Math.floor(random() * 5000);
      const sizes = Array.from({ length: 60 }, () => 100 * Math.floor(random() ** 3 * 20));
      const [cache, naive] = [replacementKinds[name].create(capacity), naiveCache(name, capacity)];
      for (let step = 0; step < 2000; step++) {
        const target = Math.floor(random() ** 2 * sizes.length);
        const hit = cache.lookUp(target);
        if (!hit) cache.add(target, sizes[target]);
        if (hit !== naive(target, sizes[target]) || cache.usedBytes > capacity)
          t.fail(`seed ${seed}, step ${step}`);
      }
    }
    t.pass();
  });
}

test('LRU holds what a plain list would, whatever the numbers of its targets', (t) => {
  const [cache, random] = [replacementKinds.lru.create(100), seededRandom(1, 'test')];
  let list = [];
  for (let step = 0; step < 20_000; step++) {
    const target = Math.floor(300 * random()) * (random() < 0.5 ? 1 : 2 ** 26 + 1);
    if (cache.lookUp(target) !== list.includes(target)) return t.fail(`at step ${step}`);
    if (!list.includes(target)) cache.add(target, 1);
    list = [...list.filter((other) => other !== target), target].slice(-100);
  }
  t.deepEqual(cache.targets().sort(), list.sort());
});

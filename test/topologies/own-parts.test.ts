import test from 'ava';
import { parse } from 'yaml';
import { buildExperiment } from '../../topologies/loader/load.ts';

const load = (yaml, ...settings) => buildExperiment(parse(yaml), settings);
const CASES =
  'sweep: { node: { small: { backends.cache: 1MB }, large: { backends.cache: 3MB, policy: lb } }, seed: [1, 2] }';

test('named cases change several keys together, and a flag chooses among them', (t) => {
  const summary = ({ points }) =>
    points.map(
      ({ params, topology }) =>
        `${params.node} ${topology.policy.name} ${topology.backends[0].cacheBytes >> 20}`,
    );
  t.deepEqual(summary(load(CASES)), ['small lard-r 1', 'small lard-r 1', 'large lb 3', 'large lb 3']);
  t.deepEqual(summary(load(CASES, 'node=large', 'seed=1')), ['large lb 3']);
  t.regex(
    load(CASES, 'policy=wrr').warnings.join(),
    /replaces the policy that the cases of sweep\.node give/,
  );
  t.throws(() => load(CASES, 'node=larg'), { message: /Did you mean large/ });
});

test("a figure's value that no point has is warned of", (t) => {
  t.regex(
    load(`{ ${CASES}, figures: [{ where: { node: [small, larg] } }] }`).warnings.join(),
    /no point has node "larg"/,
  );
});

test('totalCache is shared out, and follows the scale', (t) => {
  const yaml =
    '{ architecture: caches, backends: { count: 4, totalCache: 80MB }, workload: { preset: wide, scale: 0.1 } }';
  t.is(load(yaml).points[0].topology.backends[0].cacheBytes, 2 * 1024 * 1024);
});

test('cases, figures, hosts, switches and links that make no sense are refused', (t) => {
  const joined = 'switches: [a], links: [{ between: [a, external] }';
  for (const [yaml, message] of [
    ['sweep: { a: { one: { seed: 1 } }, seed: [2] }', /both change seed/],
    ['sweep: { a: { one: 5 } }', /Give the keys that it changes/],
    ['sweep: { a: { one: { sede: 1 } } }', /Did you mean seed/],
    ['backends: { cache: 1MB, totalCache: 4MB }', /Keep one/],
    ['{ sweep: { seed: [1] }, figures: [{ x: sed }] }', /figures\.0\.x: sed is not swept/],
    ['figures: [{ y: idle }, { y: idle }]', /another figure is named idle/],
    ['figures: [{ name: ../a }]', /cannot name its files/],
    ['switches: [a]', /no link leads from a/],
    [`{ ${joined}, { between: [external, a] }] }`, /already joined/],
    [`{ ${joined}], engine: simulate }`, /only the emulator/],
    ['links: [{ between: [client1, external] }]', /A host has its own link/],
    ['clients: { switch: b }', /Add it to switches/],
    ['hosts: [{ name: backend9 }]', /is taken/],
    ['hosts: [{ name: a }, { name: a }]', /is taken/],
  ])
    t.throws(() => load(yaml), { message }, yaml);
});

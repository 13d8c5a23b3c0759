import test from 'ava';
import { parse } from 'yaml';
import { buildExperiment } from '../../../topologies/loader/load.ts';
import { topologyPlace } from '../../../topologies/loader/places.ts';
import { reasons } from '../../../topologies/rules/reasons.ts';

const warningsOf = (yaml) =>
  buildExperiment(parse(yaml)).warnings.map((text) => text.replace(/^topology +|this has no effect, /g, ''));

test('a key is warned of once, for the first of its reasons that holds', (t) => {
  t.deepEqual(warningsOf('{ architecture: caches, policy: { loadStep: 2 } }'), [
    'policy.loadStep: because caches do not look at loads.',
  ]);
});

test('warnings come reason by reason, and name each group of a list', (t) => {
  t.deepEqual(warningsOf('{ engine: simulate, slowdown: 2, backends: [{ region: a }, { region: b }] }'), [
    'backends.0.region: because only ring-dns has regions.',
    'backends.1.region: because only ring-dns has regions.',
    'slowdown: because the simulator has no host to keep up.',
  ]);
});

test("a policy's own option has its own reasons", (t) => {
  t.deepEqual(warningsOf('{ architecture: caches, policy: { name: duplicated, queryTimeout: 1s } }'), [
    'policy.queryTimeout: because policy.query is false.',
  ]);
});

test('every reason is that of some key', (t) => {
  const namedIn = ({ key, keys = {}, items }) => [
    ...(key?.unusedIf ?? []),
    ...Object.values(keys).flatMap(namedIn),
    ...(items ? namedIn(items) : []),
  ];
  const named = namedIn(topologyPlace());
  t.deepEqual(
    Object.keys(reasons).filter((name) => !named.includes(name)),
    [],
  );
});

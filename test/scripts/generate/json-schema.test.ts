import { Ajv } from 'ajv';
import test from 'ava';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { buildExperiment } from '../../../topologies/loader/load.ts';
import { PROJECT } from '../../support/cli.ts';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(join(PROJECT, folder), { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

const shipped = JSON.parse(read('topology.schema.json'));
const validate = new Ajv({ strict: true }).compile(shipped);
const problemsIn = (yaml) => (validate(parse(yaml, { merge: true })) ? [] : validate.errors);

test('every example, and every YAML block of the manual, passes', (t) => {
  const examples = filesIn('topologies', '.yaml').map((file) => [file, read(file)]);
  const blocks = ['README.md', ...filesIn('docs', '.md')].flatMap((file) =>
    [...read(file).matchAll(/^```yaml\n([^]*?)^```/gm)].map(([, yaml]) => [file, yaml]),
  );
  t.true(examples.length > 5 && blocks.length > 5);
  for (const [file, yaml] of [...examples, ...blocks]) t.deepEqual(problemsIn(yaml), [], file);
});

test('it takes the rarer forms that the loader takes', (t) => {
  for (const yaml of [
    'clients:',
    'name: 1998',
    '{ policy: LARD/R, backends: { cache: 32 MiB, link: { rate: 100 mbit/s } } }',
    'clients: { link: { delay: 0, rate: 1.5 Mbit } }',
    'policy: { name: ring-bounded, balanceFactor: 1.5 }',
    'hardware: { base: press-2001, fast: { nic: 1e1us } }',
    'sweep: { clients.link: [null, { delay: 1ms }], hardware: [native] }',
    '{ backends: [{ count: 1 }], sweep: { backends.0.cache: [1MB] } }',
  ]) {
    t.notThrows(() => buildExperiment(parse(yaml)), yaml);
    t.deepEqual(problemsIn(yaml), [], yaml);
  }
});

test('it refuses wrong keys, choices, units and numbers, as the loader does', (t) => {
  for (const yaml of [
    'backend: {}',
    'backends: { cach: 4MB }',
    'backends: [{ link: { speed: 1Mbit } }]',
    'backends: []',
    'policy: { name: lard, tlow: 3 }',
    'hardware: { slow: { nic: 1us } }',
    'engine: simulator',
    'policy: lardr',
    'backends: { server: iis }',
    'backends: { cache: 4Mb }',
    'clients: { link: { rate: 100 } }',
    'clients: { link: { rate: 100MBps } }',
    'clients: { count: 0 }',
    'clients: { count: 1.5 }',
    'sweep: { backends.cach: [4MB] }',
    'sweep: { mechanism: [handoff, splice] }',
    'sweep: { seed: 1 }',
  ]) {
    t.throws(() => buildExperiment(parse(yaml)), undefined, yaml);
    t.notDeepEqual(problemsIn(yaml), [], yaml);
  }
});

test('a key has its own description, and a default only if that is fixed', (t) => {
  const { definitions } = shipped;
  t.regex(definitions['frontend.queue'].description, /requests/);
  t.regex(definitions['frontend.link.queue'].description, /packets/);
  t.is(definitions['backends.count'].default, 4);
  t.false('default' in definitions['hardware.connect']);
});

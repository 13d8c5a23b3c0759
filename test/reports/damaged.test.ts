import test from 'ava';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../common/random.ts';
import { runExperiment } from '../../experiments/experiment.ts';
import { buildExperiment } from '../../topologies/loader/load.ts';
import { releases } from '../compatibility/releases.ts';
import { batonnet, folderWith } from '../support/cli.ts';
import { DAMAGES, faultOf, fieldsOf, outcomeOf, withDamage } from '../support/damage.ts';

const FUZZ = Number(process.env.FUZZ ?? 1);
const [{ made }] = releases;
const storedAs = (name) => readFileSync(join(made, 'stored', name, 'results.json'), 'utf8');
const BASE = { engine: 'simulate', backends: { count: 2 }, workload: { zipf: { files: 50 }, requests: 200 } };
/** Between them, these have most of the fields that no release has stored yet, and values at the ends of their ranges. */
const UNUSUAL = [
  {
    repeat: 2,
    slo: { p99: '2s' },
    clients: { retries: { count: 1 }, hedge: '50ms' },
    workload: { ...BASE.workload, rate: 'max' },
  },
  {
    hardware: 'server-2025',
    backends: { count: 2, cores: 2 },
    workload: { ...BASE.workload, service: { exponential: '1ms' } },
  },
  { architecture: 'distributed', policy: { name: 'press', loadStep: 1 }, hardware: 'press-2001', repeat: 2 },
  {
    engine: 'model',
    architecture: 'distributed',
    policy: 'press',
    backends: { count: 2, cpuSpeed: 'unlimited' },
    workload: { analytic: { hitRatio: '50%', size: '8KB' } },
  },
];

test('any field of stored results, damaged in any way, gives an error that names it or else a sound report', async (t) => {
  const fresh = await Promise.all(
    UNUSUAL.map((keys) => runExperiment(buildExperiment({ ...BASE, ...keys }))),
  );
  const stored = readdirSync(join(made, 'stored')).map(storedAs);
  const random = seededRandom(1, 'damage');
  const [seen, faults] = [new Set(), []];
  for (const json of [...fresh.map((results) => JSON.stringify(results)), ...stored].sort(
    (a, b) => a.length - b.length,
  )) {
    t.is(outcomeOf(JSON.parse(json)).refusal, undefined);
    for (const path of fieldsOf(JSON.parse(json), seen)) {
      // Each field is removed. Of the other damages it gets one, or with FUZZ=11 all.
      const first = Math.floor(random() * DAMAGES.length);
      const some = DAMAGES.filter((_, index) => index === 0 || (index + first) % DAMAGES.length < FUZZ);
      for (const value of some) {
        const fault = faultOf(json, path, value);
        if (fault) faults.push(`${path.join('.')} = ${JSON.stringify(value)}: ${fault}`);
      }
    }
  }
  t.true(seen.size > 500);
  t.deepEqual(faults, []);
});

test('a value that no run can give is refused, wherever a metric is stored', (t) => {
  const cases = [
    ['simulated', 'points.0.throughput', -5, 'it is -5, and cannot be below 0'],
    ['simulated', 'points.1.hitRatio', 7, 'it is 7, and cannot be above 1'],
    ['simulated', 'points.0.throughput', null, 'it is not a number'],
    ['simulated', 'points.0.latencyMs.p99', -1, 'below 0'],
    ['simulated', 'points.0.runs.1.hitRatio', 1.01, 'above 1'],
    ['simulated', 'points.0.interval95.throughput', -1, 'below 0'],
    ['simulated', 'points.0.hosts.0.cpuUtilization', 7, 'above 1.1'],
    ['simulated', 'points.1.index', 0, 'an earlier point has the index 0 too'],
    ['simulated', 'points.1.index', 2, 'above 1'],
    ['simulated', 'points.0.topology.workload.source.zipf.files', 'x', 'it is not a number, but "x"'],
    ['shard-1', 'shard.index', 3, 'shard.count is 2'],
    ['emulated', 'points.0.simulated.hitRatio', 7, 'above 1'],
    ['kinds', 'points.4.timeline.0.hitRatio', 7, 'above 1'],
    ['reproduction', 'parts.model.points.0.throughput', -5, 'below 0'],
    ['reproduction', 'paper', undefined, 'it is missing'],
  ];
  for (const [name, path, value, problem] of cases) {
    const { refusal = '' } = outcomeOf(withDamage(storedAs(name), path.split('.'), value));
    t.true(
      refusal.startsWith(`a.json is damaged at ${path}: `) && refusal.includes(problem),
      `${path}: ${refusal}`,
    );
  }
});

test('a value that is odd, but that a run can give, is not refused', (t) => {
  const cases = {
    'hosts.0.cpuUtilization': 1.02,
    'interval95.hitRatio': 6.3,
    'interval95.throughput': null,
    hitRatio: 1 + 1e-12,
    idle: null,
    loadBroadcastRatio: 3,
    diskReadRatio: 1.4,
    'topology.hardware.costs.blockBytes': null,
    'topology.backends.0.largestCachedBytes': -1,
    aFieldOfALaterRelease: -1,
  };
  for (const [path, value] of Object.entries(cases))
    t.is(
      outcomeOf(withDamage(storedAs('simulated'), ['points', 0, ...path.split('.')], value)).refusal,
      undefined,
    );
});

test('a counter that was misread does not keep results from opening, and is warned of', (t) => {
  const { text } = outcomeOf(
    withDamage(storedAs('emulated'), ['points', 0, 'hosts', 0, 'externalTxBytes'], -630),
  );
  t.regex(text, /client1 has a negative externalTxBytes/);
});

test('each command that reads damaged results refuses them, and changes nothing', async (t) => {
  const damaged = (name, ...path) =>
    JSON.stringify(withDamage(storedAs(name), [...path, 'points', 0, 'hitRatio'], 7));
  const files = {
    'run/results.json': damaged('shard-1'),
    'paper/results.json': damaged('reproduction', 'parts', 'model'),
  };
  const cwd = folderWith({ ...files, 'a.yaml': BASE, 'good.json': storedAs('shard-2') });
  const commands = [
    'report good.json run',
    'run a.yaml --resume --out run',
    'reproduce press --resume --out paper',
  ];
  for (const { status, stderr } of await Promise.all(
    commands.map((words) => batonnet(words.split(' '), { cwd })),
  )) {
    t.is(status, 2);
    t.regex(stderr, /^\w+\/results\.json is damaged at \S*points\.0\.hitRatio: .* Restore the file/);
  }
  for (const [name, text] of Object.entries(files)) t.is(readFileSync(join(cwd, name), 'utf8'), text);
});

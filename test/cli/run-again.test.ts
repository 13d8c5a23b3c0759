import test from 'ava';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { buildExperiment, loadExperiment, readResults, runExperiment, writeReport } from '../../index.ts';
import { parse } from 'yaml';
import { planResults } from '../../experiments/plan.ts';
import { JobLoader } from '../../experiments/jobs/job-loader.ts';
import { artifactOf } from '../../reports/folder/artifact.ts';
import { ReportFolder } from '../../reports/folder/folder.ts';
import { batonnet, folderWith, logLine } from '../support/cli.ts';

const SMALL = { engine: 'simulate', figures: [], workload: { zipf: {}, requests: 300 } };
const LOG = Array.from({ length: 200 }, (_, at) => logLine(`/private-${at % 17}`, 3000)).join('\n');
const LOG_HASH = createHash('sha256').update(LOG).digest('hex');
const policyOf = (pick) => `export default ({ loads }) => ({ pick: (target) => ${pick} });`;

const textOf = (...path) => fs.readFileSync(join(...path), 'utf8');
const filesIn = (...path) =>
  fs
    .readdirSync(join(...path), { recursive: true })
    .filter((name) => fs.statSync(join(...path, name)).isFile())
    .sort();
/** All but where the files lay. */
const outcomeOf = ({ name, sweep, points }) => ({
  name,
  sweep,
  points: points.map((point) => ({ ...point, topology: 0 })),
});

test('a folder runs again elsewhere with nothing but its trace, and says what has changed', async (t) => {
  const cwd = folderWith({
    'study/mine.yaml': `# Two policies of one name.
backends: { count: 2 } # too few
figures: []
workload: { trace: nowhere.log }
sweep:
  policy: [wrr, { module: a/p.ts }, { module: ./b/p.ts }]
`,
    'package.json': '{ "type": "module", "name": "private-project" }',
    'study/a/p.ts': `import { step } from '../lib'; import 'batonnet'; ${policyOf('(target * step) % loads.length')}`,
    'study/b/p.ts': `import one from './one.json'; import old from '../old.cjs'; ${policyOf('one + old')}`,
    'study/b/one.json': '1',
    'study/old.cjs': 'module.exports = 1;',
    'study/lib/index.ts': 'export const step = 2;',
    'logs/a.log': LOG,
  });
  const flags = ['--set', 'backends.count=3', '--set', 'workload.trace=logs/a.log', '--engine', 'simulate'];
  const first = await batonnet(['run', 'study/mine.yaml', ...flags, '--out', 'out', '--json'], { cwd });
  t.is(first.status, 0, first.stderr);
  t.notRegex(first.stderr, /stored/);
  const text = textOf(cwd, 'out/topology.yaml');
  t.regex(text, /^# Two policies of one name.\nbackends: { count: 3 } # too few\n/);
  t.like(parse(text), { name: 'mine', engine: 'simulate', 'x-stored': { traces: [{ sha256: LOG_HASH }] } });
  t.deepEqual(filesIn(cwd, 'out/policies'), [
    'a/p.ts',
    'b/one.json',
    'b/p.ts',
    'lib/index.ts',
    'old.cjs',
    'package.json',
  ]);
  for (const name of filesIn(cwd, 'out')) t.notRegex(textOf(cwd, 'out', name), /private-/, name);
  t.regex(textOf(cwd, 'out/report.html'), /<code>batonnet run \.<\/code>/);

  const there = folderWith({ 'new.log': LOG, 'other.log': LOG.replace('-0', '-1') });
  fs.renameSync(join(cwd, 'out'), join(there, 'copy'));
  fs.rmSync(cwd, { recursive: true });
  const again = (...args) => batonnet([...args, '--json'], { cwd: there });
  const [lost, moved, other] = await Promise.all([
    again('run', 'copy'),
    again('run', 'copy', '--set', 'workload.trace=new.log', '--out', 'second'),
    again('check', 'copy/topology.yaml', '--set', 'workload.trace=other.log'),
  ]);
  t.is(lost.status, 2);
  t.regex(lost.stderr, new RegExp(`logs/a.log.*${LOG_HASH}.*--set workload.trace=PATH`));
  t.deepEqual(outcomeOf(JSON.parse(moved.stdout)), outcomeOf(JSON.parse(first.stdout)));
  t.notRegex(moved.stderr, /stored/);
  t.deepEqual(filesIn(there, 'second'), filesIn(there, 'copy'));
  t.regex(other.stderr, new RegExp(`other.log is not the trace that the stored run had.*not ${LOG_HASH}`));

  // A trace may also be put into the folder. Edited files are warned of, and --force leaves them.
  fs.writeFileSync(join(there, 'copy/a.log'), LOG);
  fs.writeFileSync(join(there, 'copy/policies/lib/index.ts'), 'export const step = 1;');
  fs.writeFileSync(join(there, 'copy/topology.yaml'), text.replace(/batonnet: .*/, 'batonnet: 0.0.1'));
  const { warnings } = JSON.parse((await again('run', 'copy', '--out', 'copy', '--force')).stdout);
  t.regex(
    warnings.join('\n'),
    /made by Batonnet 0.0.1.*\n.*a\/p.ts is not the policy that the stored run had[^\n]*$/,
  );
  t.regex(textOf(there, 'copy/topology.yaml'), /0\.0\.1/);
  t.regex(loadExperiment(join(there, 'copy')).points[1].topology.policy.module.path, /policies-2\/a\/p.ts$/);
});

test("the user's own files in the folder stay, and only a run's own are replaced", async (t) => {
  const own = {
    'topology.yaml': JSON.stringify({ ...SMALL, policy: { module: 'policies/p.ts' } }),
    'policies/p.ts': policyOf('0'),
    'records/notes.csv.gz': 'mine',
  };
  const cwd = folderWith(own);
  const run = async (...args) =>
    t.like(await batonnet(['run', ...args, '--out', '.'], { cwd }), { status: 0 });
  await run('topology.yaml');
  const [files, { sweep }] = [filesIn(cwd), readResults(cwd)];
  t.true(files.includes('topology-2.yaml') && files.includes('policies-2/p.ts'));
  await run('.', '--force');
  t.deepEqual([filesIn(cwd), readResults(cwd).sweep], [files, sweep]);
  await run('topology.yaml', '--set', 'policy=wrr', '--force');
  t.false(fs.existsSync(join(cwd, 'policies-2')));
  t.is(parse(textOf(cwd, 'topology-2.yaml')).policy, 'wrr');
  for (const [name, text] of Object.entries(own)) t.is(textOf(cwd, name), text);
  const { stderr } = await batonnet(
    ['run', '.', '--set', 'records=true', '--out', folderWith({ 'records/a': '' })],
    { cwd },
  );
  t.regex(stderr, /already holds records/);
});

test('whatever the flags do to a sweep, the stored file gives the same points', async (t) => {
  const cwd = folderWith({
    'a.log': LOG,
    'b.log.1': LOG,
    'b.log.2': logLine('/b', 9),
    'www/index.html': '',
    'a.yaml': `x-link: &link { rate: 1Gbit }
engine: simulate
clients: { link: *link }
backends: { link: *link, docroot: www }
workload: { trace: a.log }
figures: [{ y: throughput, x: backends.count }]
sweep:
  policy: [wrr, lard-r]
  backends.count: [1, 2]
  kind: { few: { workload.requests: 10 }, rotated: { workload.trace: b.log.* } }
`,
  });
  const cases = [
    [[], []],
    [['clients.link.rate=1Mbit', 'sweep.seed=[1, 2]', 'kind=few', 'policy=p2c', 'hardware=ideal'], []],
    [['policy.tLow=10', 'seed=4'], ['policy.tLow=10']],
    [['workload.requests=7'], ['workload.requests=7']],
    [['backends.count=3', 'sweep.policy=null'], ['backends.count=3']],
    [['sweep.kind=null', 'sweep.workload.trace=[a.log, b.log.1]'], []],
  ];
  for (const [settings, left] of cases) {
    const experiment = loadExperiment(join(cwd, 'a.yaml'), settings);
    const { topology } = artifactOf(await planResults(experiment, new JobLoader()));
    t.deepEqual(parse(topology)['x-stored'].set ?? [], left);
    const again = loadExperiment(join(folderWith({ 't.yaml': topology }), 't.yaml'));
    t.deepEqual([again.points, again.figures], [experiment.points, experiment.figures], settings.join(' '));
  }
});

test('commands keep their folders, and a log that was piped in is asked for', async (t) => {
  const cwd = folderWith({
    'in/a.yaml': { ...SMALL, engine: 'emulate', hosts: [{ name: 'noise', command: './noise.sh' }] },
  });
  const { topology } = artifactOf(await planResults(loadExperiment(join(cwd, 'in/a.yaml')), new JobLoader()));
  const there = folderWith({ 't.yaml': topology, 'a.yaml': { ...SMALL, workload: { trace: '-' } } });
  t.is(loadExperiment(join(there, 't.yaml')).points[0].topology.hosts[0].folder, join(cwd, 'in'));
  fs.rmSync(cwd, { recursive: true });
  t.regex(loadExperiment(join(there, 't.yaml')).warnings.join(), /"\.\/noise.sh" ran in .* not there now/);

  await batonnet(['run', 'a.yaml', '--out', 'out'], { cwd: there, input: LOG });
  t.throws(() => loadExperiment(join(there, 'out')), { message: new RegExp(`standard input.*${LOG_HASH}`) });
  t.notThrows(() => loadExperiment(join(there, 'out'), ['workload.trace=-']));
});

/** Writes a run's folder as if it had records, each of which holds `text`. */
async function withRecords(folder, text, options, settings = []) {
  const results = await runExperiment(
    buildExperiment({ ...SMALL, sweep: { seed: [1, 2, 3] } }, settings),
    options,
  );
  fs.mkdirSync(join(folder, 'records'), { recursive: true });
  for (const point of results.points) {
    point.records = `records/${point.index}.csv.gz`;
    fs.writeFileSync(join(folder, point.records), text);
  }
  await writeReport(results, folder);
  return results;
}

test('merged shards have the topology and the records, and their folder resumes and runs again', async (t) => {
  const cwd = folderWith();
  for (const index of [1, 2])
    await withRecords(join(cwd, `s${index}`), `of ${index}`, { shard: { index, count: 3 } });
  fs.rmSync(join(cwd, 's1/topology.yaml'));
  fs.rmSync(join(cwd, 's2/records/1.csv.gz'));
  const merged = await batonnet(['report', 's1', 's2/results.json', '--out', 'all'], { cwd });
  t.regex(merged.stderr, /Records .* missing: all\/records\/1.csv.gz/);
  t.is(textOf(cwd, 'all/topology.yaml'), textOf(cwd, 's2/topology.yaml'));

  const [resumed, shard] = await Promise.all([
    batonnet(['run', 'all', '--resume'], { cwd }),
    batonnet(['run', 's2', '--json'], { cwd }),
  ]);
  t.regex(resumed.stderr, /all has 2 of 3 points/);
  t.deepEqual(
    JSON.parse(shard.stdout).points.map(({ index }) => index),
    [1],
  );
  await batonnet(['report', 'all'], { cwd });
  t.is(textOf(cwd, 'all/records/0.csv.gz'), 'of 1');
  t.is(loadExperiment(join(cwd, 'all')).points.length, 3);

  await batonnet(['run', 'all', '--out', 'all', '--force'], { cwd });
  t.deepEqual(filesIn(cwd, 'all/records'), []);
});

test("a run that replaces another keeps its own records, and the other's until its first save", async (t) => {
  const cwd = folderWith({ 'outside.csv.gz': '' });
  const out = join(cwd, 'out');
  const old = await withRecords(out, 'old');
  const replace = () => {
    const folder = ReportFolder.open(out, old, true);
    folder.setOldRecordsAside();
    fs.writeFileSync(join(out, 'records/1.csv.gz'), 'new');
    return folder;
  };
  replace().abandon();
  t.deepEqual(
    filesIn(out, 'records').map((name) => textOf(out, 'records', name)),
    ['old', 'old', 'old'],
  );

  fs.writeFileSync(
    join(out, 'results.json'),
    textOf(out, 'results.json').replace('records/2', 'records/../../outside'),
  );
  replace().saveSoon({ ...old, points: [{ ...old.points[0], records: undefined }] });
  t.deepEqual(filesIn(out, 'records'), ['1.csv.gz', '2.csv.gz']);
  t.is(textOf(out, 'records/1.csv.gz'), 'new');
  t.true(fs.existsSync(join(cwd, 'outside.csv.gz')));
});

test('what cannot be run again says why', async (t) => {
  const changed = buildExperiment(SMALL);
  changed.points[0].topology.seed = 9;
  const cwd = folderWith({
    'p.mjs': `console.assert(import.meta.url); ${policyOf('0')}`,
    'paper/results.json': '{"paper": "lard"}',
  });
  await writeReport(await runExperiment(changed), join(cwd, 'out'));
  t.regex(textOf(cwd, 'out/report.html'), /no stored topology/);
  t.throws(() => loadExperiment(join(cwd, 'out')), { message: /no stored topology.*older releases/ });
  t.throws(() => loadExperiment(join(cwd, 'paper')), { message: /batonnet reproduce lard/ });
  t.throws(() => loadExperiment(cwd), { message: /not one that a run wrote/ });
  t.throws(() => buildExperiment({ 'x-stored': { traces: 1 } }), { message: /x-stored.traces: / });

  const placed = await runExperiment(buildExperiment({ ...SMALL, policy: { module: join(cwd, 'p.mjs') } }));
  t.regex((await writeReport(placed, join(cwd, 'placed'))).join(), /may not run as it did.*import.meta.url/);
});

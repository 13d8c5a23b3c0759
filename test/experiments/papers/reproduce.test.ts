import test from 'ava';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Findings } from '../../../experiments/papers/claims/findings.ts';
import { judge } from '../../../experiments/papers/claims/judge.ts';
import { papers } from '../../../experiments/papers/registry.ts';
import { planReproduction, standInsOf } from '../../../experiments/papers/reproduce.ts';
import { undrawnFigures } from '../../../reports/figures/figures.ts';
import { batonnet, folderWith, logLine } from '../../support/cli.ts';

const LOG = Array.from({ length: 3000 }, (_, n) => logLine(`/${(n * n) % 97}`, 5000)).join('\n');
const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => name.includes('.'))
      .map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );

/** Results of the right shape for a plan, with nothing run. */
function madeUp({ reproduction, experiments }) {
  const gain = { factor: 2 };
  const values = {
    ...{
      throughput: 1,
      hitRatio: 0.5,
      failureHitRatio: 0.5,
      idle: 0,
      forwardedRatio: 0,
      loadBroadcastRatio: 0,
    },
    ...{
      bodyBytes: 1,
      measuredSeconds: 1,
      peerBytesPerRequest: 1,
      caches: {},
      latencyMs: { mean: 1, p50: 1 },
    },
    ...{ fidelity: { ok: true }, largestGains: { relayOverTraditional: gain, handoffOverRelay: gain } },
    hosts: ['frontend', 'backend1'].map((name) => ({ name, cpuUtilization: 0.5 })),
    monitor: { states: [], series: [] },
  };
  for (const [name, { points, figures }] of experiments) {
    const all = points.map((point) => ({ ...values, ...point, engine: point.topology.engine }));
    reproduction.parts[name] = {
      figures,
      points: all,
      sweep: { params: points.map(({ params }) => params) },
    };
  }
  return reproduction;
}

for (const [paper, definition] of Object.entries(papers)) {
  test(`${paper} has the points for every claim, figure and table: in full, quickly and on a log`, async (t) => {
    const log = join(folderWith({ 'a.log': LOG }), 'a.log');
    const traces = Object.fromEntries(standInsOf(definition).map((name) => [name, log]));
    for (const request of [
      { quick: false, traces: {} },
      { quick: false, traces },
      { quick: true, traces },
      { quick: true, traces: {} },
    ]) {
      const plan = await planReproduction({ paper, settings: [], ...request });
      for (const [name, { warnings }] of plan.experiments) t.deepEqual(warnings, [], name);
      const made = madeUp(plan);
      t.deepEqual(
        judge(definition, made).filter(({ verdict }) => verdict === 'not run'),
        [],
      );
      t.deepEqual(Object.values(made.parts).flatMap(undrawnFigures), []);
      const tables = request.quick ? [] : Object.values(definition.tables ?? {});
      for (const make of [...(definition.figures ?? []), ...tables.map(({ of }) => of)])
        t.notThrows(() => make(new Findings(made)));
      if (request.quick || request.traces === traces) continue;
      const tried = judge(definition, made).flatMap(({ trials = [] }) => trials.map(({ label }) => label));
      t.deepEqual(
        Object.values(definition.variants).filter(({ label }) => !tried.includes(label)),
        [],
      );
    }
  });
}

test("a log replaces a stand-in, report draws the same bytes again, and --force keeps the user's files", async (t) => {
  const cwd = folderWith({ 'a.log': LOG });
  const args = [
    'reproduce',
    'lard',
    '--quick',
    '--trace',
    'a.log',
    '--only',
    'tenfold',
    '--out',
    'one',
    '--json',
  ];
  const { status, stdout } = await batonnet(args, { cwd });
  const { parts, workloads, claims } = JSON.parse(stdout);
  t.is(status, 0);
  t.deepEqual(
    [parts.tenfold.points.map(({ requests }) => requests), workloads.rice.targets],
    [[3000, 3000], 49],
  );
  t.like(claims[0], { verdict: 'missed', kind: 'fitted' });
  t.regex(claims[0].reason, /^Unknown\. .* the log has changed/);
  t.is(claims[2].verdict, 'not run');

  t.is((await batonnet(args, { cwd })).status, 2);
  await batonnet(['report', 'one', '--out', 'two'], { cwd });
  const files = filesIn(join(cwd, 'one'));
  t.deepEqual(filesIn(join(cwd, 'two')), files);
  for (const name of [
    'figures/figure-5.pdf',
    'figures/figure-5.svg',
    'tables/claims.tex',
    'tables/claims.md',
    'tables/claims.csv',
  ])
    t.true(name in files, name);
  t.regex(files['report.html'], /Do not cite it\. The log a\.log takes the place of rice/);
  t.regex(files['figures/figure-5.svg'], /width="240(pt)?"/);

  // A log that has changed is refused, even for another part.
  writeFileSync(join(cwd, 'a.log'), `${LOG}\n${logLine('/new', 5)}`);
  const resumed = await batonnet(
    [...args.with(args.indexOf('tenfold'), papers.lard.parts[0].name), '--resume'],
    { cwd },
  );
  t.is(resumed.status, 2);
  t.regex(resumed.stderr, /part tenfold has changed/);
  t.deepEqual(filesIn(join(cwd, 'one')), files);

  // A run takes a paper's files away too.
  const topology = { engine: 'simulate', workload: { zipf: {}, requests: 100 }, figures: [] };
  writeFileSync(join(cwd, 'a.yaml'), JSON.stringify(topology));
  await batonnet(['run', 'a.yaml', '--out', 'two', '--force'], { cwd });
  t.deepEqual(Object.keys(filesIn(join(cwd, 'two'))).sort(), [
    'batonnet-files.json',
    'report.html',
    'results.csv',
    'results.json',
    'results.md',
    'results.tex',
    'topology.yaml',
  ]);

  // With --force, what the old results made goes, and the user's own files stay.
  const own = ['figures/mine.png', 'figures/figure-5-marked.pdf', 'tables/notes.md', 'parts/mine.csv'];
  for (const name of own) writeFileSync(join(cwd, 'one', name), 'mine');
  const model = ['reproduce', 'press', '--only', 'model', '--out', 'one'];
  const { stderr } = await batonnet([...model, '--force', '--runtime', 'docker'], { cwd });
  t.regex(stderr, /runtime has no effect/);
  const after = filesIn(join(cwd, 'one'));
  for (const name of own) t.is(after[name], 'mine', name);
  for (const name of ['figures/figure-5.svg', 'tables/figure-5.csv', 'parts/tenfold.csv'])
    t.deepEqual([name in files, name in after], [true, false], name);
});

test('a paper that is drawn again in place loses the tables that it no longer makes', async (t) => {
  const saved = {
    format: 1,
    paper: 'press',
    quick: true,
    traces: {},
    settings: [],
    warnings: [],
    workloads: {},
    parts: {},
  };
  const old = `tables/${Object.keys(papers.press.tables)[0]}.md`;
  const cwd = folderWith({ 'results.json': JSON.stringify(saved), [old]: '', 'tables/notes.md': '' });
  await batonnet(['report', '.'], { cwd });
  t.deepEqual(readdirSync(join(cwd, 'tables')), ['claims.csv', 'claims.md', 'claims.tex', 'notes.md']);
});

test('a wrong paper, part, stand-in or runtime is refused', async (t) => {
  const cases = [
    [['lrad'], /Did you mean lard/],
    [['press', '--only', 'modle'], /Did you mean model/],
    [['lard', '--trace', 'ibn=a.log'], /Did you mean ibm/],
    [['press', '--only', 'model', '--runtime', 'dokcer'], /Did you mean docker/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = await batonnet(['reproduce', ...args], { cwd: folderWith() });
    t.is(status, 2);
    t.regex(stderr, message);
  }
});

test('a default folder that is taken, as by a command in the same second, gets a number', async (t) => {
  const stamp = (ms) => new Date(ms).toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '');
  const taken = Array.from(
    { length: 300 },
    (_, second) => `results/press_${stamp(Date.now() + 1000 * (second - 5))}/results.json`,
  );
  const cwd = folderWith(Object.fromEntries(taken.map((path) => [path, '{}'])));
  t.regex((await batonnet(['reproduce', 'press', '--only', 'model'], { cwd })).stdout, /_2\/report\.html/);
});

import test from 'ava';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadExperiment } from '../../topologies/loader/load.ts';
import { batonnet, DEMO, folderWith, logLine, PROJECT } from '../support/cli.ts';

test('init writes a file that check accepts, and will not replace it', async (t) => {
  const cwd = folderWith();
  t.is((await batonnet(['init'], { cwd })).status, 0);
  t.regex(
    (await batonnet(['check', 'topology.yaml'], { cwd })).stdout,
    /is valid[^]*4 × apache, 4 MB gds cache/,
  );
  t.like(await batonnet(['init'], { cwd }), { status: 2, stdout: '' });
});

test('check --json prints the resolved points and nothing else', async (t) => {
  const { points } = JSON.parse(
    (await batonnet(['check', DEMO, '--json', '--set', 'mechanism=relay'])).stdout,
  );
  t.deepEqual(
    points.map(({ topology }) => `${topology.policy.name} ${topology.mechanism}`),
    ['wrr relay', 'lard-r relay'],
  );
});

test('bad input gets status 2 and no stack trace', async (t) => {
  const cwd = folderWith({ 'bad.yaml': 'polcy: rr\n', 'idle.yaml': 'seed: 1\n' });
  const cases = [
    [['run', 'bad.yaml'], /^bad.yaml:1:1 {2}polcy: unknown key. Did you mean policy\?/],
    [['run', 'missing.yaml'], /no such file/],
    [['run', 'idle.yaml'], /has no workload/],
    [['run', DEMO, '--runtime', 'nope'], /Allowed: namespaces or docker/],
    [['run', DEMO, '--out', '/proc/no/such'], /Cannot write results to/],
    [['check', DEMO, '--set', 'policy=lardr'], /Did you mean lard-r\?/],
    [['check', DEMO, '--set', 'backends.0.count=2'], /one group, not a list. Write backends.count/],
    [['exec', 'idle.yaml', 'backend9', '--', 'true'], /no host "backend9"/],
    [['trace', 'stats', '.'], /it is a folder/],
    [['rnu'], /Did you mean run\?/],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = await batonnet(args, { cwd });
    t.deepEqual([status, stdout], [2, '']);
    t.regex(stderr, message);
    t.notRegex(stderr, /\n\s+at /);
  }
  t.deepEqual(readdirSync(cwd).sort(), ['bad.yaml', 'idle.yaml']);
});

test('check warns if the log is shorter than what is asked for', async (t) => {
  const cwd = folderWith({
    'a.log': logLine('/a', 5),
    'a.yaml': { workload: { trace: 'a.log', requests: 9 } },
  });
  t.regex((await batonnet(['check', 'a.yaml'], { cwd })).stderr, /asks for 9, but the workload has only 1/);
});

test('trace stats --json gives the counts', async (t) => {
  const cwd = folderWith({ 'a.log': [logLine('/a', 5), logLine('/a', 9), logLine('/b', 1, 404)].join('\n') });
  const stats = JSON.parse((await batonnet(['trace', 'stats', 'a.log', '--json'], { cwd })).stdout);
  t.like(stats, {
    format: 'common',
    lines: 3,
    requests: 2,
    targets: 1,
    dataSetBytes: 9,
    malformed: 0,
    filtered: { 'status 404': 1 },
  });
});

test('doctor passes where the tests do, and names what is missing elsewhere', async (t) => {
  t.like(JSON.parse((await batonnet(['doctor', '--json'])).stdout), { ok: true });
  const { status, stdout } = await batonnet(['doctor'], { env: { PATH: folderWith() } });
  t.is(status, 3);
  t.regex(stdout, /FAIL Programs .*apt-get install/);
});

test('every example, and all YAML in the docs, loads', (t) => {
  const examples = join(PROJECT, 'topologies');
  for (const name of readdirSync(examples, { recursive: true }).filter((name) => name.endsWith('.yaml')))
    t.notThrows(() => loadExperiment(join(examples, name)), name);

  const pages = ['README.md', ...readdirSync(join(PROJECT, 'docs')).map((name) => `docs/${name}`)].filter(
    (name) => name.endsWith('.md'),
  );
  const blocks = pages.flatMap((page) => [
    ...readFileSync(join(PROJECT, page), 'utf8').matchAll(/```yaml\n([^]*?)```/g),
  ]);
  t.true(blocks.length > 0);
  for (const [, text] of blocks) {
    const folder = folderWith({ 'a.yaml': text, 'access.log.gz': '', 'site/index.html': '', 'mine.ts': '' });
    t.notThrows(() => loadExperiment(join(folder, 'a.yaml')), text);
  }
});

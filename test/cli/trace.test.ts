import test from 'ava';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { batonnet, folderWith, start } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';
import { common } from '../support/logs.ts';

const lines = Array.from({ length: 600 }, (_, n) =>
  common({
    who: `alice${n % 3}.example - -`,
    time: `${1000 + n}`,
    url: `/secret${(n * n) % 41}`,
    size: 100 + ((n * n) % 41),
  }),
);

test('rotated logs convert to an anonymous trace, which runs as they do', async (t) => {
  const logs = {
    'my logs/a.log': lines.slice(300).join('\n'),
    'my logs/a.log.1.gz': gzipSync(lines.slice(0, 300).join('\n')),
  };
  const cwd = folderWith(logs);
  const convert = (...flags) =>
    batonnet(['trace', 'convert', ...Object.keys(logs), '--json', ...flags], { cwd });
  t.like(JSON.parse((await convert('--out', 'a.trace')).stdout), {
    requests: 600,
    clients: 3,
    spanSeconds: 599,
  });
  t.regex((await convert('--out', 'my logs/a.log', '--force')).stderr, /is the log itself/);
  const trace = readFileSync(join(cwd, 'a.trace'));
  t.notRegex(gunzipSync(trace).toString('latin1'), /secret|alice|logs/);

  const run = async (name) => {
    const workload = { trace: name, timing: 'recorded', speed: 50 };
    const { points } = await resultsOf({ engine: 'simulate', workload }, { ...logs, 'a.trace': trace });
    return { ...points[0], workload: undefined, topology: undefined };
  };
  t.deepEqual(await run('a.trace'), await run('my logs/a.log*'));
});

test("generate writes neither over the topology's own log nor to a file named -", async (t) => {
  const cwd = folderWith({ 'in/a.log': lines.join('\n'), 'in/a.yaml': { workload: { trace: 'a.log*' } } });
  const generate = (out) => batonnet(['trace', 'generate', 'in/a.yaml', '--force', '--out', out], { cwd });
  const [own, dash] = await Promise.all(['in/a.log', '-'].map(generate));
  t.regex(own.stderr, /is the log itself/);
  t.regex(dash.stderr, /not for standard output/);
  t.is(readFileSync(join(cwd, 'in/a.log'), 'utf8'), lines.join('\n'));
});

test('a compressed log comes from standard input, whatever the locale and the zone', async (t) => {
  const env = { ...process.env, TZ: 'America/New_York', LC_ALL: 'tr_TR.UTF-8' };
  const { child, done } = start(['trace', 'stats', '-', '--json', '--columns', 'url=1,size=SIZE'], {
    stdio: 'pipe',
    env,
  });
  // Clocks in New York skip an hour between these.
  const table = 'FILE,SIZE,TIME\n/a,1,2026-03-08 01:30:00\n/b,2,2026-03-08 03:30:00\n';
  child.stdin.end(execFileSync('xz', { input: table }));
  t.like(JSON.parse((await done).stdout), { requests: 2, dataSetBytes: 3, spanSeconds: 7200 });
});

test("a log's text cannot steer the terminal, and a wrong flag is named", async (t) => {
  const cwd = folderWith({ 'a.log': 'GET \x1b]0;title\x07 \u202e what\n' });
  const [bad, flag] = await Promise.all(
    [[], ['--default-size', '8']].map((flags) => batonnet(['trace', 'stats', 'a.log', ...flags], { cwd })),
  );
  t.deepEqual([bad.status, flag.status], [2, 2]);
  t.true(bad.stderr.includes(String.raw`GET \x1b]0;title\x07 \u202e what`));
  t.regex(flag.stderr, /^--default-size: "8" needs a unit/);
});

test('stats and check show a row beside its columns, and a run stores none of it', async (t) => {
  const cwd = folderWith({
    'a.csv': 'op,key,op_count,size,note\nSET,lost,1,9,x\nGET,secret,3,500,x\n',
    'a.yaml': 'version: 1\nengine: simulate\nworkload: { trace: a.csv }\n',
  });
  const shown =
    /Sample +\S*a.csv:3 +GET,secret,3,500,x\n +url +secret +from key\n[^]* size +500 +from size\n[^]*not read +note\n/;
  const stats = (await batonnet(['trace', 'stats', 'a.csv'], { cwd })).stdout;
  t.regex(stats, shown);
  t.regex(stats, /replayed +1 \(GETs with status 200, which stand for 3 requests\)/);
  t.regex((await batonnet(['check', 'a.yaml'], { cwd })).stdout, shown);
  const { stdout } = await batonnet(['run', 'a.yaml', '--json', '--out', 'out'], { cwd });
  t.regex(stdout, /They stand for 3 requests/);
  t.notRegex(stdout, /secret/);
});

import test from 'ava';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith } from '../support/cli.ts';
import { inBash } from '../support/redirected.ts';

const TOPOLOGY = { engine: 'simulate', figures: [], workload: { zipf: { files: 20 }, requests: 100 } };
const FULL = 'Cannot write to standard output: the disk is full. Send it somewhere else.\n';
const GENERATE = ['trace', 'generate', 'a.yaml', '--requests', '100000'];
const RUN = ['run', 'a.yaml', '--out', 'out'];

async function run(line, args) {
  const cwd = folderWith({ 'a.yaml': TOPOLOGY });
  const result = await inBash(line, args, { cwd });
  const isSaved = () =>
    JSON.parse(readFileSync(join(cwd, 'out/results.json'))).points.length === 1 &&
    existsSync(join(cwd, 'out/report.html'));
  return { ...result, isSaved };
}

for (const args of [['--help'], ['check', 'a.yaml'], ['check', 'a.yaml', '--json'], GENERATE]) {
  test.serial(`a full standard output gives one line and status 1: ${args.join(' ')}`, async (t) => {
    t.like(await run('"$@" > /dev/full', args), { status: 1, stderr: FULL });
  });
}

test.serial('a run whose output is lost fails, and still saves its results', async (t) => {
  for (const line of ['"$@" > /dev/full', '"$@" 2> /dev/full']) {
    const { status, isSaved } = await run(line, RUN);
    t.deepEqual([status, isSaved()], [1, true], line);
  }
});

test.serial('an answer that is cut short in the middle is a failure too', async (t) => {
  const { status, stderr } = await run('ulimit -f 1; "$@" > a.json', ['check', 'a.yaml', '--json']);
  t.is(status, 1);
  t.regex(stderr, /^Cannot write to standard output: .*\n$/);
});

test.serial('a full standard error does not hide the status of bad input', async (t) => {
  t.is((await run('"$@" 2> /dev/full', ['check', 'missing.yaml'])).status, 2);
});

test.serial('a reader that leaves early is no failure', async (t) => {
  t.like(await run('"$@" | head -c 9', GENERATE), { status: 0, stdout: 'synthetic', stderr: '' });
  const { status, isSaved } = await run('"$@" 2>&1 | true', RUN);
  t.deepEqual([status, isSaved()], [0, true]);
});

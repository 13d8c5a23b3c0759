import test from 'ava';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildExperiment, mergeResults, readResults, runExperiment } from 'batonnet';
import { batonnet, folderWith, logLine } from '../support/cli.ts';

const SWEEP = {
  engine: 'simulate',
  workload: { zipf: {}, requests: 2000 },
  sweep: { policy: ['wrr', 'p2c'], 'backends.count': [1, 2] },
};
const savedIn = (cwd, folder) => readFileSync(join(cwd, folder, 'results.json'), 'utf8');

test('shards that are merged equal the whole, and a missing one is named', async (t) => {
  const cwd = folderWith({ 'a.yaml': SWEEP });
  const run = (out, ...flags) => batonnet(['run', 'a.yaml', '--out', out, ...flags], { cwd });
  await Promise.all([run('whole'), ...[1, 2, 3].map((index) => run(`s${index}`, '--shard', `${index}/3`))]);
  const [merged, partial] = await Promise.all([
    batonnet(['report', 's3', 's1', 's2', '--out', 'merged'], { cwd }),
    batonnet(['report', 's1', 's3', '--out', 'partial'], { cwd }),
  ]);
  t.is(merged.status, 0);
  t.is(savedIn(cwd, 'merged'), savedIn(cwd, 'whole'));
  t.regex(partial.stderr, /3 of its 4 points. Missing: policy=wrr backends.count=2.\n/);

  t.regex((await run('s2', '--resume', '--shard', '1/3')).stderr, /holds shard 2\/3, not 1\/3/);

  // A point that is there is kept as it is, and not run again.
  const marked = (folder) => savedIn(cwd, folder).replace('"bodyBytes": ', '"bodyBytes": 1');
  writeFileSync(join(cwd, 'partial/results.json'), marked('partial'));
  t.like(await run('partial', '--resume', '--set', 'seed=2'), { status: 2 });
  t.like(await run('partial', '--resume'), { status: 0 });
  t.is(savedIn(cwd, 'partial'), marked('whole'));
});

test('shards are of one experiment if their logs are the same, wherever those are', async (t) => {
  const shardOf = async (index, size) => {
    const trace = join(folderWith({ 'a.log': logLine('/a', size) }), 'a.log');
    return {
      path: `s${index}`,
      results: await runExperiment(buildExperiment({ ...SWEEP, workload: { trace } }), {
        shard: { index, count: 2 },
      }),
    };
  };
  const [first, second, other] = await Promise.all([shardOf(1, 5), shardOf(2, 5), shardOf(2, 6)]);
  t.deepEqual(
    mergeResults([first, second, second]).points.map(({ index }) => index),
    [0, 1, 2, 3],
  );
  t.throws(() => mergeResults([first, other]), { message: /s2 and s1 are of different experiments/ });

  const elsewhere = structuredClone(second);
  elsewhere.results.environment.cpu = 'another';
  t.deepEqual(
    mergeResults([first, elsewhere]).points.map(({ machine }) => machine?.cpu),
    [undefined, 'another', undefined, 'another'],
  );
  // As when a sweep on Slurm is resumed.
  const merged = { path: 'merged', results: mergeResults([first, elsewhere]) };
  t.deepEqual(mergeResults([merged, first, elsewhere]), merged.results);
  elsewhere.results.points[0].throughput++;
  t.throws(() => mergeResults([second, elsewhere]), { message: /both have .* with different results/ });
});

test('a merged report names the machine that ran the points, not the one that planned them', async (t) => {
  const ran = await runExperiment(buildExperiment({ ...SWEEP, sweep: {}, figures: [] }));
  const planned = { ...ran, environment: { ...ran.environment, cpu: 'the login node' }, points: [] };
  const cwd = folderWith({ 'all/results.json': JSON.stringify(planned), 'ran.json': JSON.stringify(ran) });
  await batonnet(['report', '--force', '--out', 'all', 'all', 'ran.json'], { cwd });
  t.deepEqual(JSON.parse(savedIn(cwd, 'all')), JSON.parse(JSON.stringify(ran)));
});

test('what is not results is refused with the cause', (t) => {
  const cases = {
    '{': /is not JSON/,
    '[]': /does not hold/,
    '{"format": 2}': /Use a newer one/,
    '{"format": 1}': /damaged at name/,
  };
  for (const [text, message] of Object.entries(cases))
    t.throws(() => readResults(folderWith({ 'results.json': text })), { message });
});

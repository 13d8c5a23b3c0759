import test from 'ava';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { buildExperiment, RunError, runExperiment, writeReport } from 'batonnet';
import { RecordWriter } from '../../cluster/clients/record-writer.ts';
import { sum } from '../../common/numbers.ts';
import { RecordFiles } from '../../experiments/records.ts';
import { folderWith, start, until } from '../support/cli.ts';
import { checkedRows, rowsIn } from '../support/records.ts';

const BASE = {
  ...{ engine: 'simulate', records: true, backends: { count: 3, cache: '1MB' } },
  workload: { zipf: { files: 300 }, requests: 3000, warmup: 0 },
};
const withWorkload = (more) => ({ ...BASE, workload: { ...BASE.workload, ...more } });

/** Its points, with the whole paths of their records. */
async function pointsOf(topology, folder = folderWith()) {
  const { points } = await runExperiment(buildExperiment(topology), {
    recordsFolder: () => join(folder, 'records'),
  });
  return points.map((point) => ({ ...point, records: point.records && join(folder, point.records) }));
}

test('a row has exact digits, empty fields for what is unknown, and quotes where CSV needs them', (t) => {
  let text = '';
  const workload = { sizes: Float64Array.of(0, 5_000_000_007), requests: Uint32Array.of(1, 0, 0) };
  const writer = new RecordWriter({
    workload,
    seed: 42,
    onRows: ({ bytes }) => (text += Buffer.from(bytes)),
  });
  writer.add(0, 0, 8.75, 9.9999, { outcome: 'ok', node: 9, isHit: false });
  writer.setZero(10);
  writer.add(1, 1, 10.0504, 3e9 + 10.001, { outcome: 'no "x", no y' });
  writer.add(2, 0, 109.9996, 1010, { outcome: 'ok', node: 0, isHit: true });
  writer.flush();
  t.deepEqual(text.split('\n'), [
    '-1.250,0.000,1,1,5000000007,10,0,ok,0,42',
    '0.050,3000000000.001,2,0,0,,,"no ""x"", no y",1,42',
    '100.000,1000.000,1,0,0,1,1,ok,2,42',
    '',
  ]);
});

const PAGES = { protocol: 'http/1.1', pages: { objects: 4, perConnection: 2 } };
for (const [name, topology] of Object.entries({
  handoff: BASE,
  'relay over links': { ...BASE, mechanism: 'relay', clients: { link: { rate: '10Mbit', delay: '5ms' } } },
  rehandoff: { ...withWorkload(PAGES), persistent: 'rehandoff', clients: { link: { delay: '5ms' } } },
  forward: { ...withWorkload(PAGES), persistent: 'forward' },
  'cooperating caches': { ...BASE, architecture: 'caches', policy: 'icp' },
})) {
  test(`${name}: the rows add up to the point's hits, bytes and latencies`, async (t) => {
    const [point] = await pointsOf(topology);
    const rows = checkedRows(t, point);
    t.is(sum(rows.map(({ hit }) => hit)) / rows.length, point.hitRatio);
    t.is(sum(rows.map(({ bytes }) => bytes)), point.bodyBytes);
    // No request finds its file in memory before one has missed it.
    const missed = new Set(rows.filter(({ hit }) => hit === 0).map(({ target }) => target));
    t.true(rows.every(({ target }) => missed.has(target)));
  });
}

test('records change no result, and are the same bytes each time', async (t) => {
  const topology = withWorkload({ requests: 30_000, warmup: 500 });
  const [[off], [on], [again]] = await Promise.all(
    [{ ...topology, records: false }, topology, topology].map((one) => pointsOf(one)),
  );
  t.deepEqual({ ...on, records: undefined, topology: off.topology }, off);
  t.true(readFileSync(on.records).equals(readFileSync(again.records)));
  const rows = checkedRows(t, on);
  t.true(
    rows.every(({ request }, at) => request >= 500 && rows[at].endMs >= (rows[at - 1]?.endMs ?? -Infinity)),
  );
  t.true(rows[0].dueMs < 0, 'it was due before the warm-up had ended');
});

test('failed and unfinished requests have rows, on the clock of the faults', async (t) => {
  const [point] = await pointsOf({
    ...{ ...BASE, policy: 'rr', faults: [{ at: '2s', crash: 'backend2' }] },
    workload: { zipf: { files: 300 }, rate: '200/s', duration: '4s', drain: '10ms', warmup: 100 },
  });
  const rows = checkedRows(t, point);
  const { failed, unfinished } = point.latencyDistribution;
  t.true(failed > 0 && unfinished > 0);
  t.true(rows.every(({ dueMs }) => dueMs >= 0 && dueMs <= 4000));
  const lastFromCrashed = rows.findLast(({ node }) => node === 2).endMs;
  t.true(lastFromCrashed > 1900 && lastFromCrashed <= 2000);
  for (const { outcome, endMs, node, hit } of rows.filter(({ outcome }) => outcome !== 'ok')) {
    t.deepEqual([node, hit], [undefined, undefined]);
    t.true(outcome === 'unfinished' ? endMs === 4010 : endMs >= 2000);
  }
});

test("a point's seeds are in one file, in order, under one header", async (t) => {
  const folder = folderWith();
  const points = await pointsOf({ ...BASE, seed: 7, repeat: 3, sweep: { policy: ['rr', 'lard'] } }, folder);
  t.deepEqual(readdirSync(join(folder, 'records')), ['1.csv.gz', '2.csv.gz']);
  const rows = checkedRows(t, points[1]);
  t.deepEqual(
    rows.map(({ seed }) => seed),
    [7, 8, 9].flatMap((seed) => Array(3000).fill(seed)),
  );
  const [alone] = await pointsOf({ ...BASE, seed: 8, policy: 'lard' });
  t.deepEqual(rows.slice(3000, 6000), rowsIn(alone.records));
});

test('with no folder given, a point has the whole path of a temporary file', async (t) => {
  const [point] = (await runExperiment(buildExperiment(BASE))).points;
  t.true(isAbsolute(point.records));
  t.teardown(() => rmSync(dirname(point.records), { recursive: true }));
  checkedRows(t, point);
});

test('of several runs of one seed, only the last leaves rows', async (t) => {
  const folder = folderWith();
  const files = new RecordFiles(() => join(folder, 'records'));
  for (const dueMs of [1, 2]) void files.open(0, 0).write({ bytes: Buffer.from(`${dueMs}\n`), count: 1 });
  await files.finish(0, 0, { latencyDistribution: { answered: 1, failed: 0, unfinished: 0 } });
  t.deepEqual(rowsIn(join(folder, files.join(0, 1))), [{ dueMs: 2 }]);
  files.close();
});

test('a full disk stops the run, and leaves no file', async (t) => {
  const folder = folderWith();
  mkdirSync(join(folder, 'records'));
  symlinkSync('/dev/full', join(folder, 'records/.1-1.part'));
  await t.throwsAsync(pointsOf(withWorkload({ requests: 1e9 }), folder), {
    instanceOf: RunError,
    message: /records\/1\.csv\.gz: the disk is full/,
  });
  t.deepEqual(readdirSync(folder), []);
});

test('an interrupted run keeps the records of its finished points, and nothing else', async (t) => {
  const cwd = folderWith({ 'a.yaml': { ...BASE, sweep: { 'workload.requests': [100, 1e9] } } });
  const { child, done } = start(['run', 'a.yaml', '--out', 'out'], { cwd });
  const folder = join(cwd, 'out/records');
  await until(
    () => existsSync(folder) && readdirSync(folder).sort().join() === '.2-1.part,1.csv.gz',
    'the second point',
  );
  child.kill('SIGINT');
  t.is((await done).status, 130);
  t.deepEqual(readdirSync(folder), ['1.csv.gz']);
  t.is(JSON.parse(readFileSync(join(cwd, 'out/results.json'))).points[0].records, 'records/1.csv.gz');
});

test("the library's report has the records, which were in a temporary folder", async (t) => {
  const results = await runExperiment(buildExperiment({ ...withWorkload({ requests: 100 }), figures: [] }));
  t.teardown(() => rmSync(dirname(results.points[0].records), { recursive: true }));
  const folder = folderWith();
  t.deepEqual(await writeReport(results, folder), []);
  const [{ records }] = JSON.parse(readFileSync(join(folder, 'results.json'))).points;
  t.deepEqual([records, rowsIn(join(folder, records)).length], ['records/1.csv.gz', 100]);
});

import test from 'ava';
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { NumberList } from '../../common/typed-arrays.ts';
import { objectEntry } from '../../traces/formats/format.ts';
import { Numbering } from '../../traces/reading/numbering.ts';
import { Recording } from '../../traces/reading/recording.ts';
import { traceStats } from '../../traces/statistics/stats.ts';
import { Clock } from '../../traces/time/clock.ts';
import { targetAt } from '../../traces/workload.ts';
import { zipfWorkload } from '../../traces/generators/zipf.ts';
import { batonnet, folderWith, logLine } from '../support/cli.ts';
import { read, secondsOf, sizesOf } from '../support/logs.ts';

const compressed = (input) =>
  Object.fromEntries(['gzip', 'bzip2', 'xz', 'zstd'].map((name) => [name, execFileSync(name, { input })]));
const LINES = [
  logLine('/rare', 500),
  logLine('/hot', 100),
  logLine('/hot', 300),
  logLine('/hot?page=2', '-'),
  logLine('/hot', 0, 304),
  logLine('/form', 9, 200, 'POST'),
  'not a log line',
  '',
];

test('every line is replayed, filtered or malformed', async (t) => {
  const log = await read(LINES.join('\n') + '\n');
  t.like(traceStats(log), {
    format: 'common',
    lines: 8,
    requests: 4,
    targets: 3,
    dataSetBytes: 800,
    malformed: 1,
    firstMalformedLines: [7],
  });
  t.deepEqual(log.filtered, { 'status 304': 1, 'not a GET': 1, 'blank line': 1 });
  t.regex(log.warnings[0], /left out 1 malformed line \(line 7\)/);
  t.deepEqual(
    [[...log.workload.requests], [...log.workload.sizes]],
    [
      [1, 0, 0, 2],
      [300, 500, 0],
    ],
  );
});

test('compression, encodings and line ends do not change what is read', async (t) => {
  const { workload } = await read(LINES.join('\n'));
  const halves = [LINES.slice(0, 2), LINES.slice(2)].map((half) => compressed(`${half.join('\n')}\n`));
  const spellings = [
    ...Object.values(compressed(LINES.join('\n'))),
    // Joined with cat, and compressed twice.
    ...Object.keys(halves[0]).map((name) => gzipSync(Buffer.concat(halves.map((half) => half[name])))),
    Buffer.from(LINES.join('\n'), 'utf16le').swap16(),
    '\0'.repeat(5000) + LINES.join('\r\r\n'),
    LINES.join('\r\n'),
    LINES.join('\r'),
    Buffer.from(`\ufeff${LINES.join('\r\n')}`, 'utf16le'),
    `\ufeff${LINES.join('\n')}`,
  ];
  for (const content of spellings) t.deepEqual((await read(content)).workload, workload);
});

test('a Combined log is read whatever its last fields hold', async (t) => {
  const log = await read(`${logLine('/a b', 42)} "http://x/\\" 200 7" "Agent \\"quoted\\" 404 1" 1234\n`);
  t.is(log.format, 'combined');
  t.deepEqual([...log.workload.sizes], [42]);
});

test('a cut or lengthened compressed file is refused, and a missing program is named', async (t) => {
  for (const [name, bytes] of Object.entries(compressed(LINES.join('\n')))) {
    const message = new RegExp(`cut or damaged ${name} file`);
    await t.throwsAsync(read(bytes.subarray(0, -9)), { message });
    await t.throwsAsync(read(Buffer.concat([bytes, Buffer.from(LINES[0])])), { message });
  }
  const cwd = folderWith({ 'a.zst': compressed('').zstd });
  const { status, stderr } = await batonnet(['trace', 'stats', 'a.zst'], { cwd, env: { PATH: cwd } });
  t.deepEqual([status, /apt-get install zstd/.test(stderr)], [3, true]);
});

test('a line end may be split between two reads', async (t) => {
  const lines = [logLine(`/${'a'.repeat(65_535 - logLine('/', 5).length)}`, 5), logLine('/b', 6)];
  t.like(await read(lines.join('\r\n')), { lines: 2, malformed: 0 });
});

test('the limits on targets and requests name the line that passes them', (t) => {
  const recording = new Recording(new Clock(), { targets: 2, requests: 3 });
  const add = (url) => recording.add(objectEntry('ids', url, 1, ''), { place: 'a.log:9' });
  ['a', 'b', 'a'].forEach(add);
  t.throws(() => add('a'), { message: /^a.log:9 .*more requests than the limit of 3/ });
  t.throws(() => add('c'), { message: /more targets than the limit of 2/ });
});

test('a million similar texts get a million numbers, and keep them', (t) => {
  const [numbering, numbers] = [new Numbering(), new NumberList(Uint32Array)];
  for (let n = 0; n < 1e6; n++) numbers.push(numbering.numberOf(`/img/${n}.png`));
  t.true(numbers.take().every((number, n) => number === n));
  t.is(numbering.numberOf('/img/77.png'), 77);
});

test('a trace of version 1 opens, and one of a later version is refused', async (t) => {
  const header =
    '{"version":1,"targets":2,"requests":3,"times":{"tickUs":1000,"untimed":0,"lacksSeconds":false},"hasClients":true,"malformed":4,"defaultSized":0}';
  const file = (text) =>
    Buffer.concat([
      Buffer.from(`batonnet trace\n${text}\n`),
      Buffer.of(0xac, 2, 7, 0, 1, 0, 0, 0, 1, 0, 10, 3),
    ]);
  const log = await read(gzipSync(file(header)));
  t.deepEqual(
    [sizesOf(log), [...log.clients], secondsOf(log)],
    [
      [300, 7, 300],
      [0, 0, 1],
      [0, 0.005, 0.003],
    ],
  );
  t.regex(log.warnings[0], /from a log with 4 malformed lines/);
  await t.throwsAsync(read(file(header.replace('1', '3'))), { message: /version 3, from a newer Batonnet/ });
  await t.throwsAsync(read(file(header).subarray(0, -1)), { message: /damaged trace/ });
});

test('coverage counts the most popular targets first', async (t) => {
  const lines = [
    ...Array(97).fill(logLine('/hot', 10)),
    logLine('/warm', 200),
    logLine('/warm', 200),
    logLine('/cold', 3000),
  ];
  t.deepEqual(traceStats(await read(lines.join('\n'))).coverageBytes, { 97: 10, 98: 210, 99: 210 });
});

test('a Zipf workload has its popularity, and depends only on its seed', (t) => {
  const draw = (seed) => {
    const workload = zipfWorkload({ files: 3, alpha: 1, sizeBytes: 1 }, seed);
    return Array.from({ length: 110_000 }, (_, index) => targetAt(workload, index));
  };
  const thousands = [0, 1, 2].map((target) =>
    Math.round(draw(1).filter((drawn) => drawn === target).length / 1000),
  );
  t.deepEqual(thousands, [60, 30, 20]);
  t.is(draw(1).join(), draw(1).join());
  t.not(draw(1).join(), draw(2).join());
});

import test from 'ava';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readLog, traceStats } from '../../traces/log.ts';
import { targetAt } from '../../traces/workload.ts';
import { zipfWorkload } from '../../traces/zipf.ts';
import { folderWith, logLine, TEST_DATA } from '../support/cli.ts';

const read = (content) => readLog(join(folderWith({ 'a.log': content }), 'a.log'));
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
  const spellings = [
    gzipSync(LINES.join('\n')),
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

test('a log that cannot be replayed is refused with the cause', async (t) => {
  const cases = [
    ['', /is empty/],
    ['a,b,c\n1,2,3\n', /a.log:1 .*not in the combined or common log format/],
    [logLine('/a', 1, 404), /no GET with status 200.*status 404: 1/],
    [gzipSync(LINES.join('\n')).subarray(0, 60), /cut or damaged gzip/],
  ];
  for (const [content, message] of cases) await t.throwsAsync(read(content), { message });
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

(TEST_DATA ? test : test.skip)('the NASA log has its known counts', async (t) => {
  const stats = traceStats(await readLog(join(TEST_DATA, 'nasa-1995-08-01.log.gz')));
  t.like(stats, { lines: 30_969, requests: 27_876, targets: 1735, dataSetBytes: 109_359_310 });
});

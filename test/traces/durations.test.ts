import test from 'ava';
import { gzipSync } from 'node:zlib';
import { compactOf } from '../../traces/compact.ts';
import { NO_DURATIONS, NONE_CONVERTED, serviceTimesFrom } from '../../traces/durations/durations.ts';
import { traceStats } from '../../traces/statistics/stats.ts';
import { batonnet, folderWith } from '../support/cli.ts';
import { common, read, sizesOf } from '../support/logs.ts';

const timed = (content, options?) => read(content, options, { durations: true });
/** Each request's milliseconds, or what is wrong. */
async function msOf(content, options?) {
  const { durations } = await timed(content, options);
  return typeof durations === 'string' ? durations : [...durations.ms];
}

const APACHE = '%h %l %u %t "%r" %>s %b';
const NGINX = '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent';
const ending = (...ends) => ends.map((end) => `${common()} ${end}`);
const squid = (ms) =>
  `1772445600.123 ${ms} 192.0.2.1 TCP_MISS/200 7 GET http://a.example/a - DIRECT/192.0.2.9 text/html`;
const table = (name, ...cells) => [`url;size;${name}`, ...cells.map((cell) => `/a;7;${cell}`)];
const took = (durationUnit?) => ({ columns: { duration: 'took' }, durationUnit });

test("Apache's and nginx's format strings give the field and its unit", async (t) => {
  for (const [format, end, ms] of [
    [`${APACHE} %D`, '1234', 1.234],
    [`${APACHE} %>D`, '1234', 1.234],
    [`${APACHE} %{us}T`, '1234', 1.234],
    [`${APACHE} %{ms}T`, '1234', 1234],
    [`${APACHE} %{s}T`, '3', 3000],
    [`${APACHE} %T`, '3', 3000],
    [`${APACHE} %T/%D`, '3/3000500', 3000.5],
    [`${NGINX} $request_time`, '1.234', 1234],
    [`${NGINX} urt="$upstream_response_time" rt=$request_time`, 'urt="0.010" rt=0.029', 29],
    [`${NGINX} $upstream_response_time $pipe`, '0.010, -, 0.005 .', 15],
    [`${NGINX} "$upstream_response_time"`, '"0.010 : 0.002"', 12],
  ])
    t.deepEqual(await msOf(ending(end), { format }), [ms], format);
});

test('with a format string, the user may choose another field or another unit', async (t) => {
  const format = `${NGINX} $request_time $upstream_response_time`;
  const columns = { duration: 'upstream_response_time' };
  t.deepEqual(await msOf(ending('0.5 0.25'), { format, columns }), [250]);
  t.deepEqual(await msOf(ending('40'), { format: `${APACHE} %D`, durationUnit: 'milliseconds' }), [40]);
});

test("Squid, HAProxy and AWS have fixed units, and give the server's time", async (t) => {
  const haproxy = (timers) =>
    `192.0.2.1:333 [02/Mar/2026:10:00:00.655] in web/s1 ${timers} 200 7 - - ---- 1/1/1/1/0 0/0 "GET /a HTTP/1.1"`;
  const aws = (timers) =>
    `2026-03-02T10:00:00.186641Z lb 192.0.2.1:2817 10.0.0.1:80 ${timers} 200 200 34 7 "GET http://a.example:80/ HTTP/1.1" "curl" - -`;
  const lines = [
    squid('   502'),
    haproxy('10/1/30/69/115'),
    haproxy('10/1/-1/-1/115'),
    `https ${aws('0.001 0.048 0.002')}`,
    aws('0.000073 0.001048 0.000057'),
    aws('-1 -1 -1'),
  ];
  const log = await timed(lines, { durationUnit: 'nanoseconds' });
  t.deepEqual([...log.durations.ms], [502, 69, NaN, 48, 1.048, NaN]);
  t.deepEqual(log.durations.fields, [
    'Tr in milliseconds',
    'elapsed in milliseconds',
    'target_processing_time in seconds',
  ]);
  t.regex(log.warnings.at(-1), /duration unit has no effect/);
});

test("time-taken is in IIS's milliseconds or CloudFront's seconds, and no other server's is guessed", async (t) => {
  const w3c = (field = 's-port') => [
    `#Fields: cs-method cs-uri-stem sc-status sc-bytes ${field} time-taken`,
    'GET /a 200 7 0 2',
  ];
  t.deepEqual(await msOf(['#Software: Microsoft Internet Information Services 10.0', ...w3c()]), [2]);
  t.deepEqual(await msOf(w3c('sc-win32-status')), [2]);
  t.deepEqual(await msOf(w3c(), { format: 'iis' }), [2]);
  t.deepEqual(await msOf(w3c('x-edge-location')), [2000]);
  t.regex(await msOf(w3c()), /unit of "time-taken" is not known.*--duration-unit/);
  t.deepEqual(await msOf(w3c(), { durationUnit: 'seconds' }), [2000]);
});

test('a table needs the column and its unit, and a bare number a format string', async (t) => {
  t.is(await msOf(ending('1234')), NO_DURATIONS);
  t.regex(
    await msOf(table('Latency', 5), { durationUnit: 'seconds' }),
    /"Latency" may hold them.*duration=Latency/,
  );
  t.regex(await msOf(table('took', 5), took()), /unit of "took" is not known/);
  t.regex(await msOf(table('took', 'fast'), took('seconds')), /a.log:2, which has "fast"/);
  for (const [unit, ms] of Object.entries({
    seconds: 5e6,
    milliseconds: 5000,
    microseconds: 5,
    nanoseconds: 0.005,
  }))
    t.deepEqual(await msOf(table('took', 5000), took(unit)), [ms]);
  t.deepEqual(await msOf(table('Took (ms)', 5), took()), [5]);
  t.deepEqual(await msOf(table('took', '1.5s', '12 ms', '250µs'), took()), [1500, 12, 0.25]);
  const joined = [...table('took', 1), 'took;url;size', '2;/a;7'];
  t.deepEqual(await msOf(joined, took('milliseconds')), [1, 2]);
});

test("a spreadsheet's numbers are read, unless their mark could mean two things", async (t) => {
  const ms = (...cells) => msOf(table('took', ...cells), took('milliseconds'));
  t.deepEqual(await ms('0,5', '1,234', '1.234,5', '1 234', '1,5E+02'), [0.5, 1.234, 1234.5, 1234, 150]);
  t.deepEqual(await ms('.5', '1.234', '1,234.5'), [0.5, 1.234, 1234.5]);
  t.regex(await ms('850', '1,234'), /"1,234" at .*a.log:3 could be a decimal one/);
  t.regex(await ms('850', '1.234'), /"1.234" at .*a.log:3 could be a decimal one/);
});

test('a JSON line that lacks the duration is still a request', async (t) => {
  const line = (more) => JSON.stringify({ fields: { uri: '/a', status: 200, size: 7, ...more } });
  const lines = [
    line({ took: 0.000929675 }),
    line({}),
    '{"path":"/etc/x"}',
    line({ took: null }),
    line({ took: '2' }),
  ];
  for (const duration of ['took', 'fields.took'])
    t.deepEqual(await msOf(lines, { columns: { duration }, durationUnit: 'seconds' }), [
      0.93,
      NaN,
      NaN,
      2000,
    ]);
  t.regex(await msOf(lines, { columns: { duration: 'tok' } }), /no request has the column "tok"/);
});

test('a missing duration is counted, and takes the median', async (t) => {
  const log = await timed(
    [...table('took', '-', 1, '', 90, -1, 2, 0, 3, 1772445600000), '/a;7'],
    took('milliseconds'),
  );
  t.like(traceStats(log), { malformed: 0, durations: { meanMs: 19.2, medianMs: 2, p99Ms: 90, missing: 5 } });
  const { durationsMs, warnings } = serviceTimesFrom(log.durations, 'a.log');
  t.deepEqual([...durationsMs], [2, 1, 2, 90, 2, 2, 0, 3, 2, 2]);
  t.is(warnings.length, 1);
  t.regex(warnings[0], /no duration for 5 of its 10 requests \(first at .*a.log:2\).*median, 2 ms/);
});

test('durations that are mostly 0 are warned of', async (t) => {
  const { durations } = await timed(ending(0, 0, 0, 1), { format: `${APACHE} %T` });
  t.regex(serviceTimesFrom(durations, 'a.log').warnings[0], /^75% of the durations of a.log are 0/);
});

test('a converted trace keeps durations, and is of version 2 only then', async (t) => {
  const converted = async (...given) => Buffer.concat([...compactOf(await timed(...given))]);
  const file = await converted(ending(1234, '-', 0, 86_400_000_001), { format: `${APACHE} %D` });
  t.regex(file.toString('latin1'), /^batonnet trace\n\{"version":2,/);
  t.deepEqual(await msOf(gzipSync(file)), [1.234, NaN, 0, 86_400_000.001]);
  t.deepEqual(await msOf(await converted([squid(7), squid(1000)])), [7, 1000]);
  const plain = await read(file);
  t.deepEqual([sizesOf(plain), plain.durations], [[7, 7, 7, 7], undefined]);
  for (const damaged of [file.subarray(0, -1), Buffer.concat([file, Buffer.of(1)])])
    for (const open of [read, timed]) await t.throwsAsync(open(damaged), { message: /damaged trace/ });

  const old = await converted(ending(1234));
  t.deepEqual(old, Buffer.concat([...compactOf(await read(ending(1234)))]));
  t.regex(old.toString('latin1'), /^batonnet trace\n\{"version":1,(?!.*durations)/);
  t.is(await msOf(old), NONE_CONVERTED);
});

test('trace stats shows durations, and trace convert warns if it leaves them out', async (t) => {
  const cwd = folderWith({
    'a.csv': table('elapsed', ...Array.from({ length: 200 }, (_, n) => n + 1)).join('\n'),
  });
  const [stats, convert] = await Promise.all([
    batonnet(['trace', 'stats', 'a.csv', '--columns', 'duration=3', '--duration-unit', 'milliseconds'], {
      cwd,
    }),
    batonnet(['trace', 'convert', 'a.csv', '--out', 'a.trace'], { cwd }),
  ]);
  t.regex(
    stats.stdout,
    /Durations +mean 10[01](\.5)? ms, median 100 ms, p99 198 ms\n +read from +elapsed in milliseconds/,
  );
  t.regex(convert.stderr, /will have no durations: "elapsed" may hold them/);
});

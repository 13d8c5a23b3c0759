import test from 'ava';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readLog } from '../../traces/log.ts';
import { traceStats } from '../../traces/statistics/stats.ts';
import { TEST_DATA } from '../support/cli.ts';
import { lacksTestData, unless } from '../support/lacks.ts';
import { common, read, secondsOf, sizesOf } from '../support/logs.ts';

const haproxy = (request, size = '7') =>
  `192.0.2.1:9 [02/Mar/2026:10:00:00.100] web pool/s1 0/0/1/2/3 200 ${size} - - ---- 1/1/0/0/0 0/0 "${request}"`;

test('the client is found among whatever stands before the time', async (t) => {
  for (const [client, starts] of Object.entries({
    '192.0.2.1': [
      '% - -',
      '% - Mary Ann',
      '% id me',
      '%',
      '%:5000 - -',
      '%, 10.0.0.1 - -',
      '10.0.0.9 % - -',
      '%\t-\t-\t',
    ],
    'fe80::1%eth0': ['% - -', '[%]:80 - ""', 'web-1  | % - -', '<13>1 - web1 httpd 7 - - % - -'],
    'unix:': ['% - -', '\x1b[36mweb_1 |\x1b[0m % - -'],
  })) {
    const lines = [`${client} - -`, ...starts.map((start) => start.replace('%', client))].map((who) =>
      common({ who }),
    );
    t.like(
      traceStats(await read(lines)),
      { requests: lines.length, clients: 1, targets: 1, sites: 0 },
      client,
    );
  }
});

test('a request line may have what old and hostile clients send', async (t) => {
  const log = await read([
    common({ request: 'GET /a b.html HTTP/1.0', size: 1 }),
    common({ request: 'GET  /a b.html', size: 1 }),
    common({ url: '/say"hi"', size: 2 }),
    `${common({ url: '/x\\" 200 9 ', size: 3 })} "-" "-"`,
    common({ request: 'GET /ends\\', size: 4 }),
    common({ url: '/big', size: 5_000_000_000 }),
    ...['-', '', '\\x16\\x03\\x01', 'GET'].map((request) => common({ request, reply: '400 -' })),
  ]);
  t.deepEqual([sizesOf(log), log.filtered, log.malformed], [[1, 1, 2, 3, 4, 5e9], { 'no request': 4 }, 0]);
});

test('the same path on two sites is two targets, but not on two ports of one', async (t) => {
  const on = (site, size) => common({ who: `${site} 192.0.2.1 - -`, size });
  t.deepEqual(
    sizesOf(await read([on('a.example:80', 1), on('A.example:443', 1), on('b.example', 2)])),
    [1, 1, 2],
  );
  const byClient = Array.from({ length: 30 }, (_, n) => common({ who: `host${n}.example 192.0.2.${n} - -` }));
  t.regex((await read(byClient)).warnings[0], /30 sites and 30 clients/);
});

test('messages between the lines are filtered, and damaged requests are not taken for them', async (t) => {
  const log = await read([
    '==> access.log <==',
    '/docker-entrypoint.sh: Configuration complete; ready for start up',
    '2026/03/02 10:00:00 [error] 8#8: *1 open() failed, request: "GET /x HTTP/1.1"',
    '[Mon Mar 02 10:00:00.1 2026] [core:notice] [pid 1] AH00094: Command line',
    'Mar  2 10:00:00 lb cron[3]: job done',
    '192.0.2.1:9 [02/Mar/2026:10:00:00.100] web/1: SSL handshake failure',
    '{"logger":"http.handlers.reverse_proxy","request":{"method":"GET","uri":"/a"},"status":200}',
    ...Array(5).fill(common()),
    'Mar  2 10:00:00 lb nginx: 192.0.2.1 - - [02/Mar/2026:10:0',
    common().slice(0, 50) + common(),
    `Mar  2 10:00:00 lb nginx: message repeated 9 times: [ ${common()} "-" "-"]`,
    common({ size: '18446744073709551615' }),
  ]);
  t.like(log, { filtered: { 'other message': 7 }, firstMalformedLines: [13, 14, 15, 16] });
  t.is(log.workload.requests.length, 5);
});

test('a last line that is cut in its size is malformed, if the format shows that', async (t) => {
  for (const [whole, cut] of [
    [`${common({ size: 5120 })} "-" "-"`, common({ url: '/b', size: 51 })],
    ['url,size,status,method\n/a,5120,200,GET', '/b,51'],
    ['{"uri":"/a","status":200,"method":"GET","size":5120}', '{"uri":"/b","size":51'],
    [haproxy('GET /a HTTP/1.1', 5120), haproxy('GET /b').slice(0, -1)],
  ])
    t.deepEqual(
      await read(`${whole}\n${cut}`).then((log) => [sizesOf(log), log.malformed]),
      [[5120], 1],
      cut,
    );
});

test("HAProxy's whole URLs for HTTP/2 are the same targets, and its early sizes are none", async (t) => {
  const log = await read([haproxy('GET /a HTTP/1.1'), haproxy('GET https://a.example/a HTTP/2.0')]);
  t.is(log.workload.sizes.length, 1);
  await t.throwsAsync(read([haproxy('GET /a HTTP/1.1', '+243')]), { message: /option logasap/ });
});

test('JSON may have the escapes of nginx, and keys of its own', async (t) => {
  t.deepEqual(
    sizesOf(await read([String.raw`{"request":"GET /\x22 HTTP/1.1","status":200,"bytes_sent":3}`])),
    [3],
  );
  const own = ['{"r":{"where":"/a"},"n":4}'];
  await t.throwsAsync(read(own), { message: /Its keys are r.where and n\. .*--columns/ });
  t.deepEqual(sizesOf(await read(own, { columns: { url: 'r.where', size: 'n' } })), [4]);
});

test('a table may be as a spreadsheet saves it', async (t) => {
  const log = await read([
    'sep=;',
    'Requests by URL and size;;',
    ';;',
    ' url ;SIZE (bytes);Status;Method;',
    ...['5.120', '5,120', '5 120', '5\u00a0120', "5'120", '5120,0', '5.120,00', '5.12E+03'].map(
      (size, n) => `/${n};${size};200 OK;get;`,
    ),
    '"/a;""b""";1;200;GET',
    'Status;Method;SIZE (bytes);url',
    '200;GET;2;/joined',
  ]);
  t.deepEqual([sizesOf(log), log.malformed, log.filtered.title], [[...Array(8).fill(5120), 1, 2], 0, 2]);
});

test('a method that is no word is malformed, and a status may have an exponent', async (t) => {
  const log = await read([
    'url,size,status,method',
    '/a,1,2.00E+02,GET',
    '/b,2,200,GET.',
    '/c,3,4.04E+02,GET',
    '/d,4,200,M-SEARCH',
  ]);
  t.deepEqual([sizesOf(log), log.firstMalformedLines], [[1], [3]]);
  t.like(log.filtered, { 'status 404': 1, 'not a GET': 1 });
});

test('a stray quote or separator costs one row, and no size is guessed', async (t) => {
  const log = await read(['key,size', 'a,1', '"b,2', 'c,3', 'd,e,4', 'f,5 KB', 'g,6.5', 'h,7', 'i,8', 'j,9']);
  t.deepEqual(
    [sizesOf(log), log.firstMalformedLines],
    [
      [1, 3, 7, 8, 9],
      [3, 5, 6, 7],
    ],
  );
});

test('columns can be named or numbered, and what a table lacks is told', async (t) => {
  const named = await read(Buffer.from('Pfad;Größe;Size\n/a;3;99\n', 'latin1'), {
    columns: { url: 'pfad', size: 'Größe' },
  });
  t.deepEqual([sizesOf(named), named.columns], [[3], { url: 'Pfad', size: 'Größe' }]);
  t.regex(named.warnings[0], /gives no method or status.*--columns method=none,status=none/);
  const columns = { url: 3, size: 1, method: 'none', status: 'none' };
  for (const lines of [['3,x,/a'], ['n,m,o', '3,x,/a'], ['3 x /a']])
    t.deepEqual(await read(lines, { columns }).then((log) => [sizesOf(log), log.warnings]), [[3], []]);
});

test('what could be misread is read by its context, or warned of', async (t) => {
  const twoNumbers = [common({ reply: '200 122 1205' })];
  t.regex((await read(twoNumbers)).warnings.join(), /more than one number after the status/);
  t.deepEqual((await read(twoNumbers, { format: 'common' })).warnings, []);
  t.deepEqual(secondsOf(await read(['Time (ms),key,size', '0,a,1', '1000,b,2'])), [0, 1]);
  t.deepEqual(sizesOf(await read(['key,size', 'a,100.000', 'b,5.120'])), [100, 5120]);
  const durations = Array.from({ length: 30 }, (_, at) => `a,1,${(at * 37) % 100}`);
  t.regex((await read(['key,size,time', ...durations])).warnings.join(), /really durations/);
  t.deepEqual(
    sizesOf(
      await read(['{"u":"/a","s":200,"b":9}'], { format: '{"u":"${uri}","s":$status,"b":$bytes_sent}' }),
    ),
    [9],
  );
  await t.throwsAsync(read(twoNumbers, { format: 'log-format "%ci %ST"' }), { message: /HAProxy's/ });
});

test('a log with no sizes is refused until it is given a default', async (t) => {
  for (const lines of [
    [common({ size: '-' })],
    ['17', '4'],
    ['#Fields: cs-method cs-uri-stem sc-status', 'GET /a 200'],
  ]) {
    await t.throwsAsync(read(lines), { message: /gives no reply sizes.*--default-size 8KB/ });
    t.is(sizesOf(await read(lines, { defaultSizeBytes: 9 }))[0], 9);
  }
});

test('a file that cannot be read is refused with its likely cause', async (t) => {
  const cases = [
    ['', /is empty/],
    [['a,b,c', '1,2,3'], /a.log:1 .*\n.*\nIf it is a table/],
    [['id,Adresse,size,note', '1,a,5,x'], /If it is a table/],
    [['url,size,size', '/a,1,2'], /two columns named "size"/],
    [['url,status,size (KB)', '/a,200,1'], /has its sizes in "size \(KB\)"/],
    [['url,size (KB)', '/a,1'], /has them in bytes/, { columns: { size: 2 } }],
    [['2026-03-02 10:00:00 GET /a 200 5'], /lost its #Fields line/],
    [['{"uri":"/a" "size":1,"method":"GET"}'], /If it is JSON, it is damaged/],
    [['2026/03/02 10:00:00 [error] 8#8: oh'], /may be an error log/],
    [['GET /a took 5 ms'], /format string with --format/],
    [[common()], /Check the format that you gave/, { format: 'squid' }],
    [[common({ reply: '404 1' })], /no GET with status 200.*status 404: 1/],
    ['PK\x03\x04', /zip archive or a spreadsheet/],
    ['<!DOCTYPE html>', /Did its download fail/],
    [Buffer.alloc(2 ** 21), /a.log:1 .*limit of 1 MB.*copytruncate/],
  ];
  for (const [content, message, options] of cases) await t.throwsAsync(read(content, options), { message });
});

test('many malformed lines are an error, unless the user allows them', async (t) => {
  const lines = [...Array(80).fill(common()), ...Array(20).fill('not a log line')];
  await t.throwsAsync(read(lines), { message: /a.log:81 .*20 of 100 lines[^]*--max-malformed/ });
  t.regex(
    (await read(lines, { mostMalformed: 0.2 })).warnings[0],
    /20 malformed lines \(line 81, 82, 83, 84, 85, …\)/,
  );
});

unless(lacksTestData(), test)('the reference logs have their known counts', async (t) => {
  const stats = async (...path) => traceStats(await readLog(join(TEST_DATA, ...path)));
  t.like(await stats('nasa-1995-08-01.log.gz'), {
    lines: 30_969,
    requests: 27_876,
    targets: 1735,
    dataSetBytes: 109_359_310,
  });
  for (const name of readdirSync(join(TEST_DATA, 'logs')))
    t.like(
      await stats('logs', name),
      { requests: 5, targets: 3, dataSetBytes: 26_500, malformed: 0, spanSeconds: 6 },
      name,
    );
});

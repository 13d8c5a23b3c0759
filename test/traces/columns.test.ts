import test from 'ava';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readLog } from '../../traces/log.ts';
import { traceStats } from '../../traces/statistics/stats.ts';
import { TEST_DATA } from '../support/cli.ts';
import { lacksTestData, unless } from '../support/lacks.ts';
import { read, secondsOf, sizesOf } from '../support/logs.ts';

const OK = { method: 'GET', status: 200 };
const jsonLines = (...objects) => objects.map((object) => JSON.stringify({ ...OK, ...object }));
/** A table of successful GETs. */
const csv = (header, ...rows) => [`${header},method,status`, ...rows.map((row) => `${row},GET,200`)];
/** The sizes of the requests, and the warnings. */
const outcome = async (lines, options?) =>
  read(lines, options).then((log) => [sizesOf(log), ...log.warnings]);
const warningOf = async (lines, options?) => (await read(lines, options)).warnings.join('\n');

test("a log file's own path is not the URL, even if there are two of them", async (t) => {
  const from = (file, request, bytes) => ({ path: file, request, bytes });
  for (const [one, other] of [
    ['/srv/web/current', '/srv/web/current'],
    ['/var/log/a.log', '/srv/b/access_log'],
  ])
    t.deepEqual(await outcome(jsonLines(from(one, '/a', 1), from(other, '/b', 2), from(one, '/c', 3))), [
      [1, 2, 3],
    ]);
});

test('a URL that never varies is warned of, until the user names its column', async (t) => {
  const lines = csv('url,size', '/api,10', '/api,2000', '/api,30');
  t.regex(await warningOf(lines), /URL read from "url", which never varies/);
  t.is(await warningOf(lines, { columns: { url: 'url' } }), '');
  t.is(await warningOf(csv('url,size', '/a,10', '/a,10', '/a,10')), '');
});

test("a route's pattern or a request's id does not hide the URL", async (t) => {
  t.regex(
    await warningOf(csv('path,target,size', '/u/:id,/u/1,1', '/u/:id,/u/2,2', '/,/,3')),
    /"target" .* may be the URL/,
  );
  t.deepEqual(await outcome(csv('request,key,endpoint,size', 'f1,x,/a,1', 'f2,y,/b,2', 'f3,z,/a,3')), [
    [3, 2, 3],
  ]);
});

test('the query is read from its own column, from a fuller URL, or from its parts', async (t) => {
  for (const lines of [
    csv('path,qs,size', '/v,n=1,1', '/v,n=2,2', '/v,,3'),
    csv('uri,full_url,size', '/v,/v?n=1,1', '/v,/v?n=2,2', '/v,/v,3'),
    csv('request,args,size', 'GET /v HTTP/1.1,n=1,1', 'GET /v HTTP/1.1,n=2,2', 'GET /v HTTP/1.1,-,3'),
    jsonLines(...[{ n: 1 }, { n: 2 }, {}].map((query, at) => ({ path: '/v', query, size: at + 1 }))),
  ])
    t.deepEqual(await outcome(lines), [[1, 2, 3]], lines[0]);
  const unknown = csv('path,extra,size', '/v,n=1,1', '/w,n=2,2');
  t.regex(
    await warningOf(unknown),
    /"extra" \(n=1, n=2\), which may be the URL's query.*query=extra or query=none/,
  );
  for (const query of ['extra', 'none']) t.is(await warningOf(unknown, { columns: { query } }), '');
});

test("an object's size is better than a range's, where the row has one", async (t) => {
  t.deepEqual(await outcome(['key,bytes_sent,object_size', 'a,100,9000', 'b,70,-1', 'c,5,5']), [
    [9000, 70, 5],
  ]);
  t.regex(
    await warningOf(['key,bytes_sent,whole', 'a,100,9000', 'b,5,5']),
    /"whole" .* size of the whole object/,
  );
  // Neither the headers nor the request are the object.
  const others = csv('url,body_bytes_sent,bytes_sent,request_length', '/a,100,340,9000', '/b,5,245,5');
  t.deepEqual(await outcome(others), [[100, 5]]);
});

test("only a cache's reads are replayed, as often as each row says", async (t) => {
  const log = await read([
    'op_time,key,op,op_count,size',
    '0,a,GET,2,1',
    '1,b,SET,9,2',
    '1,c,GET_LEASE,1,3',
    '2,a,DELETE,1,0',
  ]);
  t.deepEqual(
    [sizesOf(log), secondsOf(log), log.filtered['not a GET'], log.warnings],
    [[1, 1, 3], [0, 0, 1], 2, []],
  );
  t.deepEqual(await outcome(['key,size,kind', 'a,1,get', 'b,2,set', 'c,3,gets']), [[1, 3]]);
  t.deepEqual(await outcome(['key,op_count,size', 'a,2,1'], { columns: { repeats: 'none' } }), [[1]]);
  t.regex(
    await warningOf(['key,size,opcode', 'a,1,1', 'b,2,2']),
    /"opcode" \(1, 2\), which may be the method/,
  );
  t.regex(
    await warningOf(['key,size,hits', 'a,1,40', 'b,2,2']),
    /"hits" .* how many requests a row stands for/,
  );
});

test("Wikimedia's ids are read whole, and so are long ones in JSON", async (t) => {
  const ids = ['-9007199254740993123', '-9007199254740993124'];
  const header = 'relative_unix\thashed_host_path_query\tresponse_size\ttime_firstbyte';
  const log = await read([header, ...ids.map((id, at) => `${5 * at}\t${id}\t${at + 1}\t1.9E-4`)]);
  t.deepEqual([sizesOf(log), secondsOf(log), log.warnings], [[1, 2], [0, 5], []]);
  t.deepEqual(await outcome(ids.map((id, at) => `{"key":${id},"size":${at + 1},"t":0.12345678901234567}`)), [
    [1, 2],
  ]);
});

test('a host is the site, the client or the machine, by what it holds', async (t) => {
  const on = (hosts, more = {}) =>
    jsonLines(...hosts.map((host, at) => ({ host, url: '/a', size: at + 1, ...more })));
  const sites = await read(on(['www.a.example', 'b.example']));
  t.deepEqual([sizesOf(sites), sites.clients, sites.warnings], [[1, 2], undefined, []]);
  const clients = await read(on(['192.0.2.1', 'dsl-7.isp.example']));
  t.deepEqual([sizesOf(clients), [...clients.clients], clients.warnings], [[2, 2], [0, 1], []]);
  for (const machines of [
    ['web1', 'web2'],
    ['10.0.0.1', '10.0.0.2'],
  ]) {
    t.deepEqual(await outcome(on(machines, { ip: '192.0.2.1', size: 5 })), [[5, 5]]);
    t.is((await read(on(machines, { ip: '192.0.2.1', size: 5 }))).workload.sizes.length, 1);
    t.deepEqual(await outcome(on(machines, { ip: '192.0.2.1', vhost: 'a.example' })), [[2, 2]]);
    // With another size on each, they may be sites after all.
    t.regex(await warningOf(on(machines, { ip: '192.0.2.1' })), /"host" .* may be the site/);
  }
});

test('a client that looks like a site is warned of, and a site is found under any name', async (t) => {
  t.regex(
    await warningOf(csv('client,url,size', 'www.a.example,/a,1', 'www.b.example,/a,2')),
    /look like sites.*site=client/,
  );
  const [sizes, warning] = await outcome(csv('tenant,url,size', 'www.a.example,/a,1', 'b.example,/a,2'));
  t.deepEqual(sizes, [1, 2]);
  t.regex(warning, /"tenant" .* taken for the site by its looks alone/);
  t.deepEqual(await outcome(csv('path,url,size', '/a,https://a.example/a,1', '/a,http://b.example/a,2')), [
    [1, 2],
  ]);
});

test('a column that differs only after the first rows is still warned of', async (t) => {
  const rows = Array.from({ length: 1500 }, (_, at) => `/${at % 7},5`);
  const late = (name, usual, last) =>
    csv(`url,size,${name}`, ...rows.map((row) => `${row},${usual}`), `/0,9,${last}`);
  t.regex(await warningOf(late('host,ip', 'shop1,::1', 'shop2,::1')), /may be the site/);
  t.regex(await warningOf(late('params', '', 'n=1')), /may be the URL's query/);
  t.is(await warningOf(late('params', '', '')), '');
});

test('keys are found at any depth, and what is of the request or of another server is left', async (t) => {
  const entry = (path, bytes) => ({
    upstream: { status: 502, uri: '/other', bytes: 7 },
    http: {
      request: { method: 'GET', body: { bytes: 999 } },
      response: { status_code: 200, body: { bytes } },
    },
    url: { path },
    log: { file: { path: '/srv/x' } },
  });
  const deep = (inner) => JSON.stringify({ a: { b: { c: { _source: { e: inner } } } } });
  t.deepEqual(await outcome([deep(entry('/a', 1)), deep(entry('/b', 2))]), [[1, 2]]);
});

test("a program's own messages between the requests are none", async (t) => {
  const messages = [
    { id: 7, status: 200, msg: 'job done', level: 'info' },
    { msg: 'read', path: '/etc/app.conf' },
  ];
  const log = await read([
    ...messages.map((one) => JSON.stringify(one)),
    ...jsonLines({ url: '/a', size: 1 }),
  ]);
  t.deepEqual([sizesOf(log), log.filtered, log.warnings], [[1], { 'other message': 2 }, []]);
});

test('two sizes that disagree are warned of, whatever the uploads and errors have', async (t) => {
  const lines = [
    'method,url,status,bytes,sentBytes',
    'GET,/a,200,50000,120',
    'POST,/b,200,90,8000',
    'GET,/c,404,9,120',
  ];
  t.regex(await warningOf(lines), /"bytes" .* may be the size/);
});

test('a pattern in place of the URL is warned of', async (t) => {
  t.regex(await warningOf(csv('resourcePath,size', '/items/{id},1', '/,2')), /holds patterns of URLs/);
});

test('a key may come late, and one that the user names may be left out where it is empty', async (t) => {
  const early = Array(1200).fill({ url: '/early', size: 9 });
  const late = ['www.a.example', 'b.example'].map((host, at) => ({ host, url: '/a', size: at + 1 }));
  t.deepEqual(sizesOf(await read(jsonLines(...early, ...late))).slice(-2), [1, 2]);
  const some = jsonLines({ url: '/a', size: 1 }, { url: '/a', size: 2, extra: 'x' });
  t.deepEqual(await outcome(some, { columns: { query: 'extra' } }), [[1, 2]]);
});

test('a table may have the raw line in a cell, and times under any name, but labelled fields are no header', async (t) => {
  const row = (second) =>
    `/a,5,2026-03-02 10:00:0${second},"::1 - - [02/Mar/2026:10:00:00 +0000] ""GET /a HTTP/1.1"" 200 5"`;
  t.deepEqual(secondsOf(await read(csv('uri,bytes,Zeit,_raw', row(0), row(4)))), [0, 4]);
  await t.throwsAsync(read(Array(2).fill('uri:/a\tstatus:200\tsize:5\tmethod:GET')), {
    message: /in no format that is known/,
  });
});

test('a name does not make a column of words the status, or one of durations the time', async (t) => {
  const lines = [0.9, 0.1, 0.5].map((time, at) =>
    JSON.stringify({
      status: 'info',
      time,
      logged_at: `2026-03-02T10:00:0${2 * at}Z`,
      http: { verb: 'GET', url: `/${at}`, code: at ? 200 : 404, bytes: at },
    }),
  );
  const log = await read(lines);
  t.deepEqual([sizesOf(log), secondsOf(log), log.warnings], [[1, 2], [0, 2], []]);
});

test('a table of numbers that is not time, id and size is warned of, with a remedy that works', async (t) => {
  const withClient = ['10 1 7 500', '11 1 8 60', '12 2 7 500'];
  t.regex(await warningOf(withClient), /4 columns with no header. Column 1 .* 2 .* 3 .* url=3,size=4/);
  t.deepEqual(sizesOf(await read(withClient, { columns: { url: 3, size: 4 } })), [500, 60, 500]);
  t.regex(await warningOf(['9 500 1', '2 60 2', '9 500 3', '1 8 4']), /3 columns with no header/);
  t.deepEqual(await outcome(['10 7 500 1', '11 8 60 2', '12 7 500 1']), [[500, 60, 500]]);
});

unless(lacksTestData(), test)(
  'the logs that were once misread have their known counts, or a warning',
  async (t) => {
    const warned = {
      'numeric-columns.tr': /Column 1 is taken for the time/,
      'squid-stripped.log': /query was stripped/,
    };
    for (const name of readdirSync(join(TEST_DATA, 'misread')).filter((name) => !name.endsWith('.pcap'))) {
      const stats = traceStats(await readLog(join(TEST_DATA, 'misread', name)));
      if (name in warned) t.regex(stats.warnings.join(), warned[name]);
      else t.like(stats, { requests: 5, targets: 3, dataSetBytes: 26_500, malformed: 0, warnings: [] }, name);
    }
  },
);

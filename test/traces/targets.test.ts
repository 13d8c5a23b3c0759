import test from 'ava';
import { common, read, sizesOf } from '../support/logs.ts';

// Which requests are for the same file, in the formats whose fields have no names.

const TIME = '[02/Mar/2026:10:00:00 +0000]';
const haproxy = (request, size, headers = '') =>
  `192.0.2.1:9 [02/Mar/2026:10:00:00.100] web pool/s1 0/0/1/2/3 200 ${size} - - ---- 1/1/0/0/0 0/0 ${headers}"GET ${request}"`;
const squid = (url, size) =>
  `1772445600.000 12 192.0.2.1 TCP_HIT/200 ${size} GET ${url} - HIER_NONE/- text/html`;
const outcome = async (lines, options?) =>
  read(lines, options).then((log) => [sizesOf(log), ...log.warnings]);

test('a path on two sites is two targets, and its http and https forms are one, in every format', async (t) => {
  const urls = [
    'http://a.example:80/x',
    'https://A.example:443/x',
    'https://a.example/x',
    'https://b.example/x',
  ];
  for (const write of [
    (url, size) => common({ url, size }),
    (url, size) => haproxy(`${url} HTTP/2.0`, size),
    squid,
    (url, size) =>
      `h2 2026-03-02T10:00:00.0Z app/a/1 192.0.2.1:9 - -1 -1 -1 200 - 34 ${size} "GET ${url} HTTP/2.0" "x" - -`,
    (url, size) => JSON.stringify({ url, size, method: 'GET', status: 200 }),
  ])
    t.deepEqual(await outcome(urls.map((url, at) => write(url, at + 1))), [[3, 3, 3, 4]]);
});

test("HAProxy's HTTP/1 lines have their site if it is captured, and a warning if it matters and is not", async (t) => {
  const byHttp2 = [haproxy('https://a.example/x HTTP/2.0', 1), haproxy('https://b.example/x HTTP/2.0', 2)];
  t.deepEqual(await outcome([...byHttp2, haproxy('/x HTTP/1.1', 3, '{curl/8.5|b.example} ')]), [[1, 3, 3]]);
  t.regex(
    (await read([...byHttp2, haproxy('/x HTTP/1.1', 3)])).warnings[0],
    /names none for 1 of .*capture request header Host/,
  );
});

test('a query that was stripped is warned of', async (t) => {
  t.regex(
    (await read([squid('http://a.example/get?', 1), squid('http://a.example/get?', 9)])).warnings[0],
    /query was stripped.*strip_query_terms/,
  );
  t.deepEqual(await outcome([common({ url: '/a?', size: 1 }), common({ url: '/a?b', size: 2 })]), [[1, 2]]);
});

test('no odd protocol stays in the URL', async (t) => {
  const ends = [
    ' HTTP/V1.0',
    ' http/1.1',
    ' HTTP1.0',
    ' HTTP',
    ' HTTP/',
    ' SPDY/3',
    ' h2',
    ' -',
    'HTTP/1.0',
    ' HTTP/1.0From: a@b',
    ' HTTP / 1.1',
  ];
  const log = await read(
    ends.map((end) => common({ request: `GET /a b${end}` })).concat(common({ url: '/a b' })),
  );
  t.deepEqual([log.workload.requests.length, log.workload.sizes.length], [ends.length + 1, 1]);
});

test('a Combined log may have the site, and any other field, anywhere', async (t) => {
  const fields = ['CLIENT', '-', '-', TIME, '"GET /a HTTP/1.1"', '200', 'SIZE', '"-"', '"Mozilla/5.0 (X11)"'];
  const rows = [
    ['192.0.2.1', 'www.a.example', 1000],
    ['192.0.2.2', 'b.example', 2000],
    ['192.0.2.1', 'b.example', 2000],
  ];
  for (const extra of [
    'SITE',
    '"SITE"',
    '[SITE]',
    'host=SITE',
    'sn="SITE"',
    '0.004',
    'TLSv1.3',
    '"a b"',
    '[a b]',
    '10.0.0.9:80',
    '-',
  ]) {
    for (let at = 0; at <= fields.length; at++) {
      const format = fields.toSpliced(at, 0, extra).join(' ');
      // A dash after the status is a size, and an address beside the client's could be either.
      if ((extra === '-' && at === 6) || (extra.startsWith('10.') && at < 4)) continue;
      const log = await read(
        rows.map(([client, site, size]) =>
          format.replace('CLIENT', client).replace('SITE', site).replace('SIZE', size),
        ),
      );
      const sizes = extra.includes('SITE') ? [1000, 2000, 2000] : [2000, 2000, 2000];
      t.deepEqual(
        [sizesOf(log), [...log.clients], typeof log.times, log.warnings],
        [sizes, [0, 1, 0], 'object', []],
        format,
      );
    }
  }
});

test('among numbers, the status and the size are found by their values', async (t) => {
  const lines = (reply) =>
    [
      ['/a', 5000, 1],
      ['/b', 70, 2],
      ['/a', 5000, 3],
    ].map(([url, size, n]) => common({ url, reply: reply(size, n) }));
  t.deepEqual(await outcome(lines((size, n) => `11${n} 200 ${size}`)), [[5000, 70, 5000]]);
  const [sizes, warning] = await outcome(lines((size, n) => `200 8${n} ${size} "-" "-"`));
  t.deepEqual(sizes, [5000, 70, 5000]);
  t.regex(warning, /the second is taken as the size/);
});

test("a machine's, a user's or a referrer's name in a Combined log splits no site", async (t) => {
  const lines = (write) => [1, 2, 3].map((n) => write(n, ['mary.ann', 'bob.stone', 'eve.li'][n - 1]));
  for (const write of [
    (n) => `Mar  2 10:00:00 ${'abc'[n - 1]}.example.com nginx: ${common()}`,
    (n, user) => common({ who: `192.0.2.1 - ${user}` }),
    (n) => `${common()} "-" "-" web${n}`,
    (n) => `${common()} "www.${'abc'[n - 1]}.example" "Mozilla/5.0"`,
    (n) => `${common()} "https://${'abc'[n - 1]}.example" "curl/8.5.0"`,
  ])
    t.like(await read(lines(write)), { sites: 0, warnings: [] });
  const numbered = lines((n) => `${common()} "-" "-" web${n}.example.com`);
  t.like(await read(numbered), { sites: 0 });
  t.regex(
    (await read(numbered)).warnings[0],
    /field \(web1.example.com, web2.example.com\) that may be the site, and is not taken/,
  );
  t.deepEqual((await read(numbered, { format: 'combined' })).warnings, []);
});

test("Envoy's lines are not taken for Apache's, in a file that has both", async (t) => {
  const envoy = (flags, size) =>
    `[2026-03-02T10:00:00.000Z] "GET /e${size} HTTP/1.1" 200 ${flags} 0 ${size} 14 9 "-" "x" "id" "a.example" "10.0.0.5:80"`;
  const lines = [
    common({ size: 1 }),
    `2026-03-02T10:00:00Z ${envoy('-', 2)}`,
    common({ size: 1 }),
    envoy('- "-" "-"', 3),
  ];
  t.deepEqual(await outcome([...lines, envoy('-', 0).replace('GET /e0 HTTP/1.1" 200', '- - -" 0')]), [
    [1, 2, 1, 3],
  ]);
});

test("a site may be in a whole URL among the extra fields, or in HAProxy's name for TLS", async (t) => {
  for (const write of [
    (site, size) => `${common({ size })} "-" "-" "https://${site}/a"`,
    (site, size) => `${common({ size })} "https://www.example.net/" "-" http://${site}`,
    (site, size) => `${haproxy('/a HTTP/1.1', size)} 0/0/0/0/0 ${site}/TLSv1.3/TLS_AES_256_GCM_SHA384`,
  ])
    t.deepEqual(await outcome([write('a.example', 1), write('b.example', 2)]), [[1, 2]]);
});

test('an extra field that may be a private site, a machine or the query is warned of', async (t) => {
  for (const [write, warning] of [
    [
      (n) => `${common({ size: n })} "-" "-" ${['wiki', 'jira'][n - 1]}.acme.internal`,
      /may be the site, and is not taken/,
    ],
    [(n) => `web${n}.example.com ${common()}`, /taken for the site, but may name machines/],
    [(n) => `${common()} "-" "-" args="id=${n}"`, /may be the URL's query/],
    [(n) => `${common()} "-" "-" "?id=${n}"`, /may be the URL's query/],
  ])
    t.regex((await read([write(1), write(2)])).warnings.join(), warning);
});

test("the file's name that grep puts first is not the client", async (t) => {
  t.deepEqual([...(await read([`a.log:${common()}`, `logs/b-access.log.1:${common()}`])).clients], [0, 0]);
});

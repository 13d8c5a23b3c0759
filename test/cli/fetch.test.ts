import test from 'ava';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { archivedLogs } from '../../traces/archive/logs.ts';
import { batonnet, folderWith, logLine } from '../support/cli.ts';

// Every download is from a server on loopback. Its files are made up, and have the sizes of the archive's.

const GZIP_HEADER_BYTES = 10;
const HAS_COMMENT = 0x10;

/** A gzip file of just this size. A comment in its header fills it up. */
function paddedGzip(text, bytes) {
  const plain = gzipSync(text);
  plain[3] |= HAS_COMMENT;
  const comment = Buffer.alloc(bytes - plain.length, 'padding that is no multiple of two').fill(
    0,
    bytes - plain.length - 1,
  );
  return Buffer.concat([plain.subarray(0, GZIP_HEADER_BYTES), comment, plain.subarray(GZIP_HEADER_BYTES)]);
}

const FILES = Object.fromEntries(
  Object.entries(archivedLogs.clarknet.files).map(([name, bytes], week) => {
    const lines = Array.from({ length: 300 }, (_, at) =>
      logLine(`/${at % 30}`, 5000).replace('01/Aug', `0${week + 1}/Aug`),
    );
    return [name, paddedGzip(`${lines.join('\n')}\n`, bytes)];
  }),
);
const [FIRST, SECOND] = Object.keys(FILES);

function sendRange(file, { headers: { range } }, reply) {
  const start = Number(/\d+/.exec(range ?? '0')[0]);
  if (range) reply.writeHead(206, { 'content-range': `bytes ${start}-${file.length - 1}/${file.length}` });
  reply.end(file.subarray(start));
}

function breakOff(file, _, reply) {
  reply
    .writeHead(200, { 'content-length': file.length })
    .write(file.subarray(0, 1_000_000), () => reply.socket.end());
}

/** A user with an empty cache, and a mirror whose `answer` a test may change. */
async function userAndMirror(t) {
  const mirror = { answer: sendRange, asked: [] };
  const server = createServer((request, reply) => {
    mirror.asked.push([request.url, request.headers.range].filter(Boolean).join(' '));
    mirror.answer(FILES[request.url.split('/').at(-1)], request, reply);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close());
  const cwd = folderWith();
  const run = (...args) => batonnet(args, { cwd, env: { ...process.env, XDG_CACHE_HOME: cwd } });
  const from = `http://127.0.0.1:${server.address().port}/m`;
  return {
    mirror,
    run,
    logs: join(cwd, 'batonnet/logs'),
    fetch: (name = 'clarknet') => run('trace', 'fetch', name, '--from', from),
  };
}

const isWhole = (logs) =>
  Object.entries(FILES).every(([name, file]) => readFileSync(join(logs, name)).equals(file));

test('a broken download goes on where it stopped, and reproduce uses the log only once it is whole', async (t) => {
  const { mirror, run, logs, fetch } = await userAndMirror(t);
  const reproduced = async (...flags) =>
    JSON.parse(
      (await run('reproduce', 'press', '--quick', '--only', 'clarknet-model', '--json', ...flags)).stdout,
    );
  mirror.answer = (file, ...rest) => (file === FILES[FIRST] ? sendRange : breakOff)(file, ...rest);
  const broken = await fetch();
  t.is(broken.status, 1);
  t.regex(broken.stderr, /bytes are kept\. Run the command again/);
  t.deepEqual(readdirSync(logs), [FIRST, `${SECOND}.part`]);
  t.deepEqual((await reproduced('--out', 'before')).traces, {});

  const kept = statSync(join(logs, `${SECOND}.part`)).size;
  Object.assign(mirror, { answer: sendRange, asked: [] });
  const { status, stdout, stderr } = await fetch();
  t.is(status, 0);
  t.regex(stderr, /Stephen Balbach[^]*general patterns/);
  t.true(isWhole(logs) && kept > 0);
  t.is(JSON.parse((await run('trace', 'stats', stdout.trim(), '--json')).stdout).requests, 600);

  const { traces, parts } = await reproduced();
  t.deepEqual(traces, { clarknet: stdout.trim() });
  t.deepEqual(parts['clarknet-model'].points[0].topology.workload.source, {
    analytic: { sizeBytes: 5000, hitRatio: 1 },
  });
  t.deepEqual((await reproduced('--synthetic')).traces, {});
  t.deepEqual((await reproduced('--out', 'before', '--resume')).traces, {});
  await fetch();
  t.deepEqual(mirror.asked, [`/m/${SECOND} bytes=${kept}-`]);
});

test('a mirror may redirect, ignore a range, and label the file as encoded', async (t) => {
  const { mirror, logs, fetch } = await userAndMirror(t);
  mirror.answer = breakOff;
  await fetch();
  mirror.answer = (file, { url }, reply) =>
    url.startsWith('/m/')
      ? reply.writeHead(302, { location: url.replace('/m/', '/n/') }).end()
      : reply.writeHead(200, { 'content-encoding': 'gzip' }).end(file);
  t.is((await fetch()).status, 0);
  t.true(isWhole(logs));
});

test('a file of another size, or none, is refused, and nothing of it is taken for the log', async (t) => {
  const { mirror, logs, fetch } = await userAndMirror(t);
  const cases = [
    [(_, __, reply) => reply.end('<html>'), /its size there is 6 bytes, and should be 21,756,573/],
    [(file, _, reply) => reply.writeHead(200).end(Buffer.concat([file, file])), /its size there is over/],
    [(_, __, reply) => reply.writeHead(404).end(), /status 404\. Name a mirror/],
    [(_, { url }, reply) => reply.writeHead(302, { location: url }).end(), /redirected again and again/],
  ];
  for (const [answer, message] of cases) {
    mirror.answer = answer;
    const { status, stderr } = await fetch();
    t.is(status, 1);
    t.regex(stderr, message);
    t.deepEqual(readdirSync(logs), []);
  }
  mirror.answer = (file, _, reply) => reply.end(Buffer.alloc(file.length));
  t.regex((await fetch()).stderr, /Warning: .* is no gzip file/);
  t.regex((await fetch('clarknt')).stderr, /Did you mean clarknet/);
});

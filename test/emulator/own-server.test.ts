import test from 'ava';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { batonnet, execOn, folderWith, logLine, PROJECT, runTopology, start, until } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';
import {
  assertHandsOffTo,
  BUSYBOX,
  BUSYBOX_ARGUMENTS,
  NODE_SERVER,
  PYTHON_SERVER,
} from '../support/own-servers/own-servers.ts';
import { descendantsOf, survivors } from '../support/processes.ts';
import { checkedRows } from '../support/records.ts';

const SMALL = {
  clients: { count: 1, connections: 4 },
  backends: { count: 2, command: NODE_SERVER },
  workload: { zipf: { files: 20, size: '70KB' }, requests: 100 },
};
const withServer = (command, more = {}) => ({ ...SMALL, backends: { count: 1, command }, ...more });
const servedBy = ({ hosts }) =>
  hosts.filter(({ name }) => name.startsWith('backend')).map(({ requests }) => requests);

test.serial('a Node server takes handoffs over a lossy link', assertHandsOffTo, { command: NODE_SERVER });
test.serial('a Python server takes handoffs over a lossy link', assertHandsOffTo, { command: PYTHON_SERVER });
test.serial('a statically linked server takes handoffs over a lossy link', async (t) => {
  t.notRegex(String(execFileSync('readelf', ['--program-headers', BUSYBOX])), /INTERP/);
  await assertHandsOffTo(t, { command: `${BUSYBOX} ${BUSYBOX_ARGUMENTS}` });
});

test.serial("it learns the client's address, keeps its connection, and cannot say who served", async (t) => {
  const script = `ip -o -4 address show eth0; curl -sSi -H 'X-Forwarded-For: 1.2.3.4' cluster/asked cluster/asked`;
  for (const way of [{}, { mechanism: 'relay', communication: 'fast' }, { persistent: 'rehandoff' }]) {
    const { stdout, stderr } = await execOn(withServer(NODE_SERVER, way), 'client1', ['sh', '-c', script]);
    const forwardedFor = `1.2.3.4, ${/inet ([\d.]+)/.exec(stdout)[1]}`;
    const asked = stdout.match(/\{"headers.*?"\}(?=HTTP|$)/g).map((text) => JSON.parse(text));
    t.like(
      asked,
      [1, 2].map((onConnection) => ({
        headers: { 'x-forwarded-for': forwardedFor },
        onConnection,
        backend: 'backend1',
      })),
      stderr,
    );
    t.deepEqual(stdout.match(/^x-served-by: .*/gim), ['X-Served-By: backend1', 'X-Served-By: backend1']);
  }
});

test.serial('every kind of policy and way of carrying serves every byte', async (t) => {
  const pipelined = { 'workload.protocol': 'http/1.1' };
  const { points } = await resultsOf({
    ...SMALL,
    sweep: {
      way: {
        prequal: { policy: 'prequal', mechanism: 'relay' },
        jiq: { policy: 'jiq' },
        press: { architecture: 'distributed', policy: 'press', mechanism: 'relay', communication: 'fast' },
        dispatcher: { architecture: 'dispatcher', policy: 'lard-r' },
        rehandoff: { ...pipelined, policy: 'lb', persistent: 'rehandoff' },
        forward: { ...pipelined, policy: 'lb', persistent: 'forward' },
      },
    },
  });
  for (const point of points) {
    t.like(
      point,
      { requests: 100, errors: 0, corrupt: 0, bodyBytes: 100 * 70 * 1024, hitRatio: null },
      point.params.way,
    );
    t.true(Math.min(...servedBy(point)) > 0, point.params.way);
  }
  for (const point of points.slice(0, 2)) t.true(point.policyMessagesPerRequest > 0);
});

const LOGGED = [
  '/a.html?x=1&y=%20',
  '/with space',
  String.raw`/caf\xc3\xa9\"`,
  String.raw`/a\r\nX-Evil: 1`,
  'http://other.example/far#100%',
];
const SENT = [
  'cluster /a.html?x=1&y=%20',
  'cluster /with%20space',
  'cluster /caf%C3%A9%22',
  'cluster /a%0D%0AX-Evil:%201',
  'other.example /far%23100%25',
];
/** Each reply is framed in another way, and the server drops some connections that it has promised to keep. */
const AWKWARD = String.raw`import { appendFileSync } from 'node:fs';
  import { createServer } from 'node:net';
  const replies = [
    (socket) => socket.write('HTTP/1.1 200 OK\r\nX-Cache: HIT\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n4\r\ndefg\r\n0\r\n\r\n'),
    (socket) => socket.end('HTTP/1.0 200 OK\r\n\r\nabcdefg'),
    (socket) => socket.write('HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 203 Other\r\nContent-Length: 7\r\n\r\nabcdefg'),
    (socket) => socket.removeAllListeners('data').on('data', () => socket.destroy()).write('HTTP/1.1 200 OK\r\nContent-Length: 7\r\n\r\nabcdefg'),
  ];
  let count = 0;
  createServer((socket) => socket.on('error', () => {}).on('data', (head) => {
    appendFileSync('asked', /^Host: (\S+)/m.exec(head)[1] + ' ' + String(head).split(' ')[1] + '\n');
    replies[count++ % replies.length](socket);
  })).listen(process.env.PORT);`;

for (const protocol of ['http/1.0', 'http/1.1']) {
  test.serial(`the log's own URLs arrive escaped, and any body is accepted, under ${protocol}`, async (t) => {
    const cwd = folderWith({
      'server.mjs': AWKWARD,
      'access.log': Array.from({ length: 20 }, (_, at) => `${logLine(LOGGED[at % 5], 999)}\n`).join(''),
      'a.yaml': withServer(`'${process.execPath}' server.mjs`, {
        records: true,
        clients: { count: 1, connections: 1 },
        workload: { trace: 'access.log', urls: 'logged', check: 'status', protocol },
      }),
    });
    const { stdout, stderr } = await batonnet(['run', 'a.yaml', '--json', '--out', 'out'], { cwd });
    const [point] = JSON.parse(stdout || JSON.stringify(stderr)).points;
    t.like(point, {
      requests: 20,
      errors: 0,
      corrupt: 0,
      bodyBytes: 140,
      hitRatio: 0.25,
      byteHitRatio: null,
    });
    t.deepEqual(readFileSync(join(cwd, 'asked'), 'utf8').trimEnd().split('\n'), Array(4).fill(SENT).flat());
    const rows = checkedRows(t, { ...point, records: join(cwd, 'out', point.records) });
    t.true(rows.every(({ bytes, node }) => bytes === 7 && node === 1));
    t.is(rows.filter(({ hit }) => hit === 1).length, 5);
  });
}

test.serial(
  "the example's cache hits more under lard-r, and its pages are not taken for Batonnet's files",
  async (t) => {
    const example = join(PROJECT, 'topologies/examples/own-server.yaml');
    const run = async (...settings) => {
      const flags = ['clients.connections=20', ...settings].flatMap((setting) => ['--set', setting]);
      return JSON.parse((await batonnet(['run', example, '--json', ...flags], { cwd: folderWith() })).stdout)
        .points;
    };
    const short = ['workload.warmup=400', 'workload.requests=400', 'workload.duration=100s'];
    const [wrr, lard] = await run(...short);
    t.true(lard.hitRatio > 1.5 * wrr.hitRatio, `${lard.hitRatio} against ${wrr.hitRatio}`);
    const [checked] = await run(
      'policy=wrr',
      'workload.check=bytes',
      'workload.warmup=0',
      'workload.requests=20',
    );
    t.like(checked, { requests: 0, corrupt: 20 });
    t.regex(checked.warnings.join(), /set workload.check to status/);
  },
);

test.serial(
  'a crash takes the server with it, a restart starts it again, and the monitor and a capture see it all',
  async (t) => {
    const cwd = folderWith({
      'a.yaml': {
        ...SMALL,
        backends: { count: 2, command: `echo $BACKEND >> started; ${NODE_SERVER}` },
        workload: { zipf: { size: '1KB' }, rate: '100/s', duration: '4s' },
        faults: [
          { at: '300ms', crash: 'backend2' },
          { at: '1s', restart: 'backend2' },
        ],
        monitor: true,
        capture: 'backend1',
      },
    });
    const { stdout, stderr } = await batonnet(['run', 'a.yaml', '--json', '--out', 'out'], { cwd });
    const [point] = JSON.parse(stdout || JSON.stringify(stderr)).points;
    t.is(point.corrupt, 0);
    t.deepEqual(readFileSync(join(cwd, 'started'), 'utf8').trim().split('\n').sort(), [
      'backend1',
      'backend2',
      'backend2',
    ]);
    t.true(point.monitor.statuses['200'] >= point.requests && point.requests > 0);
    t.true(point.captures[0].packets > 0);
  },
);

test.serial('a slow fault stops the server now and then, until it is over', async (t) => {
  const script = `
    server=$(grep -lsa 'own-servers/serve[r]' /proc/[0-9]*/cmdline | tail -n 1 | cut -d / -f 3)
    until grep -q '^State:.T' /proc/$server/status; do sleep 0.01; done
    curl -sSf -o /dev/null cluster/asked && echo answered`;
  const topology = withServer(NODE_SERVER, { faults: [{ at: '0s', slow: 'backend1', cpuSpeed: 0.2 }] });
  const { stdout, stderr } = await execOn(topology, 'client1', ['timeout', '60', 'sh', '-c', script]);
  t.is(stdout, 'answered\n', stderr);
});

test('a server that does not start, or dies, is named with its last output', async (t) => {
  const dies = `'${process.execPath}' -e "http.createServer(() => { throw new Error('out of cheese') }).listen(process.env.PORT)"`;
  const cases = {
    'no-such-program':
      /^backend1 died[^]*no-such-program: not found\n {2}backends.command exited with status 127/,
    [dies]: /^backend1 died[^]*Error: out of cheese[^]*backends.command exited with status 1/,
  };
  await Promise.all(
    Object.entries(cases).map(([command, message]) =>
      t.throwsAsync(resultsOf(withServer(command)), { message }),
    ),
  );
});

test.serial('a reply of no stated length is not taken for whole if the server resets it', async (t) => {
  const server = String.raw`import { createServer } from 'node:net';
    createServer((socket) => socket.on('error', () => {}).on('data', () => {
      socket.write('HTTP/1.0 200 OK\r\n\r\nhalf');
      setTimeout(() => socket.resetAndDestroy(), 20);
    })).listen(process.env.PORT);`;
  const more = {
    workload: { zipf: {}, check: 'status', requests: 8 },
    sweep: { mechanism: ['handoff', 'relay'] },
  };
  const { points } = await resultsOf(withServer(`'${process.execPath}' server.mjs`, more), {
    'server.mjs': server,
  });
  t.like(points, Array(2).fill({ requests: 0, errors: 8 }));
});

test.serial('nothing of a server outlives kill -9, not even what has left its session', async (t) => {
  const cwd = folderWith({ 'a.yaml': withServer(`(setsid sleep 4711 &); ${NODE_SERVER}`) });
  const run = start(['exec', 'a.yaml', 'client1', '--', 'sh', '-c', 'echo held >&2; sleep 100'], { cwd });
  await run.sees('held');
  const processes = descendantsOf(run.child.pid);
  t.true(['sleep 4711', 'server.mjs'].every((end) => processes.some(({ command }) => command.endsWith(end))));
  run.child.kill('SIGKILL');
  await until(() => survivors(processes).length === 0, 'its processes to end');
});

test.serial("a full listen queue is the server's own doing, and gets a warning", async (t) => {
  // It takes no connection for the first moments.
  const command = `'${process.execPath}' -e "
    const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    http.createServer((_, reply) => reply.end()).once('request', pause).listen({ port: process.env.PORT, backlog: 1 })"`;
  const workload = { zipf: {}, check: 'status', requests: 40 };
  const { points } = await runTopology(
    withServer(command, { workload, clients: { count: 1, connections: 6 } }),
  );
  t.like(points[0], { requests: 40, errors: 0 });
  t.regex(points[0].warnings.join(), /Your server's listen queue was full/);
  t.notRegex(points[0].fidelity.reasons.join(), /dropped|again/);
});

import test from 'ava';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { buildExperiment } from 'batonnet';
import { execOn, PROJECT } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';

const ONE_AT_A_TIME = {
  hardware: { diskLatency: '1ms' },
  slowdown: 1,
  clients: { count: 1, connections: 1 },
  workload: { zipf: { files: 20, size: '70KB' }, requests: 100 },
};

test.serial(
  'nginx serves behind handoff and relay, and each request meets the modelled hardware once',
  async (t) => {
    const { points, environment } = await resultsOf({
      ...{ ...ONE_AT_A_TIME, architecture: 'distributed', policy: 'lb', communication: 'fast' },
      backends: { count: 2, server: 'nginx' },
      sweep: { mechanism: ['handoff', 'relay'] },
    });
    t.regex(environment.versions.nginx, /^\d/);
    for (const { requests, hitRatio, localHitRatio, simulated } of points) {
      t.is(requests, 100);
      t.like(simulated, { hitRatio, localHitRatio });
    }
  },
);

// Not for one that half-closes: nginx takes that for a client that has gone, with or without a handoff.
test.serial('nginx holds for awkward clients of a connection that was handed off', async (t) => {
  const site = { 'site/big.bin': randomBytes(300_000), 'site/small.bin': randomBytes(3000) };
  const topology = {
    hardware: { diskLatency: 0, diskSeek: 0 },
    backends: { count: 1, server: 'nginx', docroot: 'site' },
  };
  const command = [
    'timeout',
    '100',
    process.execPath,
    join(PROJECT, 'test/support/scenarios.js'),
    'splitRequest',
    'reset',
    'keepAlive',
    'portReuse',
  ];
  const { stdout, stderr } = await execOn(topology, 'client1', command, site);
  t.deepEqual(JSON.parse(stdout || JSON.stringify(stderr)), {
    splitRequest: true,
    reset: true,
    keepAlive: { intact: [true, true, true], servers: 1 },
    portReuse: [50, 50],
  });
});

test.serial('HAProxy balances as it is told to, by weight, and a command can take its place', async (t) => {
  const pipeToLast = `import net from 'node:net';
    const [[host, port], [server, serverPort]] = [process.env.SERVICE, process.env.BACKENDS.split(' ').at(-1)].map((address) => address.split(':'));
    net.createServer((client) => client.on('error', () => {}).pipe(net.connect(serverPort, server)).pipe(client)).listen(port, host);`;
  const { points } = await resultsOf(
    {
      ...ONE_AT_A_TIME,
      backends: [{ count: 1 }, { count: 1, weight: 4 }],
      sweep: {
        frontend: [
          { proxy: 'haproxy', balance: 'static-rr' },
          { command: `cd . && '${process.execPath}' mine.mjs; true` },
        ],
      },
    },
    { 'mine.mjs': pipeToLast },
  );
  t.deepEqual(
    points.map(({ hosts }) => hosts.slice(-2).map(({ requests }) => requests)),
    [
      [20, 80],
      [0, 100],
    ],
  );
  t.true(points[1].hosts.find(({ name }) => name === 'frontend').cpuSeconds > 0);
  t.regex(points[0].warnings.join(), /A proxy pays no modelled CPU time/);
});

test('a proxy is refused where it cannot work', (t) => {
  for (const [written, message] of [
    [{ mechanism: 'handoff' }, /cannot hand/],
    [{ engine: 'simulate' }, /cannot be simulated/],
    [{ communication: 'fast' }, /nothing of the SAN/],
  ])
    t.throws(() => buildExperiment({ frontend: { proxy: 'haproxy' }, ...written }), { message });
});

const KEEPS_CONNECTIONS = `import http from 'node:http';
  const [[host, port], [server, serverPort]] = [process.env.SERVICE, process.env.BACKENDS].map((address) => address.split(':'));
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  let opened = 0;
  http.createServer((request, response) => {
    const asked = http.get({ host: server, port: serverPort, path: request.url, agent }, (reply) => {
      // A second connection fails the test, which is about a proxy that keeps its first.
      if (!asked.reusedSocket) opened++;
      const { 'content-length': length, 'x-served-by': node } = reply.headers;
      reply.pipe(response.writeHead(opened > 1 ? 500 : reply.statusCode, { 'content-length': length, 'x-served-by': node }));
    });
  }).listen(port, host);`;

for (const [server, hardware] of [
  ['apache', 'lard-1998'],
  ['nginx', 'press-2001'],
  ['builtin', 'lard-1998'],
]) {
  test.serial(
    `behind a proxy that keeps its connection, ${server} pays under ${hardware} what it does behind relay`,
    async (t) => {
      const topology = {
        hardware,
        slowdown: 1,
        mechanism: 'relay',
        clients: { count: 1, connections: 1 },
        backends: { count: 1, server },
        workload: { zipf: { files: 1, size: '2KB' }, requests: 40 },
      };
      // In units of the time that the disk took for the one miss, so that the length of the run drops out.
      const cpuTimeOf = ({ points: [{ hosts, requests }] }) => {
        t.is(requests, 40);
        return hosts.at(-1).cpuUtilization / hosts.at(-1).diskUtilization;
      };
      const frontend = { command: `'${process.execPath}' mine.mjs` };
      const proxied = cpuTimeOf(
        await resultsOf({ ...topology, frontend }, { 'mine.mjs': KEEPS_CONNECTIONS }),
      );
      const relayed = cpuTimeOf(await resultsOf({ ...topology, engine: 'simulate' }));
      t.true(Math.abs(proxied / relayed - 1) < 1e-6, `${proxied} against ${relayed}`);
    },
  );
}

import test from 'ava';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { batonnet, folderWith, logLine } from '../../support/cli.ts';
import { resultsOf } from '../../support/library.ts';

const sumOf = (hosts, role) =>
  hosts.filter(({ name }) => name.startsWith(role)).reduce((total, host) => total + host.requests, 0);
/** 20 files, each asked for 10 times, one request at a time: every count follows from the policy. */
const ROUNDS = Array.from({ length: 200 }, (_, index) =>
  logLine(`/file${index % 20}`, 1000 * (index % 20)),
).join('\n');
const oneAtATime = {
  slowdown: 1,
  hardware: { diskLatency: '1ms' },
  clients: { connections: 1 },
  backends: { count: 3 },
};

test.serial('a log is replayed once, and each policy gives the hits that it must', async (t) => {
  const sweep = { mechanism: ['handoff', 'relay'], policy: ['rr', 'lard'] };
  const results = await resultsOf(
    { ...oneAtATime, workload: { trace: 'a.log.gz' }, sweep },
    { 'a.log.gz': gzipSync(ROUNDS) },
  );
  t.is(results.format, 1);
  t.regex(results.environment.traceHash, /^[0-9a-f]{64}$/);
  t.is(results.points.length, 4);
  for (const point of results.points) {
    t.like(point, {
      requests: 200,
      errors: 0,
      corrupt: 0,
      unfinished: 0,
      bodyBytes: 1_900_000,
      engine: 'emulate',
      slowdown: 1,
    });
    // Round-robin takes each file to all three nodes. LARD takes it to one.
    t.is(point.hitRatio, point.params.policy === 'rr' ? 140 / 200 : 180 / 200);
    t.deepEqual([sumOf(point.hosts, 'client'), sumOf(point.hosts, 'backend')], [200, 200]);
    const frontend = point.hosts.find(({ name }) => name === 'frontend');
    t.is(frontend.externalTxBytes > 1_900_000, point.params.mechanism === 'relay');
  }
});

test.serial('the warm-up is not measured, and requests ends the run', async (t) => {
  const workload = { trace: 'a.log', warmup: '25%', requests: 100 };
  const { points } = await resultsOf({ ...oneAtATime, policy: 'lard', workload }, { 'a.log': ROUNDS });
  t.like(points[0], { requests: 100, hitRatio: 1, bodyBytes: 950_000 });
});

test.serial('a logged URL is only data', async (t) => {
  const urls = [
    '/../../etc/passwd',
    '/$(touch owned)',
    '/a;b`touch owned`',
    '/%00',
    '/\\"x',
    `/${'x'.repeat(30_000)}`,
    '/q?a=1',
    '/q?a=2',
  ];
  const cwd = folderWith({
    'a.log': urls.map((url) => logLine(url, 77)).join('\n'),
    'a.yaml': { hardware: 'native', workload: { trace: 'a.log' } },
  });
  const { stdout } = await batonnet(['run', 'a.yaml', '--json', '--out', 'out'], { cwd });
  t.like(JSON.parse(stdout).points[0], {
    requests: 8,
    errors: 0,
    corrupt: 0,
    bodyBytes: 8 * 77,
    hitRatio: null,
  });
  t.deepEqual(readdirSync(cwd).sort(), ['a.log', 'a.yaml', 'out']);
});

test.serial('modelled hardware holds up real replies, and slowdown is scaled back', async (t) => {
  const workload = { zipf: { files: 1, size: '1KB' }, duration: '500ms' };
  const { points } = await resultsOf({
    slowdown: 4,
    hardware: { connect: '100ms' },
    backends: { count: 1 },
    clients: { connections: 1 },
    workload,
  });
  // Unscaled, two real seconds would have room for 19 requests.
  t.true(points[0].requests >= 1 && points[0].requests <= 4);
  t.true(points[0].latencyMs.mean > 100);
  t.like(points[0], {
    slowdown: 4,
    unfinished: 1,
    // It is waited for.
    latencyDistribution: { answered: points[0].requests + 1, unfinished: 0 },
    throughput: points[0].requests / points[0].measuredSeconds,
  });
});

test.serial('an open loop goes on asking while nothing is answered, and failures are counted', async (t) => {
  const workload = { zipf: { files: 1 }, rate: '200/s', requests: 40, timeout: '200ms' };
  const cwd = folderWith({
    'a.yaml': { slowdown: 1, clients: { link: { loss: '100%' } }, backends: { count: 1 }, workload },
  });
  const { status, stdout, stderr } = await batonnet(['run', 'a.yaml', '--json'], { cwd });
  t.is(status, 1);
  t.like(JSON.parse(stdout).points[0], { requests: 0, errors: 40, errorCauses: { 'timed out': 40 } });
  t.regex(stderr, /No request was answered/);
});

test.serial(
  'a run that overloads the host is flagged, --strict fails it, and auto slows it down',
  async (t) => {
    const overload = {
      frontend: { cpuSpeed: 'unlimited' },
      backends: { count: 2, cpuSpeed: 100 },
      hardware: { diskLatency: '0ms' },
      clients: { connections: 4 },
      workload: { zipf: { files: 1, size: '1KB' }, requests: 200 },
    };
    const cwd = folderWith({ 'a.yaml': overload });
    const { status, stdout } = await batonnet(
      ['run', 'a.yaml', '--json', '--strict', '--set', 'slowdown=1'],
      { cwd },
    );
    t.is(status, 4);
    const { fidelity } = JSON.parse(stdout).points[0];
    t.false(fidelity.ok);
    t.regex(fidelity.reasons.join(' '), /work and late timers may have added/);
    t.true((await resultsOf(overload)).points[0].slowdown > 1);
  },
);

test.serial('a run writes its report, and never replaces one unasked', async (t) => {
  const topology = {
    name: '<b>=x',
    hardware: 'native',
    backends: { count: 1 },
    workload: { zipf: {}, requests: 20 },
  };
  const cwd = folderWith({ 'a.yaml': topology, 'out/notes.txt': 'mine' });
  const first = await batonnet(['run', 'a.yaml', '--json', '--out', 'out'], { cwd });
  const saved = () => readFileSync(join(cwd, 'out/results.json'), 'utf8');
  t.is(saved(), first.stdout);
  for (const file of [
    'results.csv',
    'report.html',
    'figures/throughput.png',
    'figures/throughput.svg',
    'figures/cpu.pdf',
  ]) {
    t.true(existsSync(join(cwd, 'out', file)), file);
  }

  const second = await batonnet(['run', 'a.yaml', '--out', 'out'], { cwd });
  t.is(second.status, 2);
  t.regex(second.stderr, /already holds results.json.*--force/);
  t.is(saved(), first.stdout);

  const forced = await batonnet(
    ['run', 'a.yaml', '--out', 'out', '--force', '--set', 'workload.requests=5'],
    { cwd },
  );
  t.regex(forced.stdout, /req\/s[^]*Report: out\/report.html/);
  t.is(JSON.parse(saved()).points[0].requests, 5);
  t.is(readFileSync(join(cwd, 'out/notes.txt'), 'utf8'), 'mine');
});

test('a log of 90 TB is replayed at its own times, with every byte checked', async (t) => {
  const at = (time, id, size) => `${time} ${id} ${size}\n`;
  const reached = Array.from({ length: 40 }, (_, n) => at(n / 10, n, 100_000 * (n % 8) + 1));
  const later = Array.from({ length: 100 }, (_, n) => at(3600, 100 + n, 900 * 2 ** 30));
  const { points } = await resultsOf(
    {
      hardware: 'native',
      backends: [{ count: 1 }, { count: 1, server: 'builtin' }],
      workload: { trace: 'a.tr', timing: 'recorded', speed: 20, duration: '3s' },
    },
    { 'a.tr': [...reached, ...later].join('') },
  );
  t.like(points[0], { requests: 40, errors: 0, corrupt: 0, unfinished: 0, bodyBytes: 14_000_040 });
});

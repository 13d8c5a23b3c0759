import test from 'ava';
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { AWAIT, execOn, FIND_FRONTEND, PROJECT } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';

const BIG = randomBytes(5 * 1024 * 1024);
const SITE = { 'site/big.bin': BIG, 'site/small.bin': randomBytes(3000) };
const SMALLER_SITE = { ...SITE, 'site/big.bin': randomBytes(700_000) };
const LOSSY = { delay: '20ms', loss: '1%' };

const cluster = (mechanism, more = {}) => ({
  mechanism,
  hardware: 'native',
  policy: { name: 'rr', tLow: 3, tHigh: 4 },
  clients: { count: 1 },
  backends: { count: 2, docroot: 'site' },
  ...more,
});

async function play(t, topology, ...scenarios) {
  const command = [
    'timeout',
    '100',
    process.execPath,
    join(PROJECT, 'test/support/scenarios.js'),
    ...scenarios,
  ];
  const { status, stdout, stderr } = await execOn(topology, 'client1', command, SMALLER_SITE);
  t.is(status, 0, stderr);
  return JSON.parse(stdout);
}

for (const mechanism of ['handoff', 'relay']) {
  // These wait on the link and not on the CPU, so they run side by side.
  test(`${mechanism}: a 5 MB file arrives intact over a link with delay and loss`, async (t) => {
    const topology = cluster(mechanism, { clients: { count: 1, link: LOSSY } });
    const { status, bytes } = await execOn(
      topology,
      'client1',
      ['curl', '-sS', 'http://cluster/big.bin'],
      SITE,
    );
    t.is(status, 0);
    t.true(bytes.equals(BIG));
  });

  test.serial(
    `${mechanism}: a 5 MB file arrives intact, and crosses the front-end only under relay`,
    async (t) => {
      const command = ['sh', '-c', 'curl -sS http://cluster/big.bin | cmp - site/big.bin'];
      const { status, stdout } = await execOn(
        cluster(mechanism, { hardware: 'lard-1998' }),
        'client1',
        command,
        SITE,
        ['--json'],
      );
      t.is(status, 0);
      const frontend = JSON.parse(stdout).hosts.find(({ name }) => name === 'frontend');
      const bytes =
        frontend.externalRxBytes +
        frontend.externalTxBytes +
        frontend.internalRxBytes +
        frontend.internalTxBytes;
      t.true(
        mechanism === 'handoff' ? bytes > 0 && bytes < 0.05 * BIG.length : bytes > 2 * BIG.length,
        `${bytes} bytes`,
      );
    },
  );

  test.serial(
    `${mechanism}: bad heads and a full queue get an error, and the front-end goes on`,
    async (t) => {
      const topology = cluster(mechanism, {
        policy: { name: 'rr', tLow: 2, tHigh: 3 },
        backends: { count: 1, docroot: 'site' },
        frontend: { headTimeout: '1s', queue: 1 },
      });
      t.deepEqual(await play(t, topology, 'fullQueue', 'badHeads'), {
        fullQueue: { refused: [503], all: [200, 503] },
        badHeads: {
          tooLarge: [431],
          tooSlow: [408],
          silent: [],
          tls: [400],
          words: [400],
          badField: [400],
          afterwards: true,
        },
      });
    },
  );

  test.serial(`${mechanism}: wrk, ab and httperf see no errors`, async (t) => {
    const script = `
      wrk -t1 -c8 -d1s --timeout 30s -H 'Connection: close' http://cluster/small.bin
      wrk -t1 -c8 -d1s --timeout 30s http://cluster/small.bin
      ab -q -n 300 -c 20 http://cluster/small.bin
      httperf --server cluster --uri /small.bin --num-conns 100 --num-calls 2 --rate 300`;
    const { status, stdout } = await execOn(
      cluster(mechanism, { policy: 'lard-r' }),
      'client1',
      ['sh', '-ec', script],
      SITE,
    );
    t.is(status, 0);
    t.is(stdout.match(/ [1-9]\d* requests in /g).length, 2);
    t.notRegex(stdout, /Socket errors|Non-2xx/);
    t.regex(stdout, /Complete requests: +300\nFailed requests: +0\n/);
    t.regex(stdout, /2xx=200 .*\n[^]*Errors: total 0 /);
  });
}

// A sample of the 24 systems, in which each architecture has each mechanism. With rr, a back-end keeps every second request.
const SYSTEMS = [
  ['frontend', 'handoff', 'slow', 'apache'],
  ['frontend', 'relay', 'slow', 'apache'],
  ['frontend', 'relay', 'fast', 'builtin'],
  ['distributed', 'handoff', 'fast', 'apache'],
  ['distributed', 'relay', 'slow', 'builtin'],
  ['dispatcher', 'handoff', 'slow', 'builtin'],
  ['dispatcher', 'relay', 'fast', 'apache'],
  ['frontend', 'handoff', 'slow', 'apache', 'kernel'],
  ['distributed', 'handoff', 'fast', 'builtin', 'kernel'],
];
for (const system of SYSTEMS) {
  const [architecture, mechanism, communication, server, forwarder] = system;
  test.serial(`${system.join(', ')}: awkward clients get the right bytes`, async (t) => {
    const topology = cluster(mechanism, {
      architecture,
      communication,
      frontend: { forwarder },
      backends: { count: 2, docroot: 'site', server },
    });
    const scenarios = [
      'everyTcpOption',
      'splitRequest',
      'post',
      'chunkedPostThatWaits',
      'halfClose',
      'reset',
      'keepAlive',
      'portReuse',
    ];
    t.deepEqual(await play(t, topology, ...scenarios), {
      everyTcpOption: Array(8).fill(true),
      splitRequest: true,
      post: [true, true, true],
      chunkedPostThatWaits: [100, true],
      halfClose: [true, true, true, true],
      reset: true,
      // A connection that was handed off stays with its node. Relay decides for each request.
      keepAlive: { intact: [true, true, true], servers: mechanism === 'handoff' ? 1 : 2 },
      portReuse: [50, 50],
    });
  });
}

test('handoff holds while packets of the request are delayed or lost', async (t) => {
  const topology = cluster('handoff', {
    hardware: { frontendConnection: '20ms', diskLatency: '0ms', diskSeek: '0ms', diskPerKB: '0ms' },
    clients: { count: 1, link: { delay: '1ms', loss: '1%' } },
    frontend: { internalLink: { delay: '2ms' } },
  });
  t.deepEqual(await play(t, topology, 'post', 'halfClose', 'everyTcpOption'), {
    post: [true, true, true],
    halfClose: [true, true, true, true],
    everyTcpOption: Array(8).fill(true),
  });
});

test.serial("the kernel forwarder keeps a download's packets from the front-end's program", async (t) => {
  // The reader stalls until the kernel has the connection. A packet reaches the program only by the device "inject".
  const script = `${AWAIT}; ${FIND_FRONTEND}
    rules() { nsenter -t $frontend -n nft list ruleset; }
    curl -sS -m 60 cluster/big.bin | {
      await 'rules | grep -q "elements.* : "'
      cat /proc/$frontend/net/dev > before; cat
    } | cmp - site/big.bin
    await '! rules | grep -q elements'
    cat before /proc/$frontend/net/dev`;
  const topology = cluster('handoff', { frontend: { forwarder: 'kernel' } });
  const { status, stdout, stderr } = await execOn(topology, 'client1', ['sh', '-ec', script], SITE);
  const packetsOf = (device) => {
    const [before, after] = [...stdout.matchAll(new RegExp(`${device}: *\\d+ +(\\d+)`, 'g'))];
    return after[1] - before[1];
  };
  t.is(status, 0, stderr);
  t.deepEqual([packetsOf('eth0') > 0, packetsOf('inject')], [true, 0]);
});

test.serial('the model charges for the ACKs that the kernel forwards', async (t) => {
  const { points } = await resultsOf({
    slowdown: 1,
    hardware: { forwardAck: '10ms' },
    frontend: { forwarder: 'kernel' },
    clients: { count: 1, connections: 1 },
    backends: { count: 1 },
    workload: { zipf: { files: 1, size: '29KB' }, requests: 10 },
  });
  // A reply is worth ten, and each request waits for those before it. The last two may not have been charged yet.
  t.like(points[0], { requests: 10, errors: 0 });
  t.true(points[0].measuredSeconds > 0.7);
});

test.serial("a measured CPU time that leaves out the kernel's forwarding says so", async (t) => {
  const { points } = await resultsOf({
    hardware: 'native',
    backends: { count: 1 },
    workload: { zipf: { files: 1, size: '1KB' }, requests: 10 },
    sweep: { 'frontend.forwarder': ['userspace', 'kernel'] },
  });
  const saysSo = ({ warnings }) => /leaves out what the kernel forwards/.test(warnings.join());
  t.deepEqual(points.map(saysSo), [false, true]);
});

test.serial('a node that has no descriptor left still reports its counters', async (t) => {
  const script = `${FIND_FRONTEND}; free=0
    while [ -L /proc/$frontend/fd/$free ]; do free=$((free + 1)); done
    prlimit --pid $frontend --nofile=$free`;
  const { status, stdout, stderr } = await execOn(
    cluster('relay'),
    'client1',
    ['sh', '-ec', script],
    SMALLER_SITE,
    ['--json'],
  );
  t.is(status, 0, stderr);
  t.true(JSON.parse(stdout).hosts.some(({ name }) => name === 'frontend'));
});

test.serial('a connection that cannot be handed off is refused, not relayed', async (t) => {
  const { stdout } = await execOn(
    cluster('handoff'),
    'frontend',
    ['curl', '-si', 'http://cluster/small.bin'],
    SITE,
  );
  t.regex(stdout, /^HTTP\/1.1 503 [^]*cannot be handed off/);
});

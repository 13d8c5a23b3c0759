import test from 'ava';
import { encode } from 'dns-packet';
import { randomBytes } from 'node:crypto';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { sum } from '../../common/numbers.ts';
import { decodeIcp, encodeIcp, Opcode } from '../../nodes/protocol/icp.ts';
import { execOn, folderWith, PROJECT } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';

const SMALL = { architecture: 'caches', clients: { count: 1 }, origin: { link: { delay: '1ms' } } };
const rubbishTo = (host, port, good) =>
  `'${process.execPath}' '${join(PROJECT, 'test/support/datagrams.js')}' ${host} ${port} ${good.toString('hex')}`;
const droppedBy = (stdout, host) =>
  JSON.parse(stdout).hosts.find(({ name }) => name === host).malformedDatagrams;

test('curl works through any cache, ICP finds its copy, and a cache fetches only from its origin', async (t) => {
  const query = encodeIcp({ opcode: Opcode.query, number: 7, url: 'http://origin/a' });
  const script = `set -e
    for cache in 1 1 2; do curl -sS -x backend$cache:80 -w '%header{x-cache} ' -o got http://origin/a; cmp got site/a; done
    for url in http://origin/absent http://backend2/ http://origin:81/ http://origin@client1/; do curl -s -x backend1:80 -w '%{http_code} ' -o got $url; done
    curl -s -p -x backend1:80 -w '%{http_connect} ' http://origin/a || true
    grep -c 'GET /a ' /run/batonnet/origin/access.log
    ${rubbishTo('backend1', 3130, query)}`;
  const topology = { ...SMALL, policy: 'icp', backends: { count: 2, docroot: 'site', accessLog: true } };
  const { status, stdout, stderr } = await execOn(
    topology,
    'client1',
    ['sh', '-c', script],
    { 'site/a': randomBytes(900_000) },
    ['--json'],
  );
  t.is(status, 0, stderr);
  t.regex(stderr, /^MISS HIT REMOTE_HIT 404 403 403 403 403 1$/m);
  t.is(droppedBy(stdout, 'backend1'), query.length + 20);

  // tshark reads the query, and the cache's real answer to it.
  const answer = Buffer.from(/^answer (\w+)/m.exec(stderr)[1], 'hex');
  t.is(decodeIcp(answer).opcode, Opcode.hit);
  const dump = [query, answer]
    .map((bytes) => `0000 ${bytes.toString('hex').replace(/../g, '$& ')}\n`)
    .join('');
  const decoding =
    'text2pcap -q -u 3130,3130 dump a.pcap && tshark -r a.pcap -T fields -e icp.opcode -e icp.version -e icp.nr -e icp.url -e _ws.malformed';
  const decoded = execFileSync('sh', ['-c', decoding], {
    cwd: folderWith({ dump }),
    stdio: 'pipe',
  }).toString();
  t.deepEqual(
    decoded
      .trim()
      .split('\n')
      .map((line) => line.trim()),
    ['0x01\t2\t7\thttp://origin/a', '0x02\t2\t7\thttp://origin/a'],
  );
});

test('dig gets a cache of its region, and another once that has crashed', async (t) => {
  const question = encode({ id: 7, type: 'query', questions: [{ type: 'A', name: 'a604.cache' }] });
  const script = `set -e
    ask() { dig @dns +short "$1"; }
    dig @dns +noall +answer a604.west.cache
    for name in a1000.cache a1.north.cache example.org; do dig @dns $name | grep -o 'status: [A-Z]*'; done
    ${rubbishTo('dns', 53, question)}
    for try in $(seq 300); do [ "$(ask a604.east.cache)" = 10.1.2.2 ] && exit; sleep 0.1; done; exit 1`;
  const topology = {
    ...{
      ...SMALL,
      policy: 'ring-dns',
      heartbeat: { timeout: '1500ms' },
      faults: [{ at: 0, crash: 'backend1' }],
    },
    backends: [
      { count: 1, region: 'east' },
      { count: 1, region: 'west' },
    ],
  };
  const { status, stdout, stderr } = await execOn(topology, 'client1', ['sh', '-c', script], {}, ['--json']);
  t.is(status, 0, stderr);
  t.regex(stderr, /^a604.west.cache.\s+2\s+IN\s+A\s+10.1.2.2$/m);
  t.deepEqual(stderr.match(/(?<=status: )\w+/g), ['NXDOMAIN', 'NXDOMAIN', 'REFUSED']);
  t.is(droppedBy(stdout, 'dns'), question.length + 20);
});

test('after a cache is killed under load, clients go on and no reply is corrupt', async (t) => {
  const { points } = await resultsOf({
    ...{
      ...SMALL,
      policy: 'duplicated',
      hardware: 'native',
      backends: { count: 3 },
      heartbeat: { timeout: '1s' },
    },
    workload: { zipf: { files: 50, size: '20KB' }, rate: '100/s', requests: 400 },
    faults: [{ at: '0.5s', crash: 'backend2' }],
  });
  const [{ requests, errors, corrupt, caches, timeline, events }] = points;
  const missedAt = events.find(({ kind }) => kind === 'missed').seconds;
  t.deepEqual([requests + errors, corrupt], [400, 0]);
  t.true(requests > 300 && caches.failureHits > 0);
  t.is(sum(timeline.filter(({ seconds }) => seconds > missedAt).map(({ served }) => served[1])), 0);
});

test('an empty document passes from one cache to another', async (t) => {
  const curl = (cache) => `curl -s -w '%{http_code} %{size_download},' -x ${cache}:80 http://origin/empty`;
  const topology = { ...SMALL, policy: 'hash', backends: { count: 2, docroot: 'site' } };
  const command = ['sh', '-c', `${curl('backend1')}; ${curl('backend2')}`];
  t.is((await execOn(topology, 'client1', command, { 'site/empty': '' })).stdout, '200 0,200 0,');
});

// With one connection nothing races, so the emulator must do exactly what the simulator does.
for (const [policy, communication] of [
  ['icp', 'slow'],
  ['hash', 'fast'],
  ['ring-dns', 'slow'],
]) {
  test(`${policy}, ${communication}: it does what the simulator does`, async (t) => {
    const { points } = await resultsOf({
      ...{ ...SMALL, communication, slowdown: 1, clients: { count: 1, connections: 1 } },
      policy: { name: policy, ...{ icp: { queryTimeout: '1min' }, 'ring-dns': { ttl: '1h' } }[policy] },
      // Which of several holders answers ICP first is chance, so there are two caches.
      backends: { count: 2, cache: '200KB' },
      workload: { zipf: { files: 40, size: '20KB' }, requests: 120 },
      failures: policy !== 'ring-dns' && { probability: 0.03, repair: 5 },
      sweep: { engine: ['emulate', 'simulate'] },
    });
    const [emulated, simulated] = points.map(({ requests, hitRatio, localHitRatio, caches, hosts }) => ({
      ...{ requests, hitRatio, localHitRatio, caches },
      served: hosts.map((host) => host.requests),
    }));
    t.deepEqual(emulated, { ...simulated, requests: 120 });
  });
}

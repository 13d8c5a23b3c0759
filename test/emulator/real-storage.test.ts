import test from 'ava';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { batonnet, execOn, folderWith, runTopology, start, until } from '../support/cli.ts';
import { lacksRealStorage, unless } from '../support/lacks.ts';
import { resultsOf } from '../support/library.ts';
import { NODE_SERVER } from '../support/own-servers/own-servers.ts';
import { assertTwoCaches, TWO_CACHES } from '../support/real-storage.ts';
import { checkedRows } from '../support/records.ts';

const serial = unless(lacksRealStorage(), test.serial);
const withGroup = (group, more = {}) => ({
  ...TWO_CACHES,
  backends: { ...TWO_CACHES.backends, ...group },
  ...more,
});
/** Ten files, which all fit. */
const FEW = { zipf: { files: 10, alpha: 0, size: '20KB' }, requests: 300 };

serial('each node has a page cache of its own, of the size that it was given', async (t) => {
  const [point] = (await runTopology(TWO_CACHES)).points;
  assertTwoCaches(t, point);
});

serial(
  'each file is read once by each node, whichever server reads it, and the records say so',
  async (t) => {
    const groups = [{}, { server: 'nginx' }, { command: NODE_SERVER }].map((server) => ({
      ...TWO_CACHES.backends,
      count: 1,
      ...server,
    }));
    const out = join(folderWith(), 'out');
    const { points } = await runTopology(
      { ...TWO_CACHES, backends: groups, workload: FEW, records: true },
      {},
      ['--out', out],
    );
    const [point] = points;
    t.like(point, { requests: 300, errors: 0, corrupt: 0, hitRatio: 270 / 300 });
    t.deepEqual(
      point.hosts.slice(-3).map(({ diskReadBytes }) => diskReadBytes),
      Array(3).fill(10 * 20 * 1024),
    );
    t.is(
      checkedRows(t, { ...point, records: join(out, point.records) }).filter(({ hit }) => hit === 0).length,
      30,
    );
  },
);

for (const [disk, leastSeconds] of [
  [{ iops: 20 }, 40 / 20],
  [{ rate: '400KB/s' }, (40 * 20) / 400],
]) {
  serial(`a throttle of ${JSON.stringify(disk)} holds the reads back`, async (t) => {
    const workload = { zipf: { files: 100_000, alpha: 0, size: '20KB' }, requests: 40 };
    const [point] = (await resultsOf(withGroup({ count: 1, disk }, { workload }))).points;
    t.is(point.hitRatio, 0);
    // The throttle lets the reads of its first tenth of a second go at once.
    t.true(point.measuredSeconds > 0.85 * leastSeconds, `${point.measuredSeconds} s`);
  });
}

serial(
  "a cache that is full of reads under way outgrows its size, says so, and takes none of the server's memory",
  async (t) => {
    const more = {
      admission: 'none',
      clients: { count: 1, connections: 60 },
      workload: { zipf: { files: 100_000, alpha: 0, size: '128KB' }, requests: 240 },
    };
    const [point] = (await resultsOf(withGroup({ count: 1, cache: '2MB', disk: { iops: 100 } }, more)))
      .points;
    t.like(point, { requests: 240, errors: 0, corrupt: 0 });
    t.regex(
      point.warnings.join(),
      /The page cache of backend1 held [3-9].* MB on average, and backends.cache is 2 MB/,
    );
  },
);

serial('a simulated warm-up fills the page cache, and a crash empties it', async (t) => {
  const { points } = await resultsOf({
    ...withGroup({ count: 1 }),
    hardware: 'lard-1998',
    workload: { ...FEW, warmup: 500, warmupEngine: 'simulate' },
  });
  t.like(points[0], { hitRatio: 1, diskReadRatio: 0, simulated: { hitRatio: 1 } });

  const cwd = folderWith({
    'site/file': randomBytes(400_000),
    'a.yaml': withGroup({ count: 1, docroot: 'site' }, { workload: undefined }),
  });
  const ask = `client1 sh -c 'until curl -sf -m 5 cluster/file | cmp -s - site/file; do sleep 0.1; done'`;
  const count = `backend1 sh -c 'echo sectors $(awk "{ print \\$3 }" /proc/1/root/sys/dev/block/$(mountpoint -d /run/batonnet/documents/disks/backend1)/stat)'`;
  // Pages of a reply that was only just sent may outlast a crash. After a pause and another exchange, none do.
  const settle = `client1 sh -c 'sleep 0.25; for core in 0 $(($(nproc) - 1)); do taskset -c $core curl -s -o /dev/null cluster/none; done; true'`;
  const input = [
    count,
    ask,
    count,
    ask,
    count,
    settle,
    'crash backend1',
    'restart backend1',
    ask,
    count,
    '',
  ].join('\n');
  const { stdout, stderr } = await batonnet(['shell', 'a.yaml'], { cwd, input });
  const sectors = [...stdout.matchAll(/^sectors (\d+)/gm)].map(([, count]) => Number(count));
  t.deepEqual(
    sectors.map((count) => (count - sectors[0]) / 784),
    [0, 1, 1, 2],
    stdout + stderr,
  );
});

serial('a server of your own that reads nothing from its disk gets a warning', async (t) => {
  const command = `'${process.execPath}' -e "http.createServer((_, reply) => reply.end()).listen(process.env.PORT)"`;
  const [point] = (
    await resultsOf(withGroup({ count: 1, command }, { workload: { ...FEW, check: 'status' } }))
  ).points;
  t.regex(
    point.warnings.join(),
    /100.0% of the bytes asked for were not in it, but only 0.0% came from the disk/,
  );
});

serial('limits hold for a server with real storage too', async (t) => {
  const topology = withGroup({ count: 1, limits: { cpu: 0.8, memory: '300MB' } });
  const script = `cat /proc/$(grep -lsa '^/usr/sbin/apache[2]' /proc/[0-9]*/cmdline | cut -d / -f 3)/cgroup`;
  const { stdout, stderr } = await execOn(topology, 'backend1', ['sh', '-c', script]);
  t.regex(stdout, /(memory|^0):.*batonnet\.[^/]*\.backend1\/server$/m, stderr);
  t.regex(stdout, /(\bcpu\b.*|^0):.*batonnet\.[^/]*\.backend1\//m);
});

serial(
  'after kill -9 no loop device, mount or image stays, and the next run removes the cgroups',
  async (t) => {
    const images = folderWith();
    const env = { ...process.env, TMPDIR: images };
    const attached = () =>
      readdirSync('/sys/block').filter((name) => {
        const file = `/sys/block/${name}/loop/backing_file`;
        try {
          return readFileSync(file, 'utf8').startsWith(images);
        } catch {
          return false; // it is free, or no loop device
        }
      });
    const cwd = folderWith({ 'a.yaml': TWO_CACHES });
    const run = start(['exec', 'a.yaml', 'client1', '--', 'sh', '-c', 'echo held >&2; sleep 100'], {
      cwd,
      env,
    });
    await run.sees('held');
    const devices = attached();
    const cgroups = String(execFileSync('find', ['/sys/fs/cgroup', '-name', `batonnet.*-${run.child.pid}-*`]))
      .trim()
      .split('\n');
    t.is(devices.length, 2);
    t.true(cgroups.length >= 2);
    t.false(devices.some((name) => readFileSync('/proc/mounts', 'utf8').includes(`/dev/${name} `)));

    run.child.kill('SIGKILL');
    await until(() => attached().length === 0, 'the loop devices to go');
    t.deepEqual(
      readdirSync(images).filter((name) => name.startsWith('batonnet')),
      [],
    );
    t.is((await batonnet(['exec', 'a.yaml', 'client1', '--', 'true'], { cwd })).status, 0);
    t.deepEqual(cgroups.filter(existsSync), []);
  },
);

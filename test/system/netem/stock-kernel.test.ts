import test from 'ava';
import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { BIN, folderWith, TEST_DATA } from '../../support/cli.ts';
import { lacksTestData, unless } from '../../support/lacks.ts';
import { assertRefusesSome, withSlowFrontEnd } from '../../support/overload.ts';
import { assertTwoCaches, TWO_CACHES } from '../../support/real-storage.ts';
import { bootGuest, USER_ID } from './guest/guest.ts';
import { testLinks } from './link-tests.ts';

// The real command on Debian's own kernel, as an ordinary user unless a test says otherwise.
// One guest serves them all, and each cluster takes it a quarter of a minute to start.

const guest = await bootGuest();
test.after.always(() => guest.close());

const SMALL = { clients: { count: 1 }, backends: { count: 1 } };

function exec(topology, host, script, files = {}) {
  const cwd = folderWith({ ...files, 'a.yaml': topology });
  return guest.batonnet(['exec', 'a.yaml', host, '--json', '--', 'sh', '-ec', script], { cwd });
}

const asRoot = (script, options) => guest.run(['sh', '-ec', script], { ...options, asRoot: true });

// This comes first, because a module that has been loaded cannot be hidden.
test.serial(
  'a kernel without some modules gets the delay line, and a way round the kernel forwarder',
  async (t) => {
    await asRoot("printf 'install %s /bin/false\\n' sch_netem nft_fwd_netdev > /run/no-modules.conf");
    t.teardown(() => asRoot(': > /run/no-modules.conf'));

    const refused = await exec({ ...SMALL, frontend: { forwarder: 'kernel' } }, 'client1', 'true');
    t.is(refused.status, 3);
    t.regex(refused.stderr, /needs the module nft_fwd_netdev[^]*forwarder: userspace/);

    // While the delay line is stopped, four times as many frames come as the user's socket buffer holds.
    const script = `
    curl -sSf -o /dev/null cluster/
    line=$(grep -lsa '^batonnet delay line' /proc/[0-9]*/cmdline | cut -d / -f 3)
    kill -STOP $line; bash -c 'for i in {1..2000}; do echo > /dev/udp/frontend/9; done'; kill -CONT $line
    ping -c 1 -w 60 frontend > /dev/null
    nsenter --net=/run/netns/frontend nstat -as UdpNoPorts`;
    const { status, stdout, stderr } = await exec(
      { ...SMALL, clients: { count: 1, link: { delay: '1ms' } } },
      'client1',
      script,
    );
    t.is(status, 0, stderr);
    t.is(JSON.parse(stdout).shaper, 'tbf+delay-line');
    t.regex(stderr, /UdpNoPorts +2000 /);
  },
);

test.serial('doctor passes', async (t) => {
  const { status, stdout } = await guest.batonnet(['doctor']);
  t.log(stdout);
  t.is(status, 0);
  t.regex(stdout, /^ok +Namespaces +made without root/m);
  t.regex(stdout, /^ok +Forwarding in the kernel/m);
  t.regex(stdout, /^ok +Shaped links +with netem$/m);
});

const WAYS = {
  'handoff with the userspace forwarder': { frontend: { forwarder: 'userspace' } },
  'handoff with the kernel forwarder': { frontend: { forwarder: 'kernel' } },
  relay: { mechanism: 'relay' },
};
for (const [name, way] of Object.entries(WAYS)) {
  for (const communication of ['fast', 'slow']) {
    test.serial(
      `a file arrives intact over netem with delay and loss, by ${name}, ${communication}`,
      async (t) => {
        const { status, stdout, stderr } = await exec(
          {
            ...way,
            communication,
            clients: { count: 1, link: { delay: '10ms', loss: '2%' } },
            backends: { count: 1, docroot: 'site' },
          },
          'client1',
          'curl -sS -m 120 cluster/file | cmp - site/file',
          { 'site/file': randomBytes(400_000) },
        );
        t.is(status, 0, stderr);
        const { shaper, hosts } = JSON.parse(stdout);
        t.is(shaper, 'netem');
        const crossesFrontend = hosts.find((host) => host.name === 'frontend').externalTxBytes > 400_000;
        t.is(crossesFrontend, name === 'relay');
      },
    );
  }
}

unless(lacksTestData(), test.serial)('run replays a real log, and writes its report', async (t) => {
  const lines = String(gunzipSync(readFileSync(join(TEST_DATA, 'nasa-1995-08-01.log.gz')))).split('\n');
  const cwd = folderWith({
    'access.log': lines.slice(0, 300).join('\n'),
    'a.yaml': {
      slowdown: 1,
      clients: { count: 1, connections: 4 },
      backends: { count: 2 },
      workload: { trace: 'access.log', timeout: '120s' },
    },
  });
  const { status, stderr } = await guest.batonnet(['run', 'a.yaml', '--out', 'out'], { cwd });
  t.is(status, 0, stderr);
  const { points, environment } = JSON.parse(readFileSync(join(cwd, 'out/results.json'), 'utf8'));
  const replayable = lines.slice(0, 300).filter((line) => /"GET .*" 200 \d+$/.test(line));
  t.like(points[0], { requests: replayable.length, errors: 0, corrupt: 0 });
  t.true(existsSync(join(cwd, 'out/report.html')));
  t.is(environment.kernel, `Linux ${guest.release}`);

  const somaxconn = await guest.run(['unshare', '-rn', 'test', '-e', '/proc/sys/net/core/somaxconn']);
  t.is(
    'net.core.somaxconn' in environment.sysctls.everyHost,
    somaxconn.status === 0,
    'only what was set is recorded',
  );
});

test.serial('a front-end that cannot keep up refuses new connections', async (t) => {
  const cwd = folderWith(withSlowFrontEnd(20, { rate: '150/s', requests: 2000 }, { clients: { count: 1 } }));
  assertRefusesSome(t, await guest.batonnet(['run', 'a.yaml', '--json'], { cwd }), 2000);
});

testLinks(test, 'netem', guest.batonnet);

// A kernel gives a controller to one version of cgroups only. "npm test" tries this machine's, and the guest's is v2.

const LIMITED = {
  ...SMALL,
  hardware: 'native',
  backends: { count: 1, limits: { cpu: 0.8, memory: '200MB' } },
};
const CGROUPS = '/sys/fs/cgroup';
const MANAGER = `${CGROUPS}/user.slice/user-${USER_ID}.slice/user@${USER_ID}.service`;
/** It prints its cgroup and CPU quota, and the status of a process that wants too much memory. */
const SHOW_LIMITS = `cd /proc/1/root${CGROUPS}$(cut -d: -f3 /proc/self/cgroup); pwd; cat cpu.max; dd if=/dev/zero of=/dev/null bs=250M count=1 || echo "hog $?"`;

/** Runs `exec` on backend1 as "systemd-run --user --scope" would, where the user's systemd has these controllers. */
function execInScope(name, controllers, before = ':') {
  const scope = `${MANAGER}/${name}.scope`;
  const script = `
    mkdir -p ${scope}
    for parent in ${CGROUPS} ${CGROUPS}/user.slice ${MANAGER}/.. ${MANAGER}; do
      echo ${controllers.map((name) => `+${name}`).join(' ')} > $parent/cgroup.subtree_control
    done
    chown -R ${USER_ID} ${MANAGER}; echo $$ > ${scope}/cgroup.procs; ${before}
    exec setpriv --reuid=${USER_ID} --regid=${USER_ID} --clear-groups node "$BIN" exec a.yaml backend1 -- sh -c "$SHOW_LIMITS"`;
  return asRoot(script, { cwd: folderWith({ 'a.yaml': LIMITED }), env: { BIN, SHOW_LIMITS } });
}

test.serial(
  'limits under cgroups v2 are refused with the remedy, and hold once it is followed',
  async (t) => {
    const oldSystemd = await execInScope('old', ['memory']);
    t.is(oldSystemd.status, 3);
    t.regex(oldSystemd.stderr, /^Cannot set limits.cpu[^]*Delegate=cpu memory pids[^]*systemd-run --user/);

    // Its parent ends, so it is not Batonnet's.
    const shared = await execInScope('shared', ['cpu', 'memory'], '(sleep 100 > /dev/null 2>&1 &)');
    t.regex(
      shared.stderr,
      /^Cannot set limits.cpu: other programs share.*\nGive Batonnet a cgroup of its own/,
    );

    const { stdout, stderr } = await execInScope('own', ['cpu', 'memory']);
    t.regex(stdout, /\.scope\/batonnet\.[^/]*\n8000 10000\nhog 137\n/, stderr);
    t.is((await asRoot(`find ${CGROUPS} -name 'batonnet.*'`)).stdout, '');
  },
);

test.serial(
  'root can set limits from the top cgroup, and HAProxy starts with a billion descriptors allowed',
  async (t) => {
    const cwd = folderWith({ 'a.yaml': { ...LIMITED, frontend: { proxy: 'haproxy' } } });
    const script = `
    echo 1073741816 > /proc/sys/fs/nr_open; ulimit -n 1073741816
    exec node "$BIN" exec a.yaml backend1 -- sh -ec 'cat /proc/self/cgroup; nsenter --net=/run/netns/client1 curl -sSi cluster/'`;
    const { status, stdout, stderr } = await asRoot(script, { cwd, env: { BIN } });
    t.is(status, 0, stderr);
    t.regex(stdout, /^0::\/batonnet\.[^/]*\nHTTP\/1.1 200/);
  },
);

test.serial('real storage needs root and loop devices, and then works under cgroups v2', async (t) => {
  // The guest reads slowly, so only a lower limit shows the throttle.
  const backends = { ...TWO_CACHES.backends, disk: { iops: 10 }, limits: { cpu: 1.5 } };
  const cwd = folderWith({ 'a.yaml': { ...TWO_CACHES, backends } });
  const asUser = await guest.batonnet(['run', 'a.yaml'], { cwd });
  t.is(asUser.status, 3);
  t.regex(asUser.stderr, /storage: real needs root/);
  const run = 'exec node "$BIN" run a.yaml --json';
  t.regex((await asRoot(run, { cwd, env: { BIN } })).stderr, /needs loop devices.*modprobe loop/);

  const { status, stdout, stderr } = await asRoot(`PATH=$PATH:/usr/sbin /run/modprobe loop; ${run}`, {
    cwd,
    env: { BIN },
  });
  t.is(status, 0, stderr);
  const [point] = JSON.parse(stdout).points;
  t.log(point.hosts.slice(-2), point.throughput);
  assertTwoCaches(t, point);
  t.true(point.throughput * point.diskReadsPerRequest < 1.05 * 2 * 10);
  t.is(
    (await asRoot(`find ${CGROUPS} /sys/block/loop*/ -name 'batonnet.*' -o -name backing_file`)).stdout,
    '',
  );
});

test.serial('a connection that is handed off keeps its round trip', async (t) => {
  // The body never comes, so the back-end sends nothing that it could time.
  const script = `bash -c '
    exec 3<>/dev/tcp/cluster/80
    printf "GET /file HTTP/1.1\\r\\nHost: cluster\\r\\nContent-Length: 5\\r\\n\\r\\n" >&3
    for try in $(seq 60); do
      nsenter --net=/run/netns/backend1 ss -Htin "sport = 80 and dst client1" | grep " rtt:" >&2 && break
      sleep 0.5
    done'`;
  const topology = {
    clients: { count: 1, link: { delay: '50ms' } },
    backends: { count: 1, docroot: 'site' },
  };
  const { stderr } = await exec(topology, 'client1', script, { 'site/file': 'text' });
  t.true(Number(/ rtt:([\d.]+)/.exec(stderr)?.[1]) >= 99, stderr);
  t.notRegex(stderr, /bytes_sent/);
  t.log(stderr);
});

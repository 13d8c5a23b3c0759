import test from 'ava';
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildExperiment } from 'batonnet';
import { openNamespaces } from '../../emulator/runtimes/namespaces/sandbox.ts';
import { fileOf } from '../../emulator/runtimes/runtime.ts';
import {
  batonnet,
  execOn,
  FIND_FRONTEND,
  folderWith,
  PROJECT,
  runTopology,
  start,
  until,
} from '../support/cli.ts';
import { lacksRoot, unless } from '../support/lacks.ts';
import { descendantsOf, pidNamespaceOf, survivors } from '../support/processes.ts';

const LONG = {
  slowdown: 1,
  clients: { count: 1, connections: 2 },
  backends: { count: 2 },
  workload: { zipf: {}, duration: '120s' },
};
const isApache = ({ command }) => command.startsWith('/usr/sbin/apache2 -X');
const hostNetwork = () =>
  ['link', 'netns'].map((kind) =>
    execFileSync('ip', [kind], { env: { PATH: '/usr/sbin:/sbin:/usr/bin' } }).toString(),
  );

/** Starts a long run, and waits until it has a process that fits. */
async function runUntil(fits, topology = LONG) {
  const cwd = folderWith({ 'a.yaml': topology });
  const run = start(['run', 'a.yaml', '--out', 'out'], { cwd });
  const found = await until(() => descendantsOf(run.child.pid).find(fits), 'the process');
  return { ...run, cwd, found };
}

/** Does something that ends a run, and waits until nothing of it is left. */
async function endAndWait(run, end) {
  const processes = descendantsOf(run.child.pid);
  const namespaces = processes
    .map(({ pid }) => pidNamespaceOf(pid))
    .filter((name) => name && name !== pidNamespaceOf('self'));
  end();
  const result = await run.done;
  result.stderr = result.stderr.replace('At slowdown 1 this will take about 2 min.\n', '');
  await until(() => survivors(processes, namespaces).length === 0, 'its processes to end');
  return result;
}

const STAGES = {
  'while the cluster is built': ({ command }) => command.startsWith('unshare'),
  'while Apache starts': isApache,
};

for (const [stage, fits] of Object.entries(STAGES)) {
  for (const signal of ['SIGINT', 'SIGKILL']) {
    test.serial(`${signal} ${stage} leaves nothing`, async (t) => {
      const before = hostNetwork();
      const run = await runUntil(fits);
      const { status, stderr } = await endAndWait(run, () => run.child.kill(signal));
      t.is(status, signal === 'SIGINT' ? 130 : null);
      // A slow start also logs its progress.
      t.is(
        stderr.replace(/^\d+% .*\n/gm, ''),
        signal === 'SIGINT' ? 'No point finished, so there is no report.\n' : '',
      );
      t.deepEqual(hostNetwork(), before);
      t.false(existsSync('/run/batonnet'));
    });
  }
}

test.serial('a file that is staged just after Ctrl-C fails, and does not hang the command', async (t) => {
  const sandbox = await openNamespaces(buildExperiment(LONG).points[0].topology);
  await sandbox.close();
  await t.throwsAsync(sandbox.put([fileOf('/run/batonnet/late/file', '')]), { code: 'ENOENT' });
});

test.serial('an interrupted sweep keeps its finished points, and says that it is not whole', async (t) => {
  const cwd = folderWith({ 'a.yaml': { ...LONG, sweep: { 'workload.requests': [5, 1_000_000] } } });
  const run = start(['run', 'a.yaml', '--out', 'out'], { cwd });
  await run.sees('[1/2] workload.requests=5: ');
  t.is(JSON.parse(readFileSync(join(cwd, 'out/results.json'))).points.length, 1);
  await endAndWait(run, () => run.child.kill('SIGINT'));
  t.regex(readFileSync(join(cwd, 'out/report.html'), 'utf8'), /did not finish: it has 1 of its 2 points/);
});

const DEATHS = {
  Apache: [isApache, /^backend\d died[^]*Apache was killed by SIGKILL/],
  'a node agent': [
    ({ command }) => command === 'batonnet backend2',
    /^backend2 died: it was killed by SIGKILL/,
  ],
  'the front-end': [({ command }) => command === 'batonnet frontend', /^frontend died/],
};

for (const [victim, [fits, message]] of Object.entries(DEATHS)) {
  test.serial(`if ${victim} dies, the run ends with its name`, async (t) => {
    const run = await runUntil(fits);
    const { status, stderr } = await endAndWait(run, () => process.kill(run.found.pid, 'SIGKILL'));
    t.is(status, 1);
    t.regex(stderr, message);
    t.false(existsSync(join(run.cwd, 'out')));
  });
}

test.serial('two runs at once each get their own cluster', async (t) => {
  const topology = (size) => ({
    hardware: 'native',
    backends: { count: 2 },
    workload: { zipf: { files: 5, size }, requests: 1000 },
  });
  const [small, large] = await Promise.all([runTopology(topology('1KB')), runTopology(topology('2KB'))]);
  t.like(small.points[0], { requests: 1000, errors: 0, corrupt: 0, bodyBytes: 1000 * 1024 });
  t.like(large.points[0], { requests: 1000, errors: 0, corrupt: 0, bodyBytes: 2000 * 1024 });
});

test.serial(
  "exec passes output and status through, and runs with the host's name and pinned sysctls",
  async (t) => {
    const script =
      'hostname; cat /proc/sys/net/ipv4/tcp_congestion_control; ls /sys/class/net; curl -s backend2; echo oops >&2; exit 7';
    const { status, stdout, stderr } = await execOn(
      { backends: { count: 2 }, mechanism: 'relay' },
      'frontend',
      ['sh', '-c', script],
    );
    t.is(status, 7);
    t.regex(stdout, /^frontend\nreno\n[^]*eth0\neth1\n[^]*This is a Batonnet cluster/);
    t.is(stderr, 'oops\n');
  },
);

test.serial('a missing tool gets its remedy and status 3', async (t) => {
  const cwd = folderWith({ 'a.yaml': LONG });
  const { status, stderr } = await batonnet(['run', 'a.yaml'], { cwd, env: { PATH: cwd } });
  t.is(status, 3);
  t.regex(stderr, /^Cannot find .*unshare.*apt-get install .*util-linux/);
  t.false(existsSync(join(cwd, 'results')));
});

// As an ordinary user, every other test shows this already.
unless(lacksRoot(), test.serial)('handoff over a shaped link works without root', async (t) => {
  // A copy, because the user nobody may not be allowed into the checkout or into Node's folder.
  const copy = mkdtempSync(join(tmpdir(), 'batonnet-nobody-'));
  t.teardown(() => rmSync(copy, { recursive: true }));
  cpSync(PROJECT, copy, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !/\/(\.git|results|canvas|typescript)$/.test(path),
  });
  cpSync(process.execPath, join(copy, 'node'));
  chmodSync(copy, 0o777);
  const settings = [
    'clients.link={rate: 100Mbit, delay: 1ms}',
    'hardware=native',
    'frontend.forwarder=kernel', // it needs every right that the other does, and more
    'workload={zipf: {}, requests: 300}',
  ];
  const { status, stdout, stderr } = await batonnet(
    ['run', 'topologies/examples/starter.yaml', '--json', ...settings.flatMap((one) => ['--set', one])],
    {
      launcher: [join(copy, 'node'), 'bin/batonnet'],
      cwd: copy,
      uid: 65534,
      gid: 65534,
      env: { PATH: '/usr/bin:/bin', HOME: copy, TMPDIR: copy },
    },
  );
  t.is(status, 0, stderr);
  t.like(JSON.parse(stdout).points[0], { requests: 300, errors: 0, corrupt: 0 });
});

test.serial("the command ends even if a host's program was stopped for a while", async (t) => {
  const script = `${FIND_FRONTEND}; kill -STOP $frontend; sleep 0.2; kill -CONT $frontend`;
  const topology = { clients: { count: 1 }, backends: { count: 1 } };
  t.is((await execOn(topology, 'client1', ['sh', '-ec', script])).status, 0);
});

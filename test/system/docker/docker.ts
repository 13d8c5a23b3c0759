import test from 'ava';
import Docker from 'dockerode';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, chmodSync, cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { batonnet, BIN, execOn, folderWith, PROJECT, runTopology, start } from '../../support/cli.ts';
import { testLimits } from '../../support/limits.ts';
import { assertRefusesSome, withSlowFrontEnd } from '../../support/overload.ts';
import { assertHandsOffTo, BUSYBOX, BUSYBOX_ARGUMENTS } from '../../support/own-servers/own-servers.ts';
import { checkedRows } from '../../support/records.ts';

// "npm run test:docker" runs these, beside a real engine.

const api = new Docker();
const DOCKER = ['--runtime', 'docker'];
const SMALL = { clients: { count: 1 }, backends: { count: 1 } };
const ONE_AT_A_TIME = {
  hardware: { diskLatency: '1ms' },
  slowdown: 1,
  clients: { count: 1, connections: 1 },
  workload: { zipf: { files: 20, size: '70KB' }, requests: 100 },
};

/** What the command with this process number has in the engine. */
async function madeBy({ pid }) {
  const filters = { label: ['batonnet.run'] };
  const isIts = ({ Labels }) => Labels['batonnet.run'].split('-')[2] === String(pid);
  const containers = (await api.listContainers({ all: true, filters })).filter(isIts);
  const volumes = ((await api.listVolumes({ filters })).Volumes ?? []).filter(isIts);
  return { containers, volumes };
}
const NOTHING = { containers: [], volumes: [] };

/** A cluster that stays up. */
async function hold(topology = SMALL) {
  const cwd = folderWith({ 'a.yaml': topology });
  const run = start(['exec', 'a.yaml', 'client1', ...DOCKER, '--', 'sh', '-c', 'echo held >&2; sleep 100'], {
    cwd,
  });
  await run.sees('held');
  return run;
}

test.serial(
  'handoff and relay, fast and slow, serve every byte and meet the modelled caches as simulated',
  async (t) => {
    const sweep = { mechanism: ['handoff', 'relay'], communication: ['slow', 'fast'] };
    const topology = { ...ONE_AT_A_TIME, policy: 'lb', backends: { count: 2 }, sweep };
    const { points, environment } = await runTopology(topology, {}, DOCKER);
    t.is(environment.runtime, 'docker');
    t.regex(`${environment.versions.docker} ${environment.versions.apache}`, /^\d\S* 2\.4\.\d+$/);
    t.is(points.length, 4);
    for (const { params, hosts, simulated, ...point } of points) {
      t.like(point, {
        requests: 100,
        errors: 0,
        corrupt: 0,
        bodyBytes: 100 * 70 * 1024,
        hitRatio: simulated.hitRatio,
      });
      const frontend = hosts.find(({ name }) => name === 'frontend');
      t.is(frontend.externalTxBytes > point.bodyBytes, params.mechanism === 'relay');
      t.is(
        frontend.internalRxBytes > point.bodyBytes,
        params.mechanism === 'relay' && params.communication === 'slow',
      );
    }
  },
);

test.serial(
  'a relay that cannot keep up refuses new connections, in a sweep that shares the cores',
  async (t) => {
    const changes = { mechanism: 'relay', repeat: 2 };
    const cwd = folderWith(withSlowFrontEnd(2, { rate: '1500/s', requests: 5000 }, changes));
    assertRefusesSome(
      t,
      await batonnet(['run', 'a.yaml', '--json', '--jobs', '2', ...DOCKER], { cwd }),
      10_000,
    );
  },
);

test.serial('nginx serves behind HAProxy', async (t) => {
  const topology = {
    ...ONE_AT_A_TIME,
    mechanism: 'relay',
    frontend: { proxy: 'haproxy' },
    backends: { count: 1, server: 'nginx' },
  };
  const { points } = await runTopology(topology, {}, DOCKER);
  t.like(points[0], { requests: 100, errors: 0, corrupt: 0 });
});

test.serial(
  "exec has the working folder, a private docroot and a shaped link, and gives the command's status",
  async (t) => {
    const secret = randomBytes(200_000);
    const cwd = folderWith({
      'site/a.bin': secret,
      'a.yaml': {
        architecture: 'distributed',
        clients: { count: 1, link: { rate: '100Mbit', delay: '20ms' } },
        backends: { count: 2, docroot: 'site' },
      },
    });
    chmodSync(join(cwd, 'site/a.bin'), 0o600);
    const script = 'curl -sf cluster/a.bin -o got; hostname; ping -c 1 backend2; echo oops >&2; exit 7';
    const { status, stdout, stderr } = await batonnet(
      ['exec', 'a.yaml', 'client1', ...DOCKER, '--', 'sh', '-c', script],
      { cwd },
    );
    t.deepEqual([status, stderr], [7, 'oops\n']);
    t.true(readFileSync(join(cwd, 'got')).equals(secret));
    t.true(Number(/^client1\n[^]*time=([\d.]+)/.exec(stdout)[1]) >= 40);
  },
);

test.serial('each host is a labelled container with few capabilities, and Ctrl-C removes them', async (t) => {
  const run = await hold({ ...SMALL, clients: { count: 2 } });
  const { containers, volumes } = await madeBy(run.child);
  const capabilities = {};
  for (const { Id, Labels } of containers) {
    const { HostConfig } = await api.getContainer(Id).inspect();
    t.like(HostConfig, { Privileged: false, NetworkMode: 'none', CapDrop: ['ALL'] });
    capabilities[Labels['batonnet.host']] = HostConfig.CapAdd.join(' ').replaceAll('CAP_', '');
  }
  t.deepEqual(capabilities, {
    switches: 'NET_ADMIN',
    client1: 'NET_ADMIN NET_RAW DAC_OVERRIDE',
    client2: 'NET_ADMIN',
    frontend: 'NET_ADMIN NET_RAW',
    backend1: 'NET_ADMIN SETUID SETGID',
  });
  t.is(volumes.length, 1);
  run.child.kill('SIGINT');
  t.is((await run.done).status, 130);
  t.deepEqual(await madeBy(run.child), NOTHING);
});

test.serial('Ctrl-C while the containers start removes them too', async (t) => {
  const cwd = folderWith({ 'a.yaml': {} });
  const run = start(['exec', 'a.yaml', 'client1', ...DOCKER, '--', 'sleep', '100'], { cwd });
  while ((await madeBy(run.child)).containers.length < 2 && run.child.exitCode === null);
  run.child.kill('SIGINT');
  t.like(await run.done, { status: 130, stderr: '' });
  t.deepEqual(await madeBy(run.child), NOTHING);
});

test.serial('what a killed run left goes at the next start, and nothing else does', async (t) => {
  const [killed, living] = await Promise.all([hold(), hold()]);
  t.teardown(() => living.child.kill('SIGINT') && living.done);
  const [{ Image, Labels }] = (await madeBy(killed.child)).containers;
  // One that was made but never started does not end with its run.
  await api.createContainer({ Image, Labels, Cmd: ['true'] });
  const name = `batonnet-bystander-${process.pid}`;
  const bystander = await api.createContainer({ name, Image, Cmd: ['true'] });
  await api.createVolume({ Name: name });
  t.teardown(() => Promise.all([bystander.remove(), api.getVolume(name).remove()]));
  killed.child.kill('SIGKILL');
  await killed.done;
  t.is((await madeBy(killed.child)).volumes.length, 1);

  t.is((await execOn(SMALL, 'client1', ['true'], {}, DOCKER)).status, 0);
  t.deepEqual(await madeBy(killed.child), NOTHING);
  t.is((await madeBy(living.child)).containers.length, 4);
  await t.notThrowsAsync(Promise.all([bystander.inspect(), api.getVolume(name).inspect()]));
});

test.serial("if a host's container is killed, the run fails with its name", async (t) => {
  const run = await hold();
  const { Id } = (await madeBy(run.child)).containers.find(
    ({ Labels }) => Labels['batonnet.host'] === 'backend1',
  );
  await api.getContainer(Id).kill();
  const { status, stderr } = await run.done;
  t.is(status, 1);
  t.regex(stderr, /backend1/);
  t.deepEqual(await madeBy(run.child), NOTHING);
});

test.serial('the image is built again when the code changes, and only then', async (t) => {
  const copy = folderWith();
  for (const name of readdirSync(PROJECT).filter(
    (name) => !/^(\.git|build|results|node_modules|test)$/.test(name),
  ))
    cpSync(join(PROJECT, name), join(copy, name), { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), join(copy, 'node_modules'));
  const mark = randomBytes(8).toString('hex');
  appendFileSync(join(copy, 'nodes/client/main.ts'), `process.env.MARK = '${mark}';\n`);
  const cwd = folderWith({ 'a.yaml': SMALL });
  const args = ['exec', 'a.yaml', 'client1', ...DOCKER, '--', 'grep', '-c', mark, '/opt/batonnet/client.js'];

  const changed = await batonnet(args, { cwd, launcher: [process.execPath, join(copy, 'bin/batonnet')] });
  const [, image] = /^Building the image (\S+)/.exec(changed.stderr);
  t.teardown(() => api.getImage(image).remove());
  t.is(changed.stdout, '1\n');
  t.like(await batonnet(args, { cwd }), { stdout: '0\n', stderr: '' });
});

test.serial('a base that cannot be had is named, with the way to choose another', async (t) => {
  const cwd = folderWith({ 'a.yaml': SMALL });
  const env = { ...process.env, BATONNET_DOCKER_BASE: '127.0.0.1:1/absent' };
  const { status, stderr } = await batonnet(['exec', 'a.yaml', 'client1', ...DOCKER, '--', 'true'], {
    cwd,
    env,
  });
  t.is(status, 3);
  t.regex(stderr, /could not get the base image 127.0.0.1:1\/absent[^]*BATONNET_DOCKER_BASE/);
});

test.serial('a back-end is crashed and restarted, and a standby takes over', async (t) => {
  const faults = [
    { at: 0, crash: 'backend1' },
    { at: 0, crash: 'frontend' },
    { at: '1s', restart: 'backend1' },
  ];
  const topology = { ...SMALL, persistent: 'rehandoff', frontend: { standby: true }, faults };
  const script = `
    for try in $(seq 100); do curl -sf -m 0.5 cluster/ || break; sleep 0.05; done
    for try in $(seq 100); do curl -sf -m 0.5 cluster/ cluster/ && exit; sleep 0.1; done; exit 1`;
  const { status, stderr } = await execOn(topology, 'client1', ['sh', '-c', script], {}, DOCKER);
  t.is(status, 0, stderr);
  t.regex(stderr, /restart backend1[^]*standby took over|standby took over[^]*restart backend1/);
});

test.serial('caches find each other by DNS and fetch from their origin', async (t) => {
  const topology = {
    ...ONE_AT_A_TIME,
    hardware: 'native',
    architecture: 'caches',
    policy: 'ring-dns',
    backends: { count: 2 },
  };
  const [point] = (await runTopology(topology, {}, DOCKER)).points;
  t.like(point, { requests: 100, errors: 0, corrupt: 0 });
  t.true(point.hitRatio > 0.5);
});

test.serial('a capture and the monitor see every request to a prefork Apache', async (t) => {
  const topology = {
    ...{ ...ONE_AT_A_TIME, architecture: 'distributed', policy: 'local', capture: 'backend1', monitor: true },
    backends: { count: 1, processes: { max: 8 }, sockets: 1000 },
  };
  const [{ monitor, captures }] = (await runTopology(topology, {}, DOCKER)).points;
  t.like(monitor, { connections: 100, requests: 100, responses: 100 });
  t.true(captures[0].packets >= 700);
});

test.serial("a shell changes a link, reaches a user's host and is attached to", async (t) => {
  const cwd = folderWith({ 'a.yaml': { ...SMALL, hosts: [{ name: 'sink' }] } });
  const { child, done } = start(['shell', 'a.yaml', ...DOCKER], { cwd, stdio: 'pipe' });
  const attach = `sh '${process.execPath}' '${BIN}' attach sink --to ${child.pid} -- hostname </dev/null`;
  child.stdin.end(
    ['link client1 delay 1ms rate 10Mbit', 'client1 cat', 'pingall', 'iperf', attach].join('\n'),
  );
  const { status, stdout, stderr } = await done;
  t.is(status, 0, stderr);
  t.regex(stdout, /\(12\/12 received\)\nclient1 -> backend1: [\d.]+ Mbit\/s\nsink\n$/);
});

test.serial('exec ends when its reader leaves', async (t) => {
  const cwd = folderWith({ 'a.yaml': SMALL });
  const { child, done } = start(['exec', 'a.yaml', 'client1', ...DOCKER, '--', 'yes'], { cwd });
  child.stdout.once('data', () => child.stdout.destroy());
  t.is((await done).status, 141);
  t.deepEqual(await madeBy(child), NOTHING);
});

test.serial('with no engine, it says so in one line', async (t) => {
  const cwd = folderWith({ 'a.yaml': ONE_AT_A_TIME });
  const env = { ...process.env, DOCKER_HOST: `unix://${cwd}/docker.sock` };
  const { status, stdout, stderr } = await batonnet(['run', 'a.yaml', ...DOCKER], { cwd, env });
  t.deepEqual([status, stdout, readdirSync(cwd)], [3, '', ['a.yaml']]);
  t.regex(stderr, /^No Docker engine is running at [^\n]*\n$/);
});

testLimits(test.serial, DOCKER);

test.serial('records come out of the containers, with their hits', async (t) => {
  const workload = { ...ONE_AT_A_TIME.workload, warmup: 0 };
  const cwd = folderWith({ 'a.yaml': { ...SMALL, ...ONE_AT_A_TIME, workload, records: true } });
  const { status, stdout, stderr } = await batonnet(['run', 'a.yaml', '--out', 'out', '--json', ...DOCKER], {
    cwd,
  });
  t.is(status, 0, stderr);
  const [point] = JSON.parse(stdout).points;
  const rows = checkedRows(t, { ...point, records: join(cwd, 'out', point.records) });
  t.is(rows.filter(({ hit }) => hit === 1).length / rows.length, point.hitRatio);
});

/** An image with nothing in it but BusyBox, which serves as a user who is not root. */
function buildServerImage(t) {
  const image = `batonnet-test-server-${process.pid}`;
  const context = folderWith({
    busybox: readFileSync(BUSYBOX),
    Dockerfile: `FROM scratch
      COPY busybox /bin/
      RUN ["/bin/busybox", "--install", "-s", "/bin"]
      USER 1234
      CMD exec ${BUSYBOX_ARGUMENTS}`,
  });
  chmodSync(join(context, 'busybox'), 0o755);
  execFileSync('docker', ['build', '--quiet', '--tag', image, context], { stdio: 'pipe' });
  t.teardown(() => api.getImage(image).remove({ force: true }));
  return image;
}

test.serial("an image's server takes handoffs over a lossy link", (t) =>
  assertHandsOffTo(t, { image: buildServerImage(t) }, DOCKER),
);

test.serial('an image and a command serve side by side, are measured, and survive faults', async (t) => {
  const image = buildServerImage(t);
  const topology = {
    policy: 'rr',
    clients: { count: 1 },
    backends: [
      { count: 1, image, limits: { cpu: 0.5 } },
      { count: 1, command: 'node server.mjs' },
    ],
    workload: { zipf: { files: 20, size: '2KB' }, rate: '50/s', duration: '6s' },
    faults: [
      { at: '0s', slow: 'backend1', cpuSpeed: 0.5, for: '200ms' },
      { at: '500ms', crash: 'backend1' },
      { at: '1s', restart: 'backend1' },
    ],
  };
  const files = { 'server.mjs': readFileSync(join(PROJECT, 'test/support/own-servers/server.mjs')) };
  const { points, environment } = await runTopology(topology, files, DOCKER);
  t.regex(environment.versions[`image ${image}`], /^sha256:/);
  t.is(points[0].corrupt, 0);
  t.true(points[0].hosts.slice(-2).every(({ requests, cpuSeconds }) => requests > 0 && cpuSeconds > 0));
  t.true(points[0].events.some(({ kind }) => kind === 'restart'));
});

test.serial(
  'an image that is missing or dies is named, and its container goes with a run that is killed',
  async (t) => {
    const image = buildServerImage(t);
    const tryWith = (backends) =>
      execOn({ ...SMALL, backends: { count: 1, ...backends } }, 'client1', ['true'], {}, DOCKER);
    const dies = await tryWith({ image, command: 'echo no database; exit 3' });
    t.regex(
      dies.stderr,
      /backend1 has lost the server of backends.image: it exited with status 3. Its last log lines:\n {2}no database/,
    );
    const missing = await tryWith({ image: 'localhost:1/no-such-image' });
    t.regex(
      missing.stderr,
      /Docker could not get the image localhost:1\/no-such-image[^]*Build or pull it first/,
    );

    const run = await hold({ ...SMALL, backends: { count: 1, image } });
    const { Id } = (await madeBy(run.child)).containers.find(({ Image }) => Image === image);
    const removed = api.getContainer(Id).wait({ condition: 'removed' });
    run.child.kill('SIGKILL');
    await t.notThrowsAsync(removed);
  },
);

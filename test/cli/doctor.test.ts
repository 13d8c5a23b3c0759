import test from 'ava';
import { TOOLS_DIR } from '../../emulator/machine/project.ts';
import { findExtra } from '../../nodes/host/extras.ts';
import { batonnet, BIN, DEMO, folderWith } from '../support/cli.ts';

// These systems are not at hand, so each test shows Batonnet the sign by which it knows one.

const FAILING = (complaint) => `#!/bin/sh\necho "${complaint}" >&2; exit 1\n`;
const PRETEND_WSL2 = "require('os').release = () => '5.10.16.3-microsoft-standard-WSL2';";

/** Runs the command after a script, which may mount things and change its own user namespace's limits. */
function batonnetAfter(script, args, files) {
  const setUp = `[ ! -d bin ] || chmod +x bin/*; PATH=$PWD/bin:$PATH; ${script}; exec "$@"`;
  const launcher = ['unshare', '--map-root-user', '--mount', 'sh', '-ec', setUp, 'sh', process.execPath, BIN];
  return batonnet(args, { cwd: folderWith(files), launcher });
}

/** Gives the checks by their names, and the detail of the first that a machine must pass and does not. */
async function failureOfDoctor(files, script) {
  const { status, stdout } = await batonnetAfter(script, ['doctor', '--json'], files);
  const { checks } = JSON.parse(stdout);
  return {
    status,
    checks: Object.fromEntries(checks.map((check) => [check.name, check])),
    detail: checks.find(({ name, ok, optional }) => !ok && !optional && name !== 'Figures').detail,
  };
}

const HIDE_APACHE =
  'for place in /usr/lib/apache2 /usr/lib64/httpd; do [ ! -d $place ] || mount -t tmpfs none $place; done';

test('doctor goes on after a failure, and tries the cluster without Apache', async (t) => {
  const { status, checks } = await failureOfDoctor(
    { 'bin/nft': FAILING('Error: Could not process rule'), 'wsl.cjs': PRETEND_WSL2 },
    `${HIDE_APACHE}; export NODE_OPTIONS="--require ./wsl.cjs"`,
  );
  t.is(status, 3);
  const outcomes = ['Apache', 'Relay', 'Handoff', 'Shaped links'].map((name) => checks[name].ok);
  t.deepEqual(outcomes, [false, true, false, true]);
  t.regex(checks.Apache.detail, /backends.server: builtin needs no Apache/);
  t.regex(checks['Forwarding in the kernel'].detail, /WSL2's kernels are built without it.\n.*userspace.*$/);
});

test('a limit on network namespaces is named', async (t) => {
  const limitTo = (count) => `echo ${count} > /proc/sys/user/max_net_namespaces`;
  const { detail, checks } = await failureOfDoctor({}, limitTo(0));
  t.regex(detail, /even to root[^]*sudo sysctl user.max_net_namespaces=10000[^]*simulator/);
  t.like(checks.Relay, { ok: null, detail: 'not tried: it needs Namespaces' });
  t.true(checks.Apache.ok);

  const { status, stderr } = await batonnetAfter(limitTo(4), ['exec', DEMO, 'client1', 'true']);
  t.is(status, 3);
  t.regex(stderr, /allows too few[^]*sudo sysctl user.max_net_namespaces=/);
});

test("Ubuntu 22.04's nginx is given nothing that it refuses", async (t) => {
  const { path, env } = findExtra('nginx', TOOLS_DIR);
  const nginx = `#!/bin/sh
    [ "$1" != -v ] || { echo 'nginx version: nginx/1.18.0 (Ubuntu)' >&2; exit; }
    for word; do [ "$word" != -e ] || exit 1; done
    ! grep -qw keepalive_time "$word" && LD_LIBRARY_PATH='${env.LD_LIBRARY_PATH ?? ''}' exec '${path}' "$@"`;
  const { status, stdout, stderr } = await batonnetAfter(
    'mount --bind bin /usr/local/sbin',
    ['exec', 'a.yaml', 'client1', '--', 'curl', '-sSi', 'cluster/'],
    { 'bin/nginx': nginx, 'a.yaml': { clients: { count: 1 }, backends: { count: 1, server: 'nginx' } } },
  );
  t.is(status, 0, stderr);
  t.regex(stdout, /^HTTP\/1.1 200 OK\r\nServer: nginx/);
});

test("doctor has a remedy for Ubuntu 24.04's rule on user namespaces", async (t) => {
  const { status, detail } = await failureOfDoctor(
    {
      'bin/unshare': FAILING('unshare: write failed /proc/self/uid_map: Operation not permitted'),
      'kernel/apparmor_restrict_unprivileged_userns': '1\n',
    },
    'mkdir kernel/random; cat /proc/sys/kernel/random/boot_id > kernel/random/boot_id; mount --bind kernel /proc/sys/kernel',
  );
  t.is(status, 3);
  t.regex(detail, /Ubuntu 24.04[^]*sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0/);
});

test('doctor has a remedy for WSL2', async (t) => {
  const { status, detail } = await failureOfDoctor(
    {
      'bin/ip': FAILING('Operation not supported'),
      'wsl.cjs': PRETEND_WSL2,
    },
    'export NODE_OPTIONS="--require ./wsl.cjs"',
  );
  t.is(status, 3);
  t.regex(detail, /Operation not supported[^]*wsl --update/);
});

test('doctor has a remedy for macOS', async (t) => {
  // Only the bundle is told so, because the packages outside it would look for their macOS binaries.
  const pretend = `Object.defineProperty(process, 'platform', {
    get: () => (/bundled-command/.test(new Error().stack.split('\\n')[2]) ? 'darwin' : 'linux'),
  });`;
  const { status, detail } = await failureOfDoctor(
    { 'mac.cjs': pretend },
    'export NODE_OPTIONS="--require ./mac.cjs"',
  );
  t.is(status, 3);
  t.regex(detail, /^Emulation needs Linux. Run Batonnet in its container.*simulator/);
});

import test from 'ava';
import { batonnet, BIN, folderWith } from '../support/cli.ts';

// These systems are not at hand, so each test shows Batonnet the sign by which it knows one.

const FAILING = (complaint) => `#!/bin/sh\necho "${complaint}" >&2; exit 1\n`;

async function failureOfDoctor(files, script) {
  const cwd = folderWith(files);
  const setUp = `chmod +x bin/* 2>/dev/null || true; PATH=$PWD/bin:$PATH; ${script}; exec "$@"`;
  const launcher = ['unshare', '--map-root-user', '--mount', 'sh', '-ec', setUp, 'sh', process.execPath, BIN];
  const { status, stdout } = await batonnet(['doctor', '--json'], { cwd, launcher });
  return {
    status,
    detail: JSON.parse(stdout).checks.find(({ name, ok }) => !ok && name !== 'Figures').detail,
  };
}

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
      'wsl.cjs': "require('os').release = () => '5.10.16.3-microsoft-standard-WSL2';",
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
  t.regex(detail, /^Emulation needs Linux. On macOS.*virtual machine.*simulator/);
});

import test from 'ava';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../scripts/setup/programs.js';
import { DEBIAN, FEDORA, pretendMachine } from './pretend-machine.ts';

const SETUP = 'scripts/setup.js';
const START = 'scripts/start.cjs';
const SIMULATED_DEMOS =
  /^run \S+demo.yaml --engine simulate\nrun \S+communication.yaml --engine simulate\n$/m;
/** It compiles only with Cairo's headers. */
const NPM = `[ -e "$HOME/has-libcairo2-dev" ] || { echo "gyp ERR! no cairo" >&2; exit 1; }; : > built.js`;

test('a first set-up prints a line a step, and nothing of an attempt that a later one mends', async (t) => {
  const { run } = pretendMachine({ programs: { ...DEBIAN, npm: NPM }, unbuilt: ['canvas'] });
  const variables = { MISSING: 'nftables cpio libcairo2-dev' };
  const first = await run([SETUP, '--netem'], variables);
  t.like(first, { status: 0, stdout: '' });
  t.deepEqual(first.stderr.split('\n'), [
    'setup: installing Debian packages: nftables cpio',
    'setup: building the package canvas, for figures',
    'setup: installing Debian packages: libcairo2-dev',
    'setup: building the package canvas with them',
    '',
  ]);
  t.like(await run([SETUP, '--netem'], variables), { status: 0, stderr: '' });
});

test("a step that fails for good shows its program's output", async (t) => {
  const { run } = pretendMachine({ programs: { ...DEBIAN, npm: NPM }, unbuilt: ['canvas'] });
  const { status, stderr } = await run([SETUP, '--figures'], { MISSING: 'fontconfig', BROKEN: '1' });
  t.is(status, 3);
  t.regex(
    stderr,
    /no space left\n.*\n {2}apt-get install fontconfig\n[^]*gyp ERR! no cairo\n.*did not build/,
  );
  t.notRegex(stderr, /pmstatus/);
});

test('on a terminal, progress is drawn in place, and only after sudo has had its password', async (t) => {
  // Each pause is for a redraw: one that would spoil the prompt, and one that shows the progress.
  const pause = `${findProgram('sleep')} 0.6`;
  const programs = {
    ...DEBIAN,
    'apt-get': `${DEBIAN['apt-get']}; ${pause}`,
    sudo: `printf 'Password: ' >&2; ${pause}; echo accepted >&2; exec "$@"`,
  };
  const onTerminal = ['/bin/sh', '-c', `${findProgram('script')} -qec "$*" /dev/null`, 'sh'];
  const { run } = pretendMachine({ programs, uid: 1000 });
  const { status, stdout } = await run([SETUP, '--figures'], { MISSING: 'fontconfig' }, onTerminal);
  t.is(status, 0);
  t.regex(
    stdout.replaceAll('\r\x1b[K', '<erase>'),
    /^setup: .*with sudo: fontconfig\r\nPassword: accepted\r\n<erase>.*installing 42%.*<erase>$/,
  );
});

test('with no sudo, set-up names the command for an administrator, and goes on', async (t) => {
  const { run } = pretendMachine({
    programs: { ...DEBIAN, npm: ': > built.js' },
    uid: 1000,
    unbuilt: ['pcap'],
  });
  const { status, stderr } = await run([SETUP], { MISSING: 'nftables' });
  t.is(status, 3);
  t.regex(
    stderr,
    /there is no sudo.*\n {2}apt-get install nftables\nsetup: building the package pcap[^\n]*\n$/,
  );
});

test('a user whom sudo refuses is asked only once', async (t) => {
  const programs = { ...DEBIAN, npm: NPM, sudo: 'echo "not in the sudoers file" >&2; exit 1' };
  const { run } = pretendMachine({ programs, uid: 1000, unbuilt: ['canvas'] });
  const { stderr } = await run([SETUP], { MISSING: 'nftables g++ libcairo2-dev' });
  t.is(stderr.match(/not in the sudoers file/g).length, 1);
  t.regex(stderr, /sudo refused[^]*apt-get install libcairo2-dev\n.*reports will have no figures/);
});

test("on Fedora, set-up installs Fedora's packages", async (t) => {
  const { run, has } = pretendMachine({ programs: FEDORA });
  const { status, stderr } = await run([SETUP], { MISSING: 'iproute-tc httpd apache2-bin' });
  t.deepEqual([status, stderr], [0, 'setup: installing Fedora or RHEL packages: iproute-tc httpd\n']);
  t.true(has('httpd'));
});

test('on Ubuntu, --browser leaves apt alone and names the snap and CHROMIUM', async (t) => {
  const { run, has, home } = pretendMachine();
  writeFileSync(join(home, 'os-release'), 'ID=ubuntu\n');
  const bind = `${findProgram('mount')} --bind os-release /etc/os-release; exec "$@"`;
  const onUbuntu = [findProgram('unshare'), '--map-root-user', '--mount', 'sh', '-ec', bind, 'sh'];
  const withBrowser = (CHROMIUM) => run([SETUP, '--browser'], { MISSING: 'chromium', CHROMIUM }, onUbuntu);
  const [none, absent, named] = await Promise.all(['', '/absent', '/bin/sh'].map(withBrowser));
  t.deepEqual([none.status, absent.status, named.status], [3, 3, 0]);
  t.regex(none.stderr, /snap install chromium.*CHROMIUM/);
  t.regex(absent.stderr, /CHROMIUM is \/absent, and there is no such file/);
  t.false(has('chromium'));
});

test('a wrong flag is refused before anything is installed', async (t) => {
  const { run, has } = pretendMachine();
  const { status, stderr } = await run([SETUP, '--test'], { MISSING: 'gcc' });
  t.deepEqual([status, has('gcc')], [2, false]);
  t.regex(stderr, /no flag --test;[^]*--tests/);
});

test('Node 20.18 is refused in one line before anything is installed, and 20.19 is not', async (t) => {
  const { run, has } = pretendMachine({ node: '20.18.3' });
  for (const { status, stderr } of await Promise.all(
    [SETUP, START].map((file) => run([file], { MISSING: 'gcc' })),
  )) {
    t.is(status, 3);
    t.regex(stderr, /^Batonnet needs Node 20.19 or later, and this is 20.18.3.*\n$/);
  }
  t.false(has('gcc'));
  t.is((await pretendMachine({ node: '20.19.0' }).run([SETUP, '--figures'])).status, 0);
});

for (const [platform, npm] of [
  ['darwin', 'npm'],
  ['win32', 'npm.cmd'],
]) {
  test(`on ${platform}, npm start simulates the demos, says so, and names the container`, async (t) => {
    const { run } = pretendMachine({ programs: { [npm]: ': > built.js' }, platform, unbuilt: ['canvas'] });
    const { status, stdout, stderr } = await run([START]);
    t.is(status, 0);
    t.regex(stdout, SIMULATED_DEMOS);
    t.regex(stderr, /^setup: building the package canvas.*\n.*run in the simulator.\n.*container.*\n$/);
  });
}

test('on Linux, npm start emulates if it can, even with a package missing, and else says that it simulates', async (t) => {
  const { run } = pretendMachine({ uid: 1000 });
  const [can, cannot] = await Promise.all([
    run([START], { MISSING: 'zstd' }),
    run([START], { CANNOT_EMULATE: '1' }),
  ]);
  t.deepEqual([can.status, cannot.status], [0, 3]);
  t.regex(can.stdout, /^run \S+demo.yaml\nrun \S+communication.yaml\n$/);
  t.regex(cannot.stdout, SIMULATED_DEMOS);
  t.regex(cannot.stderr, /cannot emulate yet.*simulator/);
});

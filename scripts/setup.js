// Installs and builds whatever is missing, and is quick when nothing is. It is plain JavaScript because it
// runs before any package is installed. With --tests it also installs the tools that tests and benchmarks use,
// and with --netem, User-Mode Linux if this kernel has no netem.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HOST_LACKS = 3;
const PROJECT_DIR = fileURLToPath(new URL('..', import.meta.url));
const NODE_DIR = dirname(dirname(process.execPath));
const INSTALLED_STAMP = join(PROJECT_DIR, 'node_modules/.batonnet-lock-hash');

// None of these starts a service: apache2-bin is Apache without its service.
const FOR_EMULATION = [
  'iproute2',
  'nftables',
  'util-linux',
  'mount',
  'apache2-bin',
  'gcc',
  'libc6-dev',
  'curl',
  'iputils-ping',
];
const FOR_FIGURES = ['fontconfig', 'fonts-dejavu-core'];
const FOR_TESTS = ['wrk', 'apache2-utils', 'httperf', 'iperf3'];
/** A kernel with netem that runs as a program, and what loads its modules. */
const FOR_NETEM = ['user-mode-linux', 'kmod'];
/** Needed only if the package canvas cannot download its binary. */
const FOR_CANVAS = [
  'g++',
  'make',
  'python3',
  'pkg-config',
  'libcairo2-dev',
  'libpango1.0-dev',
  'libjpeg-dev',
  'libgif-dev',
];

const say = (text) => console.error(`setup: ${text}`);
const hasHeaders = () => existsSync(join(NODE_DIR, 'include/node/node_api.h'));
const succeeds = (program, ...args) =>
  spawnSync(program, args, { cwd: PROJECT_DIR, stdio: 'ignore' }).status === 0;

/** Tried in a network namespace of its own, which ends with the command. */
function hasNetem() {
  const asRoot = process.getuid() === 0 ? [] : ['--map-root-user'];
  const addNetem = 'PATH=$PATH:/usr/sbin:/sbin tc qdisc add dev lo root netem';
  return succeeds('unshare', ...asRoot, '--net', 'sh', '-c', addNetem);
}

/** Their output goes to standard error, to leave standard output to whatever runs next. */
function run([program, ...args], env = {}) {
  return (
    spawnSync(program, args, { cwd: PROJECT_DIR, stdio: ['inherit', 2, 2], env: { ...process.env, ...env } })
      .status === 0
  );
}

function fail(text) {
  say(text);
  process.exit(HOST_LACKS);
}

function installDebianPackages(wanted) {
  const query = spawnSync('dpkg-query', ['-W', '-f', '${Package} ${db:Status-Status}\n', ...wanted], {
    encoding: 'utf8',
  });
  if (query.error) return say(`this is not Debian or Ubuntu. Install the likes of: ${wanted.join(' ')}`);
  const missing = wanted.filter((name) => !query.stdout.split('\n').includes(`${name} installed`));
  if (missing.length === 0) return;

  say(`installing Debian packages: ${missing.join(' ')}`);
  // With no questions asked, iperf3 takes its default, which is not to run as a service.
  const aptGet = [
    ...(process.getuid() === 0 ? [] : ['sudo']),
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-qq',
  ];
  run([...aptGet, 'update']); // one broken source fails this, and the install may still work
  if (!run([...aptGet, 'install', '-y', '--no-install-recommends', ...missing])) {
    fail(`could not install them. Run this as root, then try again:\n  apt-get install ${missing.join(' ')}`);
  }
}

function installNodePackages() {
  const lockHash = createHash('sha256')
    .update(readFileSync(join(PROJECT_DIR, 'package-lock.json')))
    .digest('hex');
  const canDraw = () => succeeds(process.execPath, '-e', "require('canvas')");
  // With Node's own headers, building needs no download.
  const npmCi = () =>
    run(
      ['npm', 'ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund'],
      hasHeaders() ? { npm_config_nodedir: NODE_DIR } : {},
    );
  const isStamped = () => existsSync(INSTALLED_STAMP) && readFileSync(INSTALLED_STAMP, 'utf8') === lockHash;
  // Packages that the user installed by hand have no stamp.
  if (!isStamped() && (existsSync(INSTALLED_STAMP) || !succeeds('npm', 'ls', '--include=dev'))) {
    say('installing npm packages');
    if (!npmCi()) fail('"npm ci" failed. Its messages are above.');
  }
  if (!canDraw()) {
    say('building the package canvas, for figures. This takes about a minute.');
    if (process.platform === 'linux') installDebianPackages(FOR_CANVAS);
    if (!npmCi()) fail('"npm ci" failed. Its messages are above.');
    if (!canDraw())
      say('canvas did not build, so reports will have no figures. To see why: npm install canvas --no-save');
  }
  if (!isStamped()) writeFileSync(INSTALLED_STAMP, lockHash);
}

if (process.platform === 'linux') {
  installDebianPackages([
    ...FOR_EMULATION,
    ...FOR_FIGURES,
    ...(process.argv.includes('--tests') ? FOR_TESTS : []),
    ...(hasHeaders() || NODE_DIR !== '/usr' ? [] : ['libnode-dev']),
  ]);
  if (process.argv.includes('--netem') && !hasNetem()) {
    if (process.arch === 'x64') installDebianPackages(FOR_NETEM);
    else say('this kernel has no netem, and User-Mode Linux needs x86-64. Try: sudo modprobe sch_netem');
  }
}
installNodePackages();
if (process.platform === 'linux' && !run([process.execPath, '--import=tsx', 'scripts/build.ts']))
  process.exit(HOST_LACKS);

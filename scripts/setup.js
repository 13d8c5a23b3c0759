// Installs and builds whatever is missing, and is quick when nothing is. It is plain JavaScript because it
// runs before any package is installed. With --tests it also installs the tools that tests and benchmarks use,
// with --netem User-Mode Linux, and with --browser Chromium.
// With --figures or --monitor it sets up only that, and not emulation.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HOST_LACKS = 3;
const PROJECT_DIR = fileURLToPath(new URL('..', import.meta.url));
const NODE_DIR = dirname(dirname(process.execPath));
const LOCK_FILE = join(PROJECT_DIR, 'package-lock.json');
/** npm never packs the lock file. */
const IS_CHECKOUT = existsSync(LOCK_FILE);
const INSTALLED_STAMP = join(PROJECT_DIR, 'node_modules/.batonnet-lock-hash');

// None of these starts a service: apache2-bin is Apache without its service.
const FOR_EMULATION = [
  'iproute2',
  'nftables',
  'util-linux',
  'bsdutils',
  'mount',
  'apache2-bin',
  'gcc',
  'libc6-dev',
  'curl',
  'iputils-ping',
  'iperf3',
];
const FOR_LOGS = ['bzip2', 'xz-utils', 'zstd'];
const FOR_FIGURES = ['fontconfig', 'fonts-dejavu-core'];
const FOR_TESTS = ['wrk', 'apache2-utils', 'httperf', 'bind9-dnsutils', 'tshark'];
/** A kernel with netem and cgroups v2 that runs as a program, and what loads its modules. */
const FOR_NETEM = ['user-mode-linux', 'kmod'];
/** The package pcap is always built from its source. */
const FOR_PCAP = ['g++', 'make', 'python3', 'libpcap-dev'];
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

/** Their output goes to standard error, to leave standard output to whatever runs next. */
function run([program, ...args], cwd = PROJECT_DIR) {
  // With Node's own headers, building a package needs no download.
  const env = { ...process.env, ...(hasHeaders() ? { npm_config_nodedir: NODE_DIR } : {}) };
  return spawnSync(program, args, { cwd, stdio: ['inherit', 2, 2], env }).status === 0;
}

function fail(text) {
  say(text);
  process.exit(HOST_LACKS);
}

/** Returns whether it installed any. */
function installDebianPackages(wanted) {
  const query = spawnSync('dpkg-query', ['-W', '-f', '${Package} ${db:Status-Status}\n', ...wanted], {
    encoding: 'utf8',
  });
  if (query.error) return say(`this is not Debian or Ubuntu. Install the likes of: ${wanted.join(' ')}`);
  const missing = wanted.filter((name) => !query.stdout.split('\n').includes(`${name} installed`));
  if (missing.length === 0) return false;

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
  return true;
}

/** Undefined if it is not installed. In an installed copy, it may be in a node_modules further up. */
function folderOf(name) {
  const folders = createRequire(import.meta.url).resolve.paths(name);
  return folders
    .map((folder) => join(folder, name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** Without their scripts: only canvas and pcap need theirs, and npm would remove them if those failed. */
function installNodePackages() {
  say('installing npm packages');
  const how = IS_CHECKOUT
    ? ['ci', '--include=dev']
    : ['install', '--omit=dev', '--no-package-lock', '--no-save'];
  if (!run(['npm', ...how, '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund']))
    fail(`"npm ${how[0]}" failed. Its messages are above.`);
}

function updateCheckout() {
  const lockHash = createHash('sha256').update(readFileSync(LOCK_FILE)).digest('hex');
  const stamp = existsSync(INSTALLED_STAMP) && readFileSync(INSTALLED_STAMP, 'utf8');
  if (stamp === lockHash) return;
  // Packages that the user installed by hand have no stamp.
  if (stamp || !succeeds('npm', 'ls', '--include=dev')) installNodePackages();
  writeFileSync(INSTALLED_STAMP, lockHash);
}

/** Returns whether it loads. */
function buildPackage(name, purpose, command, debianPackages) {
  const loads = () => succeeds(process.execPath, '-e', `require('${name}')`);
  if (loads()) return true;
  say(`building the package ${name}, for ${purpose}. This may take a minute.`);
  const folder = folderOf(name);
  const build = () => folder !== undefined && run(command, folder) && loads();
  // First without Debian's packages, which need root: it may have all that it needs, or download its binary.
  if (build()) return true;
  return process.platform === 'linux' && installDebianPackages(debianPackages) && build();
}

const [onlyFigures, onlyMonitor] = ['--figures', '--monitor'].map((flag) => process.argv.includes(flag));
const forEmulation = !onlyFigures && !onlyMonitor;
if (process.platform === 'linux') {
  installDebianPackages([
    ...FOR_FIGURES,
    ...(forEmulation ? [...FOR_EMULATION, ...FOR_LOGS] : []),
    ...(onlyFigures ? [] : FOR_PCAP),
    ...(process.argv.includes('--tests') ? FOR_TESTS : []),
    ...(process.argv.includes('--browser') ? ['chromium'] : []),
    ...(hasHeaders() || NODE_DIR !== '/usr' ? [] : ['libnode-dev']),
  ]);
  if (process.argv.includes('--netem')) {
    if (process.arch === 'x64') installDebianPackages(FOR_NETEM);
    else say('User-Mode Linux needs x86-64, so only what this kernel has can be tested.');
  }
}
if (IS_CHECKOUT) updateCheckout();
if (!['tsx', 'canvas', 'chartjs-node-canvas', 'pcap'].every(folderOf)) installNodePackages();
if (!onlyMonitor && !buildPackage('canvas', 'figures', ['npm', 'run', 'install'], FOR_CANVAS))
  (onlyFigures ? fail : say)(
    'canvas did not build, so reports will have no figures. Its messages are above.',
  );
// npm has node-gyp, and puts it on the PATH of what it runs.
if (
  !onlyFigures &&
  !buildPackage('pcap', 'the monitor', ['npm', 'exec', '--call', 'node-gyp rebuild --silent'], FOR_PCAP)
)
  (onlyMonitor ? fail : say)(
    'pcap did not build, so "batonnet monitor" will not work. Its messages are above.',
  );
// The first command bundles the code. Here it does so for every user of a copy that only we can write to.
succeeds(process.execPath, 'bin/batonnet', '--version');
if (
  process.platform === 'linux' &&
  forEmulation &&
  !run([process.execPath, '--import=tsx', 'scripts/build.ts'])
)
  process.exit(HOST_LACKS);

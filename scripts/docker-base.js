// Writes a base image for "--runtime docker" as a tar file, from this machine's own Debian packages and Node.
// It is for an engine that cannot pull one.
//
//   node scripts/docker-base.js | docker import - my-base
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { APT } from './setup/package-managers.js';
import { EXTRA_PROGRAMS } from './setup/extra-programs.js';
import { HOST_LACKS, TOOLS_DIR } from './setup/project.js';

const BASE_SYSTEM = 'base-passwd dash bash coreutils grep hostname tar libstdc++6';
const NEEDED = [...new Set(`${BASE_SYSTEM} ${APT.packagesFor.emulation}`.split(' '))];
const IF_INSTALLED = [...EXTRA_PROGRAMS.map(({ debianPackage }) => debianPackage), 'libnode-dev'];
const NODE_PREFIX = join(process.execPath, '../..');
const UNWANTED = /^\/usr\/share\/(doc|info|locale|man)\/|\/(perl|perl5|perl-base|lto1|lib\w*san\b.*)(\/|$)/;

const outputOf = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });

function fail(text) {
  console.error(text);
  process.exit(HOST_LACKS);
}

/** Each installed package, with the names of those that it depends on. */
function installedPackages() {
  const format = '${db:Status-Status}\t${Package}\t${Pre-Depends},${Depends}\n';
  const rows = outputOf('dpkg-query', '-W', '-f', format).matchAll(/^installed\t(.*)\t(.*)$/gm);
  return new Map(
    [...rows].map(([, name, needs]) => [
      name,
      needs.split(',').map((need) => /[\w.+-]*/.exec(need.trim())[0]),
    ]),
  );
}

function filesOfPackages() {
  const installed = installedPackages();
  const missing = NEEDED.filter((name) => !installed.has(name));
  if (missing.length > 0) fail(`First: sudo apt-get install ${missing.join(' ')}`);
  const wanted = new Set([...NEEDED, ...IF_INSTALLED]);
  for (const name of wanted) installed.get(name)?.forEach((need) => wanted.add(need));
  return outputOf('dpkg-query', '-L', ...[...wanted].filter((name) => installed.has(name))).split('\n');
}

/** Those that the loader finds for a program. */
function librariesOf(program) {
  return [...spawnSync('ldd', [program], { encoding: 'utf8' }).stdout.matchAll(/=> (\/\S+)/g)].flatMap(
    ([, file]) => [file, realpathSync(file)],
  );
}

if (process.stdout.isTTY) fail('This writes a tar file. Pipe it into: docker import - NAME');
if (!existsSync('/usr/bin/dpkg-query')) fail('This needs Debian or Ubuntu.');

const unpacked = [...new Set(EXTRA_PROGRAMS.map(({ command }) => command))].filter((name) =>
  existsSync(join(TOOLS_DIR, name)),
);
const programs = unpacked.flatMap((name) =>
  ['usr/sbin', 'usr/bin'].map((folder) => join(TOOLS_DIR, name, folder, name)),
);
// Node goes under /usr/local. conda-forge's has its libraries and uv.h in its own prefix, and they move with it.
const movesWithNode = (file) => NODE_PREFIX !== '/usr' && file.startsWith(`${NODE_PREFIX}/`);
const nodeLibraries = librariesOf(process.execPath);
const nodeFiles = [
  'bin/node',
  'include/node',
  ...['include/uv.h', 'include/uv'].filter((file) => existsSync(join(NODE_PREFIX, file))),
  ...new Set(nodeLibraries.filter(movesWithNode).map((file) => relative(NODE_PREFIX, file))),
];
const files = [
  ...filesOfPackages(),
  ...programs.flatMap(librariesOf),
  ...nodeLibraries.filter((file) => !movesWithNode(file)),
  '/usr/bin/cc',
  '/etc/alternatives/cc',
  '/bin',
  '/sbin',
  '/lib',
  '/lib64',
  '/tmp',
]
  .filter(
    (file) =>
      file.startsWith('/') &&
      file !== '/.' &&
      !UNWANTED.test(file) &&
      lstatSync(file, { throwIfNoEntry: false }),
  )
  // /bin is a link to /usr/bin, and a package may name either.
  .map((file) => join(realpathSync(dirname(file)), basename(file)).slice(1));

const ownFiles = [...new Set(files)].sort();
const unpackedFiles = unpacked.flatMap((name) => [
  `--directory=${join(TOOLS_DIR, name)}`,
  ...readdirSync(join(TOOLS_DIR, name, 'usr'), { recursive: true })
    .map((file) => `usr/${file}`)
    .filter((file) => /^usr\/(s?bin|lib)\//.test(file) && !ownFiles.includes(file)),
]);

const { status } = spawnSync(
  'tar',
  [
    '--create',
    '--hard-dereference',
    '--directory=/',
    '--no-recursion',
    '--files-from=-',
    ...unpackedFiles,
    // Debian's own accounts, and not this machine's users.
    '--transform=s,^usr/share/base-passwd/\\(.*\\)\\.master$,etc/\\1,',
    '--transform=s,^\\./,usr/local/,S',
    '--recursion',
    '--exclude=openssl/archs',
    `--directory=${NODE_PREFIX}`,
    ...nodeFiles.map((file) => `./${file}`),
  ],
  { input: ownFiles.join('\n'), stdio: ['pipe', 'inherit', 'inherit'] },
);
process.exitCode = status ?? 1;

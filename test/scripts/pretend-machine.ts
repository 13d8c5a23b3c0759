import { chmodSync, cpSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../scripts/setup/programs.js';
import { folderWith, PROJECT, start } from '../support/cli.ts';

// The real set-up scripts, on a machine whose package manager, sudo and npm are small shell scripts.
// Real ones are used by "npm run test:package" and "npm run test:node-versions".

const REAL = [
  'scripts/setup',
  'scripts/setup.js',
  'scripts/start.cjs',
  'cli/launcher/node-version.cjs',
  'package.json',
];
const PACKAGES = ['tsx', 'canvas', 'chartjs-node-canvas', 'pcap'];

/** Every package is installed but those in $MISSING, which an install brings unless $BROKEN is set. */
const IS_MISSING =
  'is_missing() { case " $MISSING " in *" $1 "*) [ ! -e "$HOME/has-$1" ];; *) false;; esac; }';
const INSTALL = `echo "noise of the package manager"; [ -z "$BROKEN" ] || { echo "no space left" >&2; exit 100; }
  for name; do case $name in -*|*[:/]*) ;; *) : > "$HOME/has-$name";; esac; done`;
export const DEBIAN = {
  'dpkg-query': `${IS_MISSING}; shift 3; for name; do is_missing $name || echo "$name installed"; done`,
  'apt-get': `echo pmstatus:gcc:42.2:Unpacking; ${INSTALL}`,
};
export const FEDORA = { rpm: `${IS_MISSING}; ! is_missing $3`, dnf: INSTALL };

/** The command only notes how it was run. With $CANNOT_EMULATE it fails as the real one would. */
const COMMAND = `const args = process.argv.slice(2).join(' ');
  if (args.startsWith('run')) console.log(args);
  if (process.env.CANNOT_EMULATE && /^run(?!.*simulate)/.test(args)) process.exit(3);`;

/** `programs` are all that is on the PATH. Packages in `unbuilt` do not load until they have a file "built.js". */
export function pretendMachine({
  programs = DEBIAN,
  uid = 0,
  platform = 'linux',
  node = '',
  unbuilt = [],
} = {}) {
  const home = folderWith({
    ...Object.fromEntries(
      Object.entries(programs).map(([name, text]) => [`path/${name}`, `#!/bin/sh\n${text}\n`]),
    ),
    ...Object.fromEntries(
      PACKAGES.flatMap((name) => [
        [`node_modules/${name}/package.json`, '{"exports": "./index.js"}'],
        [`node_modules/${name}/index.js`, unbuilt.includes(name) ? "require('./built.js');" : ''],
      ]),
    ),
    'bin/package.json': '{}',
    'bin/batonnet': COMMAND,
    'scripts/build.ts': '',
    // Only our scripts are told of another platform, because Node's own code would look for cmd.exe.
    'pretend.cjs': `
      const caller = () => new Error().stack.split('\\n')[3];
      Object.defineProperty(process, 'platform', { get: () => (/scripts/.test(caller()) ? '${platform}' : 'linux') });
      process.getuid = ${platform === 'win32' ? 'undefined' : `() => ${uid}`};
      if ('${node}') Object.defineProperty(process.versions, 'node', { value: '${node}' });
      if (process.argv[1]?.endsWith('build.ts')) process.exit(0);`,
  });
  for (const name of REAL) cpSync(join(PROJECT, name), join(home, name), { recursive: true });
  for (const name of Object.keys(programs)) chmodSync(join(home, 'path', name), 0o755);
  symlinkSync(process.execPath, join(home, 'path/node'));
  symlinkSync(findProgram('sh'), join(home, 'path/sh'));
  const env = { PATH: join(home, 'path'), HOME: home, NODE_OPTIONS: `--require ${home}/pretend.cjs` };
  return {
    home,
    has: (name) => existsSync(join(home, `has-${name}`)),
    /** `before` is a command that runs the rest. */
    run: (args, variables = {}, before = []) =>
      start(args, { launcher: [...before, process.execPath], cwd: home, env: { ...env, ...variables } }).done,
  };
}

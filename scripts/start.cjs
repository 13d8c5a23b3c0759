// "npm start": set-up, and then the demos. It needs no shell, so it also works on Windows.
// A Node as old as 10 must be able to read this file, to be told that it is too old.
require('../cli/launcher/node-version.cjs').exitIfNodeIsOld();

const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const HOST_LACKS = 3;
const PROJECT_DIR = join(__dirname, '..');
const FIRST_DEMO = 'topologies/examples/demo.yaml';
const SECOND_DEMO = 'topologies/examples/communication.yaml';
const IN_SIMULATOR = ['--engine', 'simulate'];

/** Gives the exit status. */
function node(args, stdio = 'inherit') {
  const { status } = spawnSync(process.execPath, args, { cwd: PROJECT_DIR, stdio });
  return status === null ? 1 : status;
}

/** What follows "npm start --" goes to the last demo. */
function runDemos(flags) {
  return (
    node(['bin/batonnet', 'run', FIRST_DEMO, ...flags]) ||
    node(['bin/batonnet', 'run', SECOND_DEMO, ...flags, ...process.argv.slice(2)])
  );
}

function start() {
  // A set-up that lacks something has said what. If the command runs at all, the demos are worth a try.
  const setUp = node(['scripts/setup.js']);
  if (setUp !== 0 && (setUp !== HOST_LACKS || node(['bin/batonnet', '--version'], 'ignore') !== 0))
    return setUp;

  if (process.platform !== 'linux') {
    console.error(
      'Emulation needs Linux, so the demos run in the simulator.\n' +
        'To emulate on this machine, use Batonnet\'s container: see "macOS and Windows" in docs/install.md.',
    );
    return runDemos(IN_SIMULATOR);
  }

  const emulated = runDemos([]);
  if (emulated !== HOST_LACKS) return emulated;
  console.error(
    'This machine cannot emulate yet, for the reason above, so the demos run in the simulator. "bin/batonnet doctor" checks all that emulation needs.',
  );
  return runDemos(IN_SIMULATOR) || HOST_LACKS;
}

process.exitCode = start();

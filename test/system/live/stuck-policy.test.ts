import test from 'ava';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { batonnet, folderWith } from '../../support/cli.ts';

const TOPOLOGY = {
  policy: { module: './mine.ts' },
  clients: { count: 1 },
  backends: { count: 1 },
  workload: { zipf: { files: 5 }, requests: 20 },
};
/** As an endless loop does, but without filling a core. */
const HANG = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);';
const IN_A_DECISION = `export default () => ({ pick() { ${HANG} } });`;

function run(source, ...args) {
  const cwd = folderWith({ 'a.yaml': TOPOLOGY, 'mine.ts': source });
  execFileSync('mkfifo', [join(cwd, 'fifo')]);
  return batonnet([...args, 'a.yaml'], { cwd });
}

test('a policy that hangs ends the command by itself, with its file', async (t) => {
  const [starting, reading, simulated, emulated] = await Promise.all([
    run('export default () => { for (;;); };', 'check'),
    run("require('node:fs').readFileSync('fifo');", 'check'),
    run(IN_A_DECISION, 'run', '--engine', 'simulate'),
    run(IN_A_DECISION, 'run', '--set', 'hardware=native'),
  ]);
  t.deepEqual([starting.status, reading.signal, simulated.status, emulated.status], [2, 'SIGTERM', 1, 1]);
  for (const { stderr } of [starting, reading])
    t.regex(stderr, /^\S+mine.ts {2}The policy has not started after 30 s. Look for an endless loop/);
  t.regex(simulated.stderr, /mine.ts {2}The simulation has made no progress for 30 s/);
  t.regex(emulated.stderr, /frontend has not answered for 30 s[^]*Look for an endless loop in \S+mine.ts/);
});

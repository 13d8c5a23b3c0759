import test from 'ava';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildExperiment, InputError, runExperiment } from 'batonnet';
import { batonnet, folderWith, start } from '../support/cli.ts';
import { jobOf } from '../support/simulate.ts';

// Those that need the 30 s of a watchdog are in test/system/live/stuck-policy.test.ts.

const TOPOLOGY = {
  engine: 'simulate',
  figures: [],
  policy: { module: './mine.ts' },
  clients: { count: 1, connections: 1 },
  backends: { count: 1 },
  workload: { zipf: { files: 5 }, requests: 20 },
};
const POLICY = 'export default () => ({ pick: () => 0 });';
const REPLACEMENT = 'export default () => ({ onAdd() {}, onHit() {}, evict() {} });';
/** Nothing is simulated first, so the policy decides only on the real front-end. */
const EMULATED = ['--set', 'engine=emulate', '--set', 'hardware=native'];

const onFirstPick = (statements) =>
  `let picks = 0; export default () => ({ pick() { if (picks++ === 0) { ${statements} } return 0; } });`;
const folderOf = (source, topology = TOPOLOGY) => folderWith({ 'a.yaml': topology, 'mine.ts': source });
const moduleOf = (source) => ({ module: join(folderOf(source), 'mine.ts') });

/** Sends a signal once the policy has said "stuck". */
async function interrupt(t, args, cwd, signal) {
  const command = start(args, { cwd });
  t.teardown(() => command.child.kill('SIGKILL'));
  await command.sees('stuck');
  command.child.kill(signal);
  return command.done;
}

test.serial(
  'a signal ends a command whose policy loops as it loads, even if it prints all the while',
  async (t) => {
    const cwd = folderOf(`for (;;) console.log('stuck'); ${POLICY}`);
    t.is((await interrupt(t, ['check', 'a.yaml'], cwd, 'SIGINT')).status, 130);
    t.is((await interrupt(t, ['score', 'mine.ts'], cwd, 'SIGTERM')).status, 143);
  },
);

test.serial('Ctrl-C ends a command whose policy waits in a system call', async (t) => {
  const cwd = folderOf(`import fs from 'node:fs'; console.log('stuck'); fs.readFileSync('fifo'); ${POLICY}`);
  execFileSync('mkfifo', [join(cwd, 'fifo')]);
  const { status, signal } = await interrupt(t, ['check', 'a.yaml'], cwd, 'SIGINT');
  t.true(signal === 'SIGINT' || status === 130); // a shell gives 130 for both
});

for (const [where, flags] of Object.entries({ 'in the simulator': [], 'on an emulated node': EMULATED })) {
  const args = ['run', 'a.yaml', '--json', '--out', 'out', ...flags];

  test.serial(`Ctrl-C ends a run whose policy loops in a decision, and cleans up, ${where}`, async (t) => {
    const cwd = folderOf(onFirstPick("console.log('stuck'); for (;;);"));
    t.is((await interrupt(t, args, cwd, 'SIGINT')).status, 130);
    t.false(existsSync(join(cwd, 'out')));
  });

  test.serial(`all that a policy prints goes to standard error, in order, ${where}`, async (t) => {
    const prints = `console.log('un'); process.stdout.write('deux\\n'); fs.writeSync(1, 'trois\\n');
      globalThis.console.log('é'.repeat(100000));`;
    const cwd = folderOf(`import fs from 'node:fs'; ${onFirstPick(prints)}`);
    const { stdout, stderr } = await batonnet(args, { cwd });
    t.is(JSON.parse(stdout).points[0].requests, 20);
    const lines = ['un', 'deux', 'trois', 'é'.repeat(100000)];
    t.true(
      stderr.includes(lines.map((line) => `${flags === EMULATED ? 'frontend: ' : ''}${line}\n`).join('')),
    );
  });

  test.serial(
    `process.exit() in a decision fails the run, even if the policy catches it, ${where}`,
    async (t) => {
      const cwd = folderOf(onFirstPick('try { process.exit(0); } catch {}'));
      const { status, stdout, stderr } = await batonnet(args, { cwd });
      t.deepEqual([status, stdout], [1, '']);
      t.regex(stderr, /mine.ts {2}process.exit\(\) would end the run with no result. Remove it/);
    },
  );
}

test.serial('check ends with a warning and whole JSON if a module prints and leaves a timer', async (t) => {
  const topology = { ...TOPOLOGY, policy: 'wrr', backends: { replacement: { module: './mine.ts' } } };
  const cwd = folderOf(
    `process.stdout.write('hello\\n');\nsetInterval(() => {}, 1000); ${REPLACEMENT}`,
    topology,
  );
  const { status, stdout, stderr } = await batonnet(['check', 'a.yaml', '--json'], { cwd });
  t.is(status, 0);
  t.regex(JSON.parse(stdout).warnings.join(), /mine.ts:2:1 {2}The policy sets one of Node's timers/);
  t.regex(stderr, /^hello\nWarning: /);
});

test.serial('a timer that is set in a decision is warned of', async (t) => {
  const cwd = folderOf(onFirstPick('setTimeout(() => {}, 1e9);'));
  const { status, stderr } = await batonnet(['run', 'a.yaml'], { cwd });
  t.is(status, 0);
  t.regex(stderr, /Warning: \S+mine.ts:1:\d+ {2}The policy sets one of Node's timers/);
});

test.serial('an open socket is warned of, and input that does not wait is not', async (t) => {
  const warningsOf = async (statement) =>
    (await jobOf({ ...TOPOLOGY, policy: moduleOf(`${statement}; ${POLICY}`) })).warnings;
  const [warning] = await warningsOf("require('node:dgram').createSocket('udp4').bind(0, '127.0.0.1')");
  t.regex(warning, /mine.ts:1:\d+ {2}The policy starts input or output that ends later/);
  t.deepEqual(
    await warningsOf("require('node:zlib').gzipSync(require('node:fs').readFileSync('LICENSE'))"),
    [],
  );
});

test.serial('await at the top of a module is refused with its place', async (t) => {
  await t.throwsAsync(jobOf({ ...TOPOLOGY, policy: moduleOf(`await new Promise(() => {}); ${POLICY}`) }), {
    message: /mine.ts:1:1 .* cannot wait as it loads. Remove await/,
  });
});

test.serial("a policy can neither end nor change the process of the library's caller", async (t) => {
  const { exit, stdout } = process;
  const policy = moduleOf(`globalThis.trespasser = true;\nprocess.exit(0); ${POLICY}`);
  await t.throwsAsync(runExperiment(buildExperiment({ ...TOPOLOGY, policy })), {
    instanceOf: InputError,
    message: /mine.ts:2:9 {2}The policy threw as it started: process.exit\(\)/,
  });
  t.true(globalThis.trespasser === undefined && process.exit === exit && process.stdout === stdout);
});

test.serial('the options of every point are tried before any point runs', async (t) => {
  const policy = moduleOf(
    "export default (_, { n }) => { if (n === 2) throw new Error('not 2'); return { pick: () => 0 }; };",
  );
  const experiment = buildExperiment({ ...TOPOLOGY, policy, sweep: { 'policy.options.n': [1, 2, 3] } });
  await t.throwsAsync(runExperiment(experiment, { onStart: () => t.fail('it started') }), {
    message: /not 2/,
  });
});

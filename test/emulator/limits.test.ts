import test from 'ava';
import { readdirSync } from 'node:fs';
import { buildExperiment } from 'batonnet';
import { parentFor } from '../../emulator/runtimes/namespaces/hierarchies.ts';
import { batonnet, BIN, execOn, folderWith, start } from '../support/cli.ts';
import { lacksCgroups, unless } from '../support/lacks.ts';
import { testLimits } from '../support/limits.ts';

const LIMITED = { hardware: 'native', clients: { count: 1 }, backends: { count: 1, limits: { cpu: 0.5 } } };

const whereAllowed = unless(lacksCgroups(), test.serial);

testLimits(whereAllowed, []);

whereAllowed("a killed run's cgroups go at the next start", async (t) => {
  const cwd = folderWith({ 'a.yaml': LIMITED });
  const run = start(['exec', 'a.yaml', 'client1', '--', 'sh', '-c', 'echo up >&2; sleep 100'], { cwd });
  const left = () =>
    readdirSync(parentFor('cpu').folder).filter((name) => name.includes(`-${run.child.pid}-`));
  await run.sees('up');
  t.is(left().length, 1);
  run.child.kill('SIGKILL');
  await run.done;
  t.is((await execOn(LIMITED, 'client1', ['true'])).status, 0);
  t.deepEqual(left(), []);
});

test.serial('where cgroups cannot be written, limits are refused before anything runs', async (t) => {
  const cwd = folderWith({ 'a.yaml': { ...LIMITED, workload: { zipf: {} } } });
  const hidden = [
    'sh',
    '-ec',
    'mount -t tmpfs -o ro none /sys/fs/cgroup; exec "$@"',
    'sh',
    process.execPath,
    BIN,
  ];
  const launcher = ['unshare', '--map-root-user', '--mount', ...hidden];
  const { status, stderr } = await batonnet(['run', 'a.yaml'], { cwd, launcher });
  t.is(status, 3);
  t.regex(stderr, /^Cannot set limits.cpu[^]*or remove limits/);
  t.deepEqual(readdirSync(cwd), ['a.yaml']);
});

test('limits are refused with modelled hardware', (t) => {
  t.throws(() => buildExperiment({ frontend: { limits: { cpu: 1 } } }), {
    message: /frontend.limits: .*hardware: native/,
  });
});

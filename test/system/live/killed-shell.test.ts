import test from 'ava';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newRunName } from '../../../emulator/runtimes/owner.ts';
import { batonnet, folderWith, start, until } from '../../support/cli.ts';
import { descendantsOf, survivors } from '../../support/processes.ts';

const TOPOLOGY = { clients: { count: 1 }, backends: { count: 1 }, workload: { zipf: { files: 5 } } };

/** With its own TMPDIR, so that `attach` finds no other test's shell. */
function newPlace() {
  const cwd = folderWith({ 'a.yaml': TOPOLOGY });
  return { cwd, env: { ...process.env, TMPDIR: cwd } };
}
const shellsFolderOf = ({ cwd }) => join(cwd, `batonnet-shells-${process.getuid()}`);

function startIn(t, place, args) {
  const command = start(args, { ...place, stdio: 'pipe' });
  t.teardown(() => command.child.kill('SIGKILL'));
  return { ...command, type: (...lines) => command.child.stdin.write(lines.join('\n') + '\n') };
}

const sleepsUnder = ({ child }, count) =>
  until(() => {
    const sleeps = descendantsOf(child.pid).filter(({ command }) => command === 'sleep 300');
    return sleeps.length === count && sleeps;
  }, 'the commands');
const untilGone = (processes) => until(() => survivors(processes).length === 0, 'the commands to end');

/** A process that has been left to itself, and has written its id to a file. */
async function orphanIn({ cwd }, name) {
  const file = join(cwd, name);
  return { pid: await until(() => existsSync(file) && Number(readFileSync(file, 'utf8')), name) };
}

test.serial('after kill -9 of attach, or of the shell, nothing that it started is left', async (t) => {
  const place = newPlace();
  const shell = startIn(t, place, ['shell', 'a.yaml']);
  shell.type(
    'load start 5/s',
    'client1 sleep 300 &',
    'sh sleep 300 & echo $! > background',
    `sh setsid -f sh -c 'trap "" TERM; echo $$ > daemon; exec sleep 300'`,
    'sh env -i sleep 300; echo never',
  );
  const orphans = [await orphanIn(place, 'background'), await orphanIn(place, 'daemon')];
  await until(
    () => descendantsOf(shell.child.pid).some(({ command }) => command.endsWith('echo never')),
    'sh',
  );
  const attachArgs = ['attach', 'client1', '--', 'sh', '-c', 'sleep 300 & sleep 300'];
  const [killed, bystander] = [startIn(t, place, attachArgs), startIn(t, place, attachArgs)];
  const [ofKilled, ofBystander] = [await sleepsUnder(killed, 2), await sleepsUnder(bystander, 2)];

  killed.child.kill('SIGKILL');
  await untilGone(ofKilled);
  t.is(survivors([...orphans, ...ofBystander]).length, 4);

  const ofShell = descendantsOf(shell.child.pid);
  shell.child.kill('SIGKILL');
  await untilGone([...orphans, ...ofShell, ...ofBystander]);
  t.deepEqual(readdirSync(shellsFolderOf(place)), []);
  const { status, stderr } = await bystander.done;
  t.is(status, 137);
  t.regex(stderr, /Shell \d+ has ended, and its hosts with it/);
});

test.serial('what a finished attach leaves stays, until exit ends it and the commands of sh', async (t) => {
  const place = newPlace();
  const shell = startIn(t, place, ['shell', 'a.yaml']);
  shell.type('sh sleep 300 & echo $! > background');
  const background = await orphanIn(place, 'background');
  await batonnet(['attach', 'client1', '--', 'sh', '-c', 'sleep 301 >&- 2>&- &'], place);
  const isLeft = 'sleep 0.3; grep -qa "^sleep.301" /proc/[0-9]*/cmdline';
  t.is((await batonnet(['attach', 'client1', '--', 'sh', '-c', isLeft], place)).status, 0);
  shell.child.stdin.end('exit\n');
  t.is((await shell.done).status, 0);
  await untilGone([background]);
});

test.serial('after kill -9 of exec, its command and the children of that are gone', async (t) => {
  const exec = startIn(t, newPlace(), [
    'exec',
    'a.yaml',
    'client1',
    '--',
    'sh',
    '-c',
    'sleep 300 & sleep 300',
  ]);
  await sleepsUnder(exec, 2);
  const processes = descendantsOf(exec.child.pid);
  exec.child.kill('SIGKILL');
  await t.notThrowsAsync(untilGone(processes));
});

test.serial(
  'a stale file is never taken for a shell, and is removed if its shell has certainly ended',
  async (t) => {
    const place = newPlace();
    const [boot, namespace, pid, started] = newRunName().split('-');
    const stale = [
      `${boot}-${namespace}-${pid}-${Number(started) - 1}-1.json`, // its process number has been given out again
      `${boot}-${namespace}-${pid}-${Number(started) - 1}-2.json.partial`,
      `00000000-${namespace}-${pid}-${started}-1.json`, // of an earlier boot
    ];
    const ofAnotherContainer = `${boot}-1-${pid}-${started}-1.json`;
    mkdirSync(shellsFolderOf(place), { mode: 0o700 });
    for (const name of [...stale, ofAnotherContainer]) writeFileSync(join(shellsFolderOf(place), name), '{}');
    const { status, stderr } = await batonnet(['attach', 'client1'], place);
    t.is(status, 2);
    t.regex(stderr, /^No shell of yours is running/);
    t.deepEqual(readdirSync(shellsFolderOf(place)), [ofAnotherContainer]);
  },
);

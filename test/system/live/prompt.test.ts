import test from 'ava';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, folderWith, until } from '../../support/cli.ts';

test('on a terminal the shell completes, remembers, and outlives Ctrl-C and bash', async (t) => {
  const cwd = folderWith({ 'a.yaml': { clients: { count: 1 }, backends: { count: 1 } } });
  const command = `exec '${process.execPath}' '${BIN}' shell a.yaml`;
  const terminal = spawn('script', ['-qec', command, '/dev/null'], {
    cwd,
    env: { ...process.env, XDG_STATE_HOME: cwd, TERM: 'xterm' },
  });
  t.teardown(() => terminal.kill());
  let screen = '';
  terminal.stdout.on('data', (bytes) => (screen += bytes));
  const press = (keys, awaited) => {
    screen = '';
    terminal.stdin.write(keys);
    return until(() => awaited.test(screen), `${awaited} after ${JSON.stringify(keys)}`);
  };
  await press('', /batonnet> /);
  await press('nod', /nod/);
  await press('\t', /es /);
  await press('\r', /Hosts: client1[^]*batonnet> /);
  await press('\x1b[A', /nodes/);
  await press('\r', /Hosts: client1[^]*batonnet> /);
  await press('client1 ping frontend\r', /icmp_seq=1/);
  await press('\x03', /statistics[^]*batonnet> /);
  await press('client1 PS1=in$((1+1)) bash --norc\r', /in2/);
  await press('exit\r', /batonnet> /);
  await press('dump\r', /10\.1\.2\.1[^]*batonnet> /);
  terminal.stdin.write('\x04');
  t.deepEqual(await once(terminal, 'exit'), [0, null]);
  t.regex(readFileSync(join(cwd, 'batonnet/history'), 'utf8'), /^dump\n[^]*nodes $/);
});

test('on a terminal exec passes on arguments, keys and the exit status', async (t) => {
  const cwd = folderWith({ 'a.yaml': { clients: { count: 1 }, backends: { count: 1 } } });
  const onHost = `sh -c 'test -t 0 && echo "<$0>" && read word && echo "got $word"; exit 7' "it's  \\$one"`;
  const command = `exec '${process.execPath}' '${BIN}' exec a.yaml client1 -- ${onHost}`;
  const terminal = spawn('script', ['-qec', command, '/dev/null'], { cwd });
  t.teardown(() => terminal.kill());
  const closed = once(terminal, 'close');
  let screen = '';
  terminal.stdout.on('data', (bytes) => (screen += bytes));
  await until(() => screen.includes("<it's  $one>"), 'the argument');
  terminal.stdin.write('this\r');
  t.deepEqual(await closed, [7, null]);
  t.regex(screen, /got this/);
});

test('after exit, Ctrl-C ends a shell that waits for a node whose policy loops', async (t) => {
  const cwd = folderWith({
    'a.yaml': { policy: { module: './mine.ts' }, clients: { count: 1 }, backends: { count: 1 } },
    'mine.ts': 'export default () => ({ pick() { console.log("stuck"); for (;;); } });',
  });
  const terminal = spawn(
    'script',
    ['-qec', `exec '${process.execPath}' '${BIN}' shell a.yaml`, '/dev/null'],
    {
      cwd,
      env: { ...process.env, XDG_STATE_HOME: cwd },
    },
  );
  t.teardown(() => terminal.kill());
  let screen = '';
  terminal.stdout.on('data', (bytes) => (screen += bytes));
  await until(() => screen.includes('batonnet> '), 'the prompt');
  terminal.stdin.write('client1 curl -s cluster/\r');
  await until(() => screen.includes('frontend: stuck'), 'the policy');
  terminal.stdin.write('\x03');
  await until(() => /stuck[^]*batonnet> /.test(screen), 'the prompt');
  terminal.stdin.on('error', () => {}).write('exit\r'); // it may end between two presses
  const pressing = setInterval(() => terminal.stdin.write('\x03'), 1000);
  t.teardown(() => clearInterval(pressing));
  t.deepEqual(await once(terminal, 'exit'), [130, null]);
});

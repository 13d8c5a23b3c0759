import test from 'ava';
import { batonnet, folderWith, start, until } from '../../support/cli.ts';
import { descendantsOf } from '../../support/processes.ts';

test('after kill -9 of attach, its command and the children of that leave the container', async (t) => {
  const cwd = folderWith({ 'a.yaml': { clients: { count: 1 }, backends: { count: 1 } } });
  const place = { cwd, env: { ...process.env, TMPDIR: cwd } };
  const shell = start(['shell', 'a.yaml', '--runtime', 'docker'], { ...place, stdio: 'pipe' });
  t.teardown(() => (shell.child.stdin.end(), shell.done));
  shell.child.stdin.write('sh echo up >&2\n');
  await Promise.race([
    shell.done,
    new Promise((resolve) => shell.child.stderr.on('data', (text) => /^up$/m.test(text) && resolve())),
  ]);
  const sleeps = (seconds) => descendantsOf(1).filter(({ command }) => command === `sleep ${seconds}`).length;
  const attachArgs = (line) => ['attach', 'client1', '--', 'sh', '-c', line];

  t.is((await batonnet(attachArgs('sleep 317 >&- 2>&- &'), place)).status, 0);
  const attach = start(attachArgs('sleep 318 & sleep 318'), place);
  await until(() => sleeps(318) === 2, 'the commands');
  attach.child.kill('SIGKILL');
  await until(() => sleeps(318) === 0, 'the commands to end');
  t.is(sleeps(317), 1);
});

import test from 'ava';
import { BIN, folderWith, runTopology, start, until } from '../../support/cli.ts';

const SMALL = { clients: { count: 1 }, backends: { count: 2 }, hardware: { diskLatency: '1ms' } };
const BEHIND_A_SWITCH = {
  ...{ switches: ['access'], links: [{ between: ['access', 'external'], delay: '10ms' }] },
  clients: { count: 1, switch: 'access' },
};

/** With its own TMPDIR, so that `attach` finds no other test's shell. */
function open(topology, files = {}, flags = []) {
  const cwd = folderWith({ 'a.yaml': topology, ...files });
  const run = start(['shell', 'a.yaml', ...flags], {
    cwd,
    stdio: 'pipe',
    env: { ...process.env, TMPDIR: cwd },
  });
  let stdout = '';
  run.child.stdout.on('data', (bytes) => (stdout += bytes));
  const type = (...lines) => run.child.stdin.write(lines.join('\n') + '\n');
  const end = (...lines) => (type(...lines), run.child.stdin.end(), run.done);
  return { ...run, type, end, shows: (text) => until(() => stdout.includes(text), text) };
}

test.serial('a script pings, cuts and delays links, attaches, and stops at a wrong line', async (t) => {
  const roundTrip = "client1 ping -c 1 sink | grep -o 'time=[0-9]*'";
  const { status, stdout, stderr } = await open({
    ...SMALL,
    ...BEHIND_A_SWITCH,
    hosts: [{ name: 'sink' }],
  }).end(
    ...['pingall', 'client1 cat # gets none of the script', roundTrip, 'link client1 delay 30ms', roundTrip],
    ...[
      'link external access down',
      'client1 ping -c 1 -W 0.3 sink >/dev/null || echo cut',
      'link access external up',
    ],
    ...[`sh '${process.execPath}' '${BIN}' attach sink -- hostname`, 'link client1 rate 100', 'nodes'],
  );
  t.regex(stdout, /0% dropped \(20\/20 received\)[^]*\ncut\nsink\n$/);
  const [before, after] = [...stdout.matchAll(/time=(\d+)/g)].map(([, ms]) => Number(ms));
  t.true(before >= 20 && after >= 80);
  t.is(status, 2);
  t.regex(stderr, /standard input:10 {2}rate: "100" needs a unit/);
});

test.serial('iperf measures a slow link, and the prompt shows its queue', async (t) => {
  const { stdout } = await open(SMALL).end('link client1 rate 56kbit queue 500', 'iperf client1 backend1');
  t.regex(stdout, /56 kbit, queue of 500\n/);
  const kbit = Number(/client1 -> backend1: ([\d.]+) kbit/.exec(stdout)?.[1]);
  t.true(kbit > 0 && kbit <= 56, stdout);
});

test.serial('--json names the shaper of a link that was shaped at the prompt', async (t) => {
  const shaperAfter = async (...lines) =>
    JSON.parse((await open(SMALL, {}, ['--json']).end(...lines)).stdout).shaper;
  t.is(await shaperAfter('link client1 rate none'), 'none');
  t.regex(await shaperAfter('link client1 rate 5Mbit'), /^(netem|tbf\+delay-line)$/);
  t.regex(
    await shaperAfter('link client1 delay 1ms', 'link backend1 rate 5Mbit'),
    /^(netem|tbf\+delay-line)$/,
  );
});

test.serial('load ends with its log and starts again, and a crash empties a cache', async (t) => {
  const log = Array.from(
    { length: 60 },
    (_, n) => `h - - [01/Aug/1995:06:00:00 +0000] "GET /${n % 6} HTTP/1.0" 200 100`,
  );
  const shell = open({ ...SMALL, policy: 'lard', workload: { trace: 'a.log' } }, { 'a.log': log.join('\n') });
  shell.type(
    'client1 curl -s -o /dev/null cluster/_batonnet/0',
    'where 0',
    'crash backend1',
    'restart backend1',
    'where 0',
    'load start 1',
  );
  await shell.sees('The workload has ended');
  const { status, stdout } = await shell.end('stats', 'where 5', 'load start 10/s', 'load stop', 'exit 7');
  t.regex(
    stdout,
    /assigned to backend1; cached on backend1\n.*cached on no node\n[^]*0 errors[^]*5 \(100 B\): assigned to backend\d; cached on backend/,
  );
  t.is(status, 7);
});

test.serial("a user's host runs its command, is counted, and ends the run if that fails", async (t) => {
  const topology = { ...SMALL, ...BEHIND_A_SWITCH, workload: { zipf: { files: 2 }, requests: 50 } };
  const withHost = (command) => runTopology({ ...topology, hosts: [{ name: 'mine', command }] });
  const [{ hosts, requests, simulated, latencyMs }] = (await withHost('ping -q -i 0.002 -w 60 frontend'))
    .points;
  t.deepEqual([requests, simulated], [50, undefined]);
  t.true(hosts.find(({ name }) => name === 'mine').externalTxBytes > 0 && latencyMs.p50 >= 40);
  await t.throwsAsync(withHost('echo no good; exit 3'), {
    message: /exited with 1[^]*mine died[^]*no good[^]*status 3/,
  });
});

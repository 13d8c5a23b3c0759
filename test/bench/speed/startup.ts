import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../../common/numbers.ts';
import { TOOLS_DIR } from '../../../emulator/machine/project.ts';
import { PLAIN_ENVIRONMENT, TOOL_PATH } from '../../../emulator/machine/tools.ts';
import { folderWith, PROJECT, start } from '../../support/cli.ts';
import { descendantsOf, memoryOf } from '../../support/processes.ts';
import { median, report } from '../support.ts';

const TURNS = 5;
const BACKENDS = 16;
/** With one client and the front-end. */
const HOSTS = BACKENDS + 2;
const MININET = join(TOOLS_DIR, 'mininet');
const USE =
  'echo ready >&2; read line; ab -q -n 2000 -c 200 http://cluster/ >/dev/null; echo used >&2; read line';
const TICKS_A_SECOND = 100;

export async function startup() {
  const unpack = [join(PROJECT, 'scripts/unpack.js'), 'mininet', 'mininet', 'bridge-utils', 'net-tools'];
  if (spawnSync(process.execPath, unpack, { stdio: 'inherit' }).status !== 0)
    throw new Error('Cannot get Mininet.');
  const cwd = folderWith({ 'a.yaml': { clients: { count: 1 }, backends: { count: BACKENDS } } });

  // A first turn that is not timed builds the programs, fills the caches of both, and weighs the back-ends.
  const { backends } = await startCluster(cwd, true);
  await startMininet();
  const turns = [];
  for (let turn = 0; turn < TURNS; turn++)
    turns.push({ mininet: await startMininet(), ...(await startCluster(cwd)), bare: await startBareNodes() });

  const middle = (field) => median(turns.map((turn) => turn[field]));
  const timeOf = (field) =>
    `${middle(field).toFixed(2)} s, ${(middle(field) / middle('mininet')).toFixed(2)} × Mininet`;
  const [rssMb, pssMb] = ['rssKb', 'pssKb'].map(
    (field) => Math.max(...backends.map((one) => one[field])) / 1024,
  );
  report(
    `Start-up of ${BACKENDS} Apache back-ends: no slower than Mininet's ${HOSTS} bare hosts, and under 100 MB each`,
    ['measure', 'value'],
    [
      ['Mininet, from the command to ready', `${middle('mininet').toFixed(2)} s`, ''],
      ['Batonnet, from the command to ready', timeOf('ours'), middle('ours') <= middle('mininet')],
      ...Object.keys(turns[0].cpu).map((part) => [
        `  CPU time of ${part}`,
        `${median(turns.map(({ cpu }) => cpu[part])).toFixed(2)} s`,
        '',
      ]),
      [`${HOSTS} Node processes that do nothing`, timeOf('bare'), ''],
      [
        'largest agent and Apache, after load',
        `${rssMb.toFixed(0)} MB resident, ${pssMb.toFixed(0)} MB proportional`,
        rssMb < 100,
      ],
    ],
  );
}

/** Every Apache has answered a request before the command on the client runs. */
async function startCluster(cwd, weighs = false) {
  // Neither side gets the user's environment. NODE_EXTRA_CA_CERTS alone can double the time that Node takes to start.
  const options = { cwd, stdio: 'pipe', env: PLAIN_ENVIRONMENT };
  const run = await startTimed(['exec', 'a.yaml', 'client1', '--', 'sh', '-c', USE], options);
  const { pid, stdin } = run.child;
  const all = descendantsOf(pid);
  const named = (name) => all.filter(({ command }) => command.startsWith(name));
  const secondsOf = (processes) => sum(processes.map(cpuSecondsOf));
  const [own, programs, apaches] = [[{ pid }], named('batonnet '), named('/usr/sbin/apache2')].map(secondsOf);
  const everything = secondsOf([{ pid }, ...all]) + sum([{ pid }, ...all].map(reapedSecondsOf));
  const cpu = {
    'the command itself': own,
    [`the ${HOSTS} node programs`]: programs,
    'the Apaches': apaches,
    'ip, nft, nsenter and sh': everything - own - programs - apaches,
  };
  let backends;
  if (weighs) {
    stdin.write('\n');
    await run.sees('used');
    backends = named('batonnet backend').map((agent) => {
      const [one, other] = [agent, ...descendantsOf(agent.pid)].map(({ pid }) => memoryOf(pid));
      return { rssKb: one.rssKb + other.rssKb, pssKb: one.pssKb + other.pssKb };
    });
  }
  run.child.kill('SIGINT');
  await run.done;
  await settle();
  return { ours: run.seconds, cpu, backends };
}

/** In namespaces of its own, where it can change no sysctl. */
async function startMininet() {
  const launcher = [
    ...['unshare', ...(process.getuid() === 0 ? [] : ['--user', '--map-root-user'])],
    ...['--pid', '--fork', '--kill-child', '--net', '--mount', '--mount-proc'],
    ...['sh', '-ec', 'mount --bind -o ro /proc/sys /proc/sys; exec /usr/bin/python3 "$@"', 'sh'],
  ];
  const env = {
    PATH: [...['usr/bin', 'usr/sbin', 'sbin'].map((folder) => join(MININET, folder)), TOOL_PATH].join(':'),
    PYTHONPATH: join(MININET, 'usr/lib/python3/dist-packages'),
    // As an installed package would, it runs from compiled files.
    PYTHONPYCACHEPREFIX: join(MININET, 'compiled'),
  };
  const run = await startTimed([join(PROJECT, 'test/bench/speed/mininet-hosts.py'), String(HOSTS)], {
    launcher,
    env,
  });
  const { status, stderr } = await run.done;
  if (status !== 0) throw new Error(stderr);
  await settle();
  return run.seconds;
}

/** The least that a cluster with one Node process for each host could take. */
async function startBareNodes() {
  const [startMs, file] = [performance.now(), join(folderWith({ 'empty.cjs': '' }), 'empty.cjs')];
  const ended = () => once(spawn(process.execPath, [file], { env: PLAIN_ENVIRONMENT }), 'exit');
  await Promise.all(Array.from({ length: HOSTS }, ended));
  return (performance.now() - startMs) / 1000;
}

/** Starts a command, and waits until it says "ready". */
async function startTimed(args, options) {
  const startMs = performance.now();
  const run = start(args, options);
  await new Promise((resolve, reject) => {
    run.child.stderr.on('data', (bytes) => /^ready$/m.test(bytes) && resolve());
    void run.done.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { ...run, seconds: (performance.now() - startMs) / 1000 };
}

/** The kernel removes namespaces after their processes have gone, which must not slow whoever starts next. */
function settle() {
  return new Promise((resolve) => setTimeout(resolve, 500));
}

function cpuSecondsOf({ pid }) {
  const nanosecondsOf = (thread) => parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8'));
  return sum(readdirSync(`/proc/${pid}/task`).map(nanosecondsOf)) / 1e9;
}

/** The CPU time of its children that have ended. */
function reapedSecondsOf({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[13]) + Number(fields[14])) / TICKS_A_SECOND;
}

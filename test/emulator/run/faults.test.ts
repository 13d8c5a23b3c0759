import test from 'ava';
import { sum } from '../../../common/numbers.ts';
import { AWAIT, execOn, FIND_FRONTEND, folderWith, start, until } from '../../support/cli.ts';
import { resultsOf } from '../../support/library.ts';
import { descendantsOf, survivors } from '../../support/processes.ts';

// Heartbeats are slow here, so that a busy machine raises no false alarm. Each script waits for what it expects.
const SMALL = { hardware: 'native', policy: 'rr', clients: { count: 1 }, heartbeat: { timeout: '1500ms' } };
const story = ({ events }) => events.map(({ by, kind, host }) => [by, kind, host].filter(Boolean).join(' '));

test("a crash kills all of a host's processes, and the client is reset only once it is missed", async (t) => {
  const topology = {
    ...{ ...SMALL, hardware: { diskLatency: '10s' }, backends: { count: 1 } },
    faults: [{ at: '2s', crash: 'backend1' }],
  };
  const script = 'echo asking >&2; curl -s -m 60 cluster/; echo "curl: $?" >&2; sleep 0.5';
  const run = start(['exec', 'a.yaml', 'client1', '--', 'sh', '-c', script], {
    cwd: folderWith({ 'a.yaml': topology }),
  });
  await run.sees('asking');
  const doomed = descendantsOf(run.child.pid).filter(({ command }) =>
    /^(batonnet backend1|\S*apache2)/.test(command),
  );
  t.is(doomed.length, 2);
  await until(() => survivors(doomed).length === 0, 'the processes to die');
  t.is(run.child.exitCode, null);
  const { status, stderr } = await run.done;
  t.is(status, 0);
  // 56 is a reset. Had the dying host closed the connection, it would be 52.
  t.regex(stderr, /crash backend1\n[^]*curl: 56/);
  t.regex(stderr, /frontend missed backend1/);
});

test('a standby takes the address over, and the front-end that comes back stands by for it', async (t) => {
  const faults = [
    { at: '0s', crash: 'frontend' },
    { at: '4s', restart: 'frontend' },
    { at: '8s', crash: 'standby' },
  ];
  const script = `${AWAIT}
    owner() { curl -s -m 0.5 -o /dev/null cluster/ && ip neighbour show 10.1.0.1 | grep -q "00:0$1 "; }
    await 'owner 3'; await '! owner 3'; await 'owner 2'`;
  const topology = { ...SMALL, frontend: { standby: true }, backends: { count: 1 }, faults };
  const { status, stdout, stderr } = await execOn(topology, 'client1', ['sh', '-c', script], {}, ['--json']);
  t.is(status, 0, stderr);
  t.deepEqual(
    story(JSON.parse(stdout))
      .filter((line) => line.includes('took'))
      .slice(0, 1),
    ['standby took over standby'],
  );
});

test('a front-end that has answered for a dead back-end can restart', async (t) => {
  const faults = [
    { at: '0s', crash: 'backend1' },
    { at: '4s', crash: 'frontend' },
    { at: '4s', restart: 'frontend' },
  ];
  // The front-end's own address answers without a back-end.
  const script = `${AWAIT}; ${FIND_FRONTEND}
    sleep 0.3; curl -s -m 3 -o /dev/null cluster/
    await '[ ! -e /proc/$frontend ]'; await 'curl -s -m 1 -o /dev/null frontend/'`;
  const topology = { ...SMALL, backends: { count: 1 }, faults };
  const { status, stderr } = await execOn(topology, 'client1', ['sh', '-c', script]);
  t.is(status, 0, stderr);
});

test('a link is cut, restored and reshaped', async (t) => {
  const faults = [
    { at: '0s', cut: 'client1' },
    { at: '2s', restore: 'client1' },
    { at: '2s', reshape: 'client1', link: { delay: '60ms', rate: '2Mbit' } },
  ];
  const script = `${AWAIT}
    await '! ping -c 1 -W 0.2 backend1 > /dev/null'
    await 'ping -c 1 backend1 | grep -q "time=1[2-9][0-9]"'
    # At 2 Mbit, these bytes add 33 ms each way.
    await 'ping -c 1 -s 8000 backend1 | grep -Eq "time=(1[89]|[2-9][0-9])[0-9]"'`;
  const { status, stderr } = await execOn({ ...SMALL, backends: { count: 1 }, faults }, 'client1', [
    'sh',
    '-c',
    script,
  ]);
  t.is(status, 0, stderr);
});

for (const [mechanism, persistent, communication] of [
  ['handoff', 'rehandoff', 'fast'],
  ['relay', 'single', 'slow'],
]) {
  test.serial(
    `${mechanism}: under load a crash corrupts nothing, and restarted and added back-ends get work`,
    async (t) => {
      const { points } = await resultsOf({
        ...{ ...SMALL, mechanism, persistent, communication, backends: { count: 2 } },
        workload: { zipf: { size: '20KB' }, protocol: 'http/1.1', rate: '100/s', duration: '6s' },
        faults: [
          { at: '0.5s', crash: 'backend2' },
          { at: '1s', restart: 'backend2' },
          { at: '3s', add: 'backend3' },
        ],
      });
      const [{ corrupt, errors, requests, timeline, events, hosts }] = points;
      const secondsOf = (kind) => events.find((event) => event.kind === kind).seconds;
      const served = (node, when) =>
        sum(timeline.filter(({ seconds }) => when(seconds)).map((step) => step.served[node]));
      t.deepEqual(
        story(points[0]).filter((line) => line.endsWith('backend2')),
        ['crash backend2', 'restart backend2', 'frontend missed backend2', 'frontend found backend2'],
      );
      t.deepEqual([corrupt, served(2, (seconds) => seconds < 3)], [0, 0]);
      t.true(
        errors > 0 &&
          served(1, (seconds) => seconds > secondsOf('found') + 0.2) > 0 &&
          served(2, () => true) > 0,
      );
      t.deepEqual(
        [sum(timeline.map((step) => step.errors)), sum(timeline.flatMap((step) => step.served))],
        [errors, requests],
      );
      // The kernel's counters outlive the crash. Each reply has crossed one of the back-end's two NICs.
      const { externalTxBytes = 0, internalTxBytes = 0 } = hosts.find(({ name }) => name === 'backend2');
      t.true(externalTxBytes + internalTxBytes > 0.9 * 20 * 1024 * served(1, () => true));
    },
  );
}

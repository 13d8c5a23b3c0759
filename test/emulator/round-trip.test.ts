import test, { type ExecutionContext } from 'ava';
import { burstsUnderHandoff } from '../../experiments/cautions/handoff-cautions.ts';
import type { Measurement } from '../../reports/results.ts';
import { AWAIT, execOn } from '../support/cli.ts';
import { topologyOf } from '../support/simulate.ts';

// A request whose body never comes gets no reply, so the socket that has it cannot have measured a round trip itself.
const TOOLS = `${AWAIT}
  stall() { printf 'GET /file HTTP/1.1\\r\\nHost: cluster\\r\\nContent-Length: 5\\r\\n\\r\\n'; }
  on() { nsenter --net=/run/netns/$1 ss -Htin state established 'sport = 80 and dst client1'; }
  show() { await "on $1 | grep -q bytes_acked"; on $1; }`;

/** What `ss` says of the socket that a script shows, in real milliseconds. */
async function socketAfter(
  t: ExecutionContext,
  written: object,
  script: string,
): Promise<{ rtt: number; rto: number }> {
  const topology = { hardware: 'ideal', policy: 'rr', backends: { count: 2, docroot: 'site' }, ...written };
  const command = ['bash', '-c', `${TOOLS}\n${script}`];
  const { status, stdout, stderr } = await execOn(topology, 'client1', command, {
    'site/file': 'x'.repeat(14_000),
  });
  t.is(status, 0, stderr);
  t.notRegex(stdout, /bytes_sent/);
  const [rtt, rto] = [/ rtt:([\d.]+)/, / rto:([\d.]+)/].map((field) => Number(field.exec(stdout)?.[1]));
  return { rtt, rto };
}

const WAYS: Record<string, [written: object, script: string]> = {
  'from the front-end': [{}, 'exec 3<>/dev/tcp/cluster/80; stall >&3; show backend1'],
  'a second time': [
    { persistent: 'rehandoff' },
    `exec 3<>/dev/tcp/cluster/80; printf 'HEAD /file HTTP/1.1\\r\\nHost: cluster\\r\\n\\r\\n' >&3; read <&3; stall >&3; show backend2`,
  ],
  'from another back-end': [
    { architecture: 'distributed' },
    'exec 3<>/dev/tcp/backend1/80 4<>/dev/tcp/backend1/80; stall >&3; stall >&4; show backend2',
  ],
};
for (const [way, [written, script]] of Object.entries(WAYS)) {
  test(`a connection that is handed off ${way} keeps its round trip, and slowdown stretches its timeout`, async (t) => {
    const clients = { count: 1, link: { delay: '20ms' } };
    const { rtt, rto } = await socketAfter(t, { slowdown: 2, clients, ...written }, script);
    t.true(rtt >= 79 && rtt < 800, `a round trip of ${rtt} ms`);
    // Without one it would be 3 s.
    t.true(rto >= rtt + 400 && rto < 2500, `a timeout of ${rto} ms`);
  });
}

test("its first timeout allows for a client's slower round trips before, as an accepted socket's does", async (t) => {
  const written = {
    backends: { count: 1, docroot: 'site' },
    clients: { count: 1, link: { rate: '128kbit' } },
  };
  const script = `curl -sS0 cluster/file >/dev/null; sleep 0.3; exec 3<>/dev/tcp/cluster/80; stall >&3; show backend1`;
  // The handshake takes 10 ms, which would give 210. Each frame of the file took 95.
  const { rto } = await socketAfter(t, written, script);
  t.true(rto > 400, `a timeout of ${rto} ms`);
});

test('a long tail behind a short queue is warned of under handoff, unless the run was slowed', (t) => {
  const warnings = ({ queue = 20, mechanism = 'handoff', slowdown = 1, p99 = 900 }): number => {
    const topology = topologyOf({ mechanism, clients: { link: { rate: '50Mbit', queue } } });
    return burstsUnderHandoff({ engine: 'emulate', slowdown, latencyMs: { p99 } } as Measurement, topology)
      .length;
  };
  const cases = [{}, { queue: 1000 }, { mechanism: 'relay' }, { slowdown: 4 }, { p99: 150 }];
  t.deepEqual(cases.map(warnings), [1, 0, 0, 0, 0]);
});

import test from 'ava';
import { execOn } from '../support/cli.ts';
import { resultsOf } from '../support/library.ts';

const total = (hosts, field) =>
  hosts.reduce((sum, host) => sum + (host.name.startsWith('backend') ? host[field] : 0), 0);

// With one connection nothing races, so the emulator must do exactly what the simulator does.
const ONE_AT_A_TIME = {
  hardware: { base: 'press-2001', diskLatency: '1ms', diskPerKB: 0, transmitPerKB: '20us' },
  slowdown: 1,
  clients: { count: 1, connections: 1 },
  workload: {
    zipf: { files: 30, alpha: 0, size: '64KB' },
    warmup: 4000,
    warmupEngine: 'simulate',
    requests: 150,
  },
};

const SYSTEMS = [
  ['distributed', 'press', 'relay', 'fast', 'apache'],
  ['distributed', 'press', 'handoff', 'slow', 'builtin'],
  ['dispatcher', 'press', 'relay', 'slow', 'apache'],
  ['distributed', 'local', 'handoff', 'slow', 'apache'],
];
for (const [architecture, policy, mechanism, communication, server] of SYSTEMS) {
  test.serial(
    `${architecture}, ${policy}, ${mechanism}, ${communication}, ${server}: it does what the simulator does`,
    async (t) => {
      const backends = { count: 3, cache: '768KB', server };
      const topology = { ...ONE_AT_A_TIME, architecture, policy, mechanism, communication, backends };
      const [emulated, simulated] = (
        await resultsOf({ ...topology, sweep: { engine: ['emulate', 'simulate'] } })
      ).points;
      const servedBy = ({ hosts }) => hosts.map(({ requests }) => requests);
      t.like(emulated, { requests: 150, errors: 0, corrupt: 0 });
      t.deepEqual(servedBy(emulated), servedBy(simulated));
      t.is(emulated.forwardedRatio > 0.3, policy === 'press');

      const internalShare =
        total(emulated.hosts, 'internalTxBytes') / (emulated.forwardedRatio * emulated.bodyBytes || 1);
      if (mechanism === 'relay')
        t.true(communication === 'fast' ? internalShare < 0.01 : internalShare > 0.5, String(internalShare));
      if (communication === 'fast')
        t.true(total(emulated.hosts, 'sanTxBytes') > 0.5 * emulated.forwardedRatio * emulated.bodyBytes);
    },
  );
}

test.serial('each server tells the modelled hardware which requests were relayed to it', async (t) => {
  // The local hit ratio is of the others, so it matches only if every request was told apart rightly.
  const { points } = await resultsOf({
    ...{
      ...ONE_AT_A_TIME,
      architecture: 'distributed',
      mechanism: 'relay',
      policy: 'lb',
      backends: { count: 2 },
    },
    workload: { zipf: { size: '1KB' }, requests: 200 },
    sweep: { 'backends.server': ['apache', 'builtin'] },
  });
  for (const { forwardedRatio, localHitRatio, hitRatio, simulated } of points) {
    t.like(simulated, { forwardedRatio, localHitRatio, hitRatio });
    t.not(localHitRatio, hitRatio);
  }
});

test.serial(
  'connections to the service spread over the nodes, and each node answers at its own name',
  async (t) => {
    const script = `for i in $(seq 40); do curl -sI cluster/; done | grep -i served-by | sort -u
    curl -sI backend2/ | grep -i served-by; curl -s --path-as-is -o /dev/null -w '%{http_code}' backend1/../../hosts`;
    const topology = {
      architecture: 'distributed',
      policy: 'local',
      backends: { count: 2, server: 'builtin' },
    };
    const { stdout } = await execOn(topology, 'client1', ['sh', '-c', script]);
    t.deepEqual(stdout.match(/backend\d|\d{3}/g), ['backend1', 'backend2', 'backend2', '404']);
  },
);

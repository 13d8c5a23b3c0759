import test from 'ava';
import { sharesThreads, threadsFor } from '../../cluster/job/server-threads.ts';
import { buildExperiment } from '../../topologies/loader/load.ts';
import { runTopology } from '../support/cli.ts';
import { simulated } from '../support/simulate.ts';

const topologyWith = (written) => buildExperiment(written).points[0].topology;

test('250 Apaches fit under the default limit on threads, whatever the policy', (t) => {
  for (const policy of ['lard-r', 'ring', 'rr'])
    t.is(threadsFor(topologyWith({ policy, backends: { count: 250 } })), 65);
  t.false(sharesThreads(topologyWith({ policy: 'ring', backends: { count: 16 } })));
  t.false(sharesThreads(topologyWith({ hardware: 'native', backends: { count: 250 } })));
});

/** The smallest cluster that shares threads. Every request is for one file, and so for one back-end. */
const CROWDED = {
  policy: 'ring',
  admission: 1100,
  slowdown: 1,
  frontend: { cpuSpeed: 'unlimited' },
  clients: { connections: 1100 },
  backends: { count: 17, cpuSpeed: 0.7 },
};
const WORKLOAD = { zipf: { files: 1, size: '2KB' }, warmup: 0, requests: 1200 };

const WAYS = {
  handoff: { workload: WORKLOAD },
  'relay over the SAN': { mechanism: 'relay', communication: 'fast', workload: WORKLOAD },
  'relay of HTTP/1.1': { mechanism: 'relay', workload: { ...WORKLOAD, protocol: 'http/1.1' } },
};

const backendCpuMs = ({ hosts, measuredSeconds }) =>
  1000 *
  measuredSeconds *
  Math.max(...hosts.map((host) => (host.name.startsWith('backend') ? host.cpuUtilization : 0)));

// One at a time, since each has half of the machine's threads.
for (const [name, changes] of Object.entries(WAYS)) {
  test.serial(
    `under ${name}, more requests than Apache has threads wait for its hardware, and each is charged once`,
    async (t) => {
      t.true(threadsFor(topologyWith({ ...CROWDED, ...changes })) < CROWDED.clients.connections);
      const [point] = (await runTopology({ ...CROWDED, ...changes })).points;
      t.like(point, { requests: 1200, errors: 0, corrupt: 0 });
      const simulatedMs = backendCpuMs(await simulated({ ...CROWDED, ...changes }));
      t.true(Math.abs(backendCpuMs(point) / simulatedMs - 1) < 0.01);
      t.notRegex(point.fidelity.reasons.join(), /Apache's/);
    },
  );
}

import test from 'ava';
import { SimulatedCluster } from '../../simulator/cluster.ts';
import { Simulation } from '../../simulator/simulation.ts';
import { jobOf, simulated } from '../support/simulate.ts';

test("a connection that is on its way to another node is no node's load", async (t) => {
  const job = await jobOf({
    architecture: 'distributed',
    policy: 'lb',
    clients: { count: 1, connections: 1 },
    backends: { count: 8, internalLink: { delay: '100ms' } },
    workload: { zipf: {}, warmup: 0, requests: 1 },
  });
  const cluster = new SimulatedCluster(job);
  const total = (of) => cluster.backends.reduce((sum, { node }) => sum + of(node), 0);
  const load = () => total((node) => Object.values(node.sample().loads)[0]);
  const seen = [];
  for (const atMs of [0.1, 100, 210]) cluster.timeline.at(atMs, { run: () => seen.push(load()) });
  new Simulation(job, cluster).runToEnd();
  t.is(
    total(({ counts }) => counts.forwarded),
    1,
  );
  t.deepEqual(seen, [1, 0, 1]);
});

test('with policy: local the mechanism changes nothing, as an open connection is load between its requests too', async (t) => {
  const [handoff, relay] = await Promise.all(
    ['handoff', 'relay'].map((mechanism) =>
      simulated({
        architecture: 'distributed',
        policy: 'local',
        mechanism,
        clients: { connections: 80, link: { delay: '20ms' } },
        workload: { zipf: { files: 10 }, protocol: 'http/1.1', requests: 3000 },
      }),
    ),
  );
  t.true(handoff.idle < 0.5);
  t.deepEqual(relay, handoff);
});

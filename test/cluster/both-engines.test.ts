import test from 'ava';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withCluster } from '../../emulator/cluster.ts';
import { replay } from '../../emulator/run/replay.ts';
import { stageWorkload } from '../../emulator/staging.ts';
import { SimulatedCluster } from '../../simulator/cluster.ts';
import { Simulation } from '../../simulator/simulation.ts';
import { architectures } from '../../topologies/parts/architectures.ts';
import { mechanisms } from '../../topologies/parts/mechanisms.ts';
import { namedServers } from '../../topologies/parts/servers.ts';
import { transports } from '../../topologies/parts/transports.ts';
import { folderWith } from '../support/cli.ts';
import { jobOf } from '../support/simulate.ts';

// One connection races with nothing, so each host must be charged exactly the same in both engines.

// Its choices do not hang on timing, yet nodes broadcast their loads to it as to any policy of a user's.
const BY_TARGET = 'export default () => ({ pick: (target) => (target + 2) % 3 });';
const module = join(folderWith({ 'by-target.ts': BY_TARGET }), 'by-target.ts');
const REQUESTS = 12;
const ONE_CONNECTION = {
  // In this profile only ACKs are free.
  hardware: { base: 'press-2001', diskLatency: '1ms', diskPerKB: 0 },
  policy: { module, loadStep: 1 },
  clients: { count: 1, connections: 1 },
  backends: { count: 3 },
  workload: {
    zipf: { files: 9, alpha: 0, size: '20KB' },
    protocol: 'http/1.1',
    pages: { objects: 3, perConnection: 3 },
    warmup: 0,
    requests: REQUESTS,
  },
};

/** In nanoseconds, by host. Each engine adds the same charges up in its own order. */
function cpuOf(samples) {
  const busy = samples.map(([name, { counters }]) => [name, Math.round(1e6 * (counters.cpuBusyMs ?? 0))]);
  return Object.fromEntries(busy.filter(([, nanoseconds]) => nanoseconds > 0));
}

function simulatedCpu(job) {
  const cluster = new SimulatedCluster(job);
  new Simulation(job, cluster).runToEnd();
  // The connection has still to close.
  const endMs = cluster.timeline.nowMs + 1000;
  cluster.timeline.at(endMs, { run() {} });
  while (cluster.timeline.nowMs < endMs) cluster.timeline.runNext();
  return cpuOf([...cluster.hosts].map(([name, host]) => [name, host.sample()]));
}

/** It waits until the connection has closed, and the messages about that have done `leastCpu`. */
function emulatedCpu({ topology, policyCode, workload, plan }, leastCpu) {
  const stage = (sandbox, installation) => stageWorkload(sandbox, installation, { topology, workload, plan });
  return withCluster({ topology, policyCode, stage, slowdown: 1, runtime: 'namespaces' }, async (cluster) => {
    await replay(cluster, plan, { onProgress() {} });
    for (let looks = 0; ; looks++) {
      await sleep(30);
      const samples = Object.entries((await cluster.snapshot()).samples);
      const cpu = cpuOf(samples);
      const isOpen = samples.some(
        ([, { counters, loads = {} }]) => counters.flows || Object.values(loads).some(Boolean),
      );
      const hasCaughtUp = Object.keys(leastCpu).every((name) => cpu[name] >= leastCpu[name]);
      if ((!isOpen && hasCaughtUp) || looks === 300) return cpu;
    }
  });
}

function testAlike(title, written, leastHosts) {
  test.serial(`${title}: each host is charged the same in both engines`, async (t) => {
    const job = await jobOf({ ...ONE_CONNECTION, ...written, engine: 'emulate' });
    const simulated = simulatedCpu(job);
    t.deepEqual(await emulatedCpu(job, simulated), simulated);
    t.true(Object.keys(simulated).length >= leastHosts);
  });
}

let turn = 0;
for (const [architecture, { hasOrigin }] of Object.entries(architectures)) {
  for (const [mechanism, { movesConnection }] of Object.entries(mechanisms)) {
    for (const persistent of movesConnection ? ['single', 'rehandoff', 'forward'] : ['single']) {
      for (const communication of hasOrigin ? [] : Object.keys(transports)) {
        // Each server tells the modelled hardware of a request in its own way, so they take turns.
        const server = Object.keys(namedServers)[turn++ % Object.keys(namedServers).length];
        const system = { architecture, mechanism, persistent, communication };
        const title = [...Object.values(system), server].join(', ');
        testAlike(title, { ...system, backends: { count: 3, server } }, 2);
      }
    }
  }
}

for (const mechanism of Object.keys(mechanisms))
  testAlike(`local, ${mechanism}`, { architecture: 'distributed', policy: 'local', mechanism }, 1);

// A request's service time hangs on its number, which each server must pass on in its own way.
for (const server of Object.keys(namedServers)) {
  for (const system of [{ mechanism: 'relay' }, { persistent: 'rehandoff' }, { persistent: 'single' }]) {
    const service = { exponential: '2ms', share: '70%', cacheable: false };
    testAlike(
      `service times, ${Object.values(system)}, ${server}`,
      {
        ...system,
        backends: { count: 3, cores: 2, server },
        workload: { ...ONE_CONNECTION.workload, service },
      },
      2,
    );
  }
}

for (const policy of ['icp', 'robust']) {
  const workload = { zipf: ONE_CONNECTION.workload.zipf, warmup: 0, requests: REQUESTS };
  // With three, two may have a file, and they would race to say so.
  testAlike(`caches, ${policy}`, { architecture: 'caches', policy, workload, backends: { count: 2 } }, 2);
}

test.serial("a front-end pays for the ACKs of replies' heads only in the emulator", async (t) => {
  const job = await jobOf({ ...ONE_CONNECTION, hardware: { diskLatency: '1ms' }, engine: 'emulate' });
  const simulated = simulatedCpu(job);
  const emulated = await emulatedCpu(job, simulated);
  const nanosecondsPerByte = 9000 / 2920;
  const bytesPerReply = (emulated.frontend - simulated.frontend) / nanosecondsPerByte / REQUESTS;
  t.true(Math.abs(bytesPerReply - namedServers.apache.replyHeadBytes) < 60, String(bytesPerReply));
  t.deepEqual({ ...emulated, frontend: 0 }, { ...simulated, frontend: 0 });
});

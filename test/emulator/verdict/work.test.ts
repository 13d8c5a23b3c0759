import test from 'ava';
import { withCluster } from '../../../emulator/cluster.ts';
import { replay } from '../../../emulator/run/replay.ts';
import { stageWorkload } from '../../../emulator/staging.ts';
import { runTopology } from '../../support/cli.ts';
import { jobOf } from '../../support/simulate.ts';

test.serial('requests count as the work of a host, and samples do not', async (t) => {
  const { topology, workload, plan } = await jobOf({
    engine: 'emulate',
    clients: { count: 1, connections: 1 },
    backends: { count: 1 },
    workload: { zipf: { files: 1, size: '1KB' }, warmup: 0, requests: 5 },
  });
  const stage = (sandbox, installation) => stageWorkload(sandbox, installation, { topology, workload, plan });
  await withCluster({ topology, stage, slowdown: 1, runtime: 'namespaces' }, async (cluster) => {
    const sample = async () => (await cluster.sampleClients(false))[0].counters;
    const before = await sample();
    for (let count = 0; count < 20; count++) await cluster.sampleClients(true);
    const idle = await sample();
    t.true(idle.cpuSeconds > before.cpuSeconds);
    t.is(idle.workSeconds, before.workSeconds);

    await replay(cluster, plan, { onProgress() {} });
    t.true((await sample()).workSeconds > idle.workSeconds);
  });
});

test.serial('auto does not slow down a closed loop that is nothing but real work', async (t) => {
  const workload = { zipf: { files: 1, size: '1KB' }, warmup: 0, duration: '1s' };
  const [{ slowdown, warnings }] = (await runTopology({ hardware: 'ideal', workload })).points;
  t.is(slowdown, 1);
  t.regex(warnings.join(), /take no modelled time/);
});

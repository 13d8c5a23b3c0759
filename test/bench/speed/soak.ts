import { readdirSync } from 'node:fs';
import { Observation } from '../../../cluster/counters/observation.ts';
import { sum } from '../../../common/numbers.ts';
import { withCluster } from '../../../emulator/cluster.ts';
import { replay } from '../../../emulator/run/replay.ts';
import { stageWorkload } from '../../../emulator/staging.ts';
import { descendantsOf, memoryOf } from '../../support/processes.ts';
import { jobOf } from '../../support/simulate.ts';
import { median, report } from '../support.ts';

const REQUESTS = Number(process.env.REQUESTS ?? 1_000_000);
/** Heaps settle within a few percent, and a sample catches a varying number of connections open. */
const MOST_GROWTH = { megabytes: 1.05, descriptors: 1.05, flows: 1.25 };

export async function soak() {
  const rows = [];
  for (const persistent of ['rehandoff', 'forward']) {
    const { samples, errors, corrupt } = await soakWith(persistent);
    // The first quarter is for heaps to reach their size.
    const quarter = (number, key) =>
      median(samples.filter(({ share }) => Math.ceil(4 * share) === number).map((sample) => sample[key]));
    for (const [key, most] of Object.entries(MOST_GROWTH))
      rows.push([
        `${persistent}, ${key}`,
        ...[2, 3, 4].map((number) => quarter(number, key).toFixed(0)),
        quarter(4, key) <= most * quarter(2, key),
      ]);
    rows.push([
      `${persistent}, errors and corrupt replies`,
      '',
      '',
      errors + corrupt,
      errors + corrupt === 0,
    ]);
  }
  report(
    `A soak of ${REQUESTS} requests: all processes together, as medians by quarter`,
    ['', 'second', 'third', 'fourth'],
    rows,
  );
}

async function soakWith(persistent) {
  const { topology, workload, plan } = await jobOf({
    ...{ engine: 'emulate', persistent, frontend: { standby: true }, heartbeat: { timeout: '5s' } },
    // Disks that are busy enough for lard-ext to pass requests on, and otherwise as fast as this machine can go.
    policy: { name: 'lard-ext', diskQueue: 1 },
    hardware: { diskLatency: '3ms', diskPerKB: 0, connect: 0, teardown: 0, transmitPerKB: 0 },
    clients: { connections: 64 },
    backends: { cache: '1MB' },
    workload: { zipf: { files: 5000, size: '2KB' }, protocol: 'http/1.1', requests: REQUESTS },
  });
  const stage = (sandbox, installation) => stageWorkload(sandbox, installation, { topology, workload, plan });
  return withCluster({ topology, slowdown: 1, runtime: 'namespaces', stage }, async (cluster) => {
    const samples = [];
    const onProgress = async (share) => {
      const flows = new Observation([await cluster.snapshot(true)], 1).totalEver('flows');
      const processes = descendantsOf(process.pid).filter(({ command }) =>
        /^(batonnet |\S*apache2)/.test(command),
      );
      samples.push({
        share,
        megabytes: sum(processes.map(({ pid }) => memoryOf(pid).rssKb)) / 1024,
        descriptors: sum(processes.map(({ pid }) => readdirSync(`/proc/${pid}/fd`).length)),
        flows,
      });
    };
    const { observation } = await replay(cluster, plan, { onProgress });
    console.log(
      `${persistent}: ${observation.total('laterPassedOn')} of ${observation.total('answered')} requests went to another node.`,
    );
    return { samples, errors: observation.total('errors'), corrupt: observation.total('corrupt') };
  });
}

import { scheduleFaults } from '../emulator/run/faults.ts';
import { JobLoader } from '../experiments/jobs/job-loader.ts';
import { hostNamed } from './shell/host-named.ts';
import { hostsOf } from '../topologies/hosts.ts';
import { type ByHandFlags, NEEDS_EMULATION, useByHand } from './parts/by-hand.ts';
import { firstPointOf, loadWithFlags } from './parts/options.ts';
import { tell, warn } from './parts/output.ts';

/** `batonnet exec`: builds the cluster without a workload, and runs one command on one of its hosts. */
export async function exec(
  file: string,
  host: string,
  command: string[],
  flags: ByHandFlags,
): Promise<number> {
  let experiment = loadWithFlags(file, flags);
  if (experiment.points[0].topology.engine !== 'emulate') {
    tell(NEEDS_EMULATION);
    experiment = loadWithFlags(file, { ...flags, engine: 'emulate' });
  }
  const { topology } = firstPointOf(experiment);
  const { name } = hostNamed(host, hostsOf(topology));
  const { warnings, ...code } = await new JobLoader().usersCodeOf(topology);
  warnings.forEach(warn);

  return useByHand(topology, flags, { commandHosts: [name], ...code }, (cluster, startMs) => {
    scheduleFaults(cluster, startMs);
    return cluster.sandbox.enter(name, command, flags.json ? 'stderr' : 'stdout');
  });
}

import { InputError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { withCluster } from '../emulator/cluster.ts';
import { execOnHost } from '../emulator/exec.ts';
import { trafficOf } from '../emulator/measurement.ts';
import { Observation, takeSnapshot } from '../emulator/observation.ts';
import { runtimes } from '../emulator/runtimes/registry.ts';
import { pointLabel } from '../reports/labels.ts';
import { hostsOf } from '../topologies/hosts.ts';
import { loadWithFlags, runtimeOf, type TopologyFlags } from './options.ts';
import { printJson, tell, warn } from './output.ts';

const STDERR = 2;

/** `batonnet exec`: builds the cluster without a workload, and runs one command on one of its hosts. */
export async function exec(
  file: string,
  host: string,
  command: string[],
  flags: TopologyFlags,
): Promise<number> {
  const { points, warnings } = loadWithFlags(file, flags);
  const [{ topology, params }] = points;
  const names = hostsOf(topology).map(({ name }) => name);
  if (!names.includes(host))
    throw new InputError(`The cluster has no host "${host}". ${suggest(host, names)}`);
  warnings.forEach(warn);
  if (points.length > 1)
    tell(`Using the sweep's first point: ${pointLabel(params)}. Choose another with --set.`);

  const slowdown = topology.slowdown === 'auto' ? 1 : topology.slowdown;
  return withCluster(topology, slowdown, runtimes[runtimeOf(flags)], async (cluster) => {
    const before = await takeSnapshot(cluster);
    const status = await execOnHost(cluster, host, command, [
      'inherit',
      flags.json ? STDERR : 'inherit',
      'inherit',
    ]);
    const seen = new Observation([before, await takeSnapshot(cluster)], slowdown);
    if (seen.total('hostDrops') > 0)
      warn(`The host dropped ${seen.total('hostDrops')} packets that no link lost.`);
    if (flags.json)
      printJson({
        status,
        shaper: cluster.shaper,
        hosts: names.map((name) => ({ name, ...trafficOf(seen, name) })),
      });
    return status;
  });
}

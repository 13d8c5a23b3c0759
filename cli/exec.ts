import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { withCluster } from '../emulator/cluster.ts';
import { scheduleFaults } from '../emulator/faults.ts';
import { observe } from '../emulator/observer.ts';
import { runtimeOf } from '../emulator/runtimes/registry.ts';
import { JobLoader } from '../engine/job.ts';
import { Observation } from '../engine/observation.ts';
import { watchingCautions } from '../experiments/monitor-cautions.ts';
import { alreadyThere, CAPTURES_DIR, newFolderName } from '../reports/folder.ts';
import { eventsOf, trafficOf } from '../reports/measurement.ts';
import { describeEvent } from '../reports/timeline.ts';
import { hostsOf } from '../topologies/hosts.ts';
import { showWatched } from './conclude.ts';
import { firstPointOf, loadWithFlags, type TopologyFlags } from './options.ts';
import { printJson, tell, warn } from './output.ts';

/** `batonnet exec`: builds the cluster without a workload, and runs one command on one of its hosts. */
export async function exec(
  file: string,
  host: string,
  command: string[],
  flags: TopologyFlags & { out?: string; force?: boolean },
): Promise<number> {
  let experiment = loadWithFlags(file, flags);
  if (experiment.points[0].topology.engine !== 'emulate') {
    tell('A command needs a real cluster, so this uses engine: emulate.');
    experiment = loadWithFlags(file, { ...flags, engine: 'emulate' });
  }
  const { topology } = firstPointOf(experiment);
  const names = hostsOf(topology).map(({ name }) => name);
  if (!names.includes(host))
    throw new InputError(`The cluster has no host "${host}". ${suggest(host, names)}`);

  const folder = flags.out ?? newFolderName(experiment.name);
  if (flags.out !== undefined && topology.capture === undefined)
    throw new InputError(
      '--out is for captures, and the topology has none. Add, say, --set capture=client1.',
    );
  if (topology.capture && !flags.force && existsSync(join(folder, CAPTURES_DIR)))
    throw alreadyThere(folder, CAPTURES_DIR);
  const captureFileOf = (nic: string): string => join(folder, CAPTURES_DIR, `${nic}.pcap`);

  const slowdown = topology.slowdown === 'auto' ? 1 : topology.slowdown;
  const policyCode = await new JobLoader().policyOf(topology);
  return withCluster(
    { topology, policyCode, slowdown, runtime: runtimeOf(flags), commandHost: host, onNote: tell },
    async (cluster) => {
      const endObserving = await observe(cluster, { captureFileOf, onNote: tell });
      const before = await cluster.snapshot();
      cluster.on('happening', ({ atMs, ...what }) =>
        tell(describeEvent({ seconds: (atMs - before.atMs) / 1000, ...what })),
      );
      scheduleFaults(cluster, before.atMs);
      const status = await cluster.sandbox.enter(host, command, flags.json ? 'stderr' : 'stdout');
      const seen = new Observation([before, await cluster.snapshot()], slowdown);
      const observed = await endObserving(true);
      showWatched(observed, '', tell);
      watchingCautions(observed).forEach(warn);
      if (seen.total('hostDrops') > 0)
        warn(`The host dropped ${seen.total('hostDrops')} packets that no link lost.`);
      if (flags.json)
        printJson({
          status,
          shaper: cluster.shaper,
          ...observed,
          ...(topology.heartbeat && { events: eventsOf(cluster.history, before.atMs) }),
          hosts: names.map((name) => ({ name, ...trafficOf(seen, name, topology) })),
        });
      return status;
    },
  );
}

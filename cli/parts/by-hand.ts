import { join } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { type Cluster, type ClusterSetup, withCluster } from '../../emulator/cluster.ts';
import { describeDrops } from '../../emulator/verdict/strain.ts';
import { observe } from '../../emulator/run/observer.ts';
import { runtimeOf } from '../../emulator/runtimes/registry.ts';
import { Observation } from '../../cluster/counters/observation.ts';
import { watchingCautions } from '../../experiments/cautions/monitor-cautions.ts';
import type { UsersCode } from '../../policies/policy.ts';
import { eventsOf, trafficOf } from '../../reports/metrics/measurement.ts';
import { CAPTURES_DIR, newFolderName, refuseIfTaken } from '../../reports/folder/out-folder.ts';
import { describeEvent } from '../../reports/figures/timeline.ts';
import type { Topology } from '../../topologies/topology.ts';
import { showWatched } from './conclude.ts';
import type { TopologyFlags, OutputFlags } from './options.ts';
import { printJson, tell, warn } from './output.ts';

export type ByHandFlags = TopologyFlags & OutputFlags;

type ByHandSetup = Pick<ClusterSetup, 'commandHosts' | 'stage' | 'onNote'> & UsersCode;

export const NEEDS_EMULATION = 'A command needs a real cluster, so this uses engine: emulate.';

/** For `exec` and `shell`: builds and watches a cluster while `use` works with it. Both return an exit status. */
export async function useByHand(
  topology: Topology,
  flags: ByHandFlags,
  { onNote = tell, ...setup }: ByHandSetup,
  use: (cluster: Cluster, startMs: number) => Promise<number>,
): Promise<number> {
  const folder = flags.out ?? newFolderName(topology.name);
  if (flags.out !== undefined && topology.capture === undefined)
    throw new InputError(
      '--out is for captures, and the topology has none. Add, say, --set capture=client1.',
    );
  if (topology.capture && !flags.force) refuseIfTaken(folder, [CAPTURES_DIR]);
  const captureFileOf = (nic: string): string => join(folder, CAPTURES_DIR, `${nic}.pcap`);

  const slowdown = topology.slowdown === 'auto' ? 1 : topology.slowdown;
  return withCluster({ topology, slowdown, runtime: runtimeOf(flags), onNote, ...setup }, async (cluster) => {
    const endObserving = await observe(cluster, { captureFileOf, onNote });
    const before = await cluster.snapshot();
    cluster.on('happening', ({ atMs, ...what }) =>
      onNote(describeEvent({ seconds: (atMs - before.atMs) / 1000, ...what })),
    );
    const status = await use(cluster, before.atMs);
    const seen = new Observation([before, await cluster.snapshot()], slowdown);
    const observed = await endObserving(true);
    showWatched(observed, '', tell);
    watchingCautions(observed).forEach(warn);
    if (seen.total('hostDrops') > 0) warn(describeDrops(seen.total('hostDrops')));
    if (flags.json)
      printJson({
        status,
        shaper: cluster.shaper,
        ...observed,
        ...((topology.heartbeat ?? topology.faults) && { events: eventsOf(cluster.history, before.atMs) }),
        hosts: cluster.hosts.map(({ name }) => ({ name, ...trafficOf(seen, name, topology) })),
      });
    return status;
  });
}

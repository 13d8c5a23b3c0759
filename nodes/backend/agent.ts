import { type Activity, BackendMachine, type MachineParts } from '../../cluster/hardware/backend-machine.ts';
import { type Charges, chargesIn, freeChargesIn } from '../../cluster/hardware/charges.ts';
import { coresOf } from '../../cluster/hardware/cores.ts';
import { createCache } from '../../cluster/hardware/create-cache.ts';
import { NO_DISK_COSTS } from '../../cluster/hardware/disk-costs.ts';
import { NodeCpu } from '../../cluster/hardware/node-cpu.ts';
import { serviceTimesOf } from '../../cluster/hardware/service-times.ts';
import { readsIn, restoreCache } from '../../cluster/job/journal.ts';
import type { Cache } from '../../policies/replacement/cache.ts';
import { type BackendGroup, backendsOf, hasOutages, usedByPolicy } from '../../topologies/topology.ts';
import { CloseWatcher } from '../handoff/close-watcher.ts';
import { EmulatedNode, stagedWorkload } from '../host/cluster-node.ts';
import { type Context, ownHost } from '../host/program.ts';
import { mapJournal, mapWorkload } from '../host/workload.ts';
import { ipOf } from '../native/sockets.ts';
import { siteDirsOf } from '../protocol/site-dirs.ts';
import { NotingMachine } from './noting-machine.ts';
import { servers } from './servers/registry.ts';
import type { Server, ServerSetup } from './servers/server.ts';
import { Site } from './servers/site.ts';
import { RealStorage } from './storage/real-storage.ts';

/** The parts of a back-end that every architecture has. */
export interface Agent extends ServerSetup {
  node: EmulatedNode;
  server: Server;
  storage: RealStorage | undefined;
}

export function createAgent(context: Context): Agent {
  const { topology, loop, membership, name } = context;
  const group = backendsOf(topology)[ownHost(context).index];
  const site = new Site(siteDirsOf(name, group, topology));
  const storage = group.storage && new RealStorage(context, group, site);
  const charges = chargesIn(topology);
  const cache = charges && !storage ? warmedCache(context, group) : undefined;
  // With real storage, a machine counts the hits even if none of its work takes modelled time.
  const machine = storage
    ? createMachine(context, group, charges ?? freeChargesIn(topology), {
        memory: storage.pageCache,
        diskCosts: NO_DISK_COSTS,
      })
    : charges && createMachine(context, group, charges, { memory: cache });
  const cpu = charges && new NodeCpu(machine!.cpu, charges, group.cpuSpeed);
  const activity: Activity | undefined = group.own && {
    spec: group,
    inFlight: 0,
    onServed: undefined,
    listener: undefined,
  };

  const closeWatcher = new CloseWatcher(loop, hasOutages(topology));
  membership?.listen({ onMissed: ({ internal }) => closeWatcher.abortAllFrom(ipOf(internal!.address)) });
  const node = new EmulatedNode(context, { cpu, machine, cache, activity });
  const setup = { context, site, machine, activity, closeWatcher, lateness: node.lateness };
  return { ...setup, node, storage, server: servers[group.server](setup) };
}

/** It takes a system call, so only a policy that needs it is told. */
export function sizeForPolicy({ context, site }: Agent, url: string): number {
  return usedByPolicy(context.topology).includes('server sets') ? (site.find(url)?.sizeBytes ?? 0) : NaN;
}

/** The modelled cache, as any simulated warm-up has left it. */
function warmedCache(context: Context, group: BackendGroup): Cache {
  const cache = createCache(context, group, ownHost(context).index);
  const notes = mapJournal('caches', context);
  if (notes)
    restoreCache(cache, notes, mapWorkload().sizes, group.replacementModule?.path ?? group.replacement);
  return cache;
}

function createMachine(
  context: Context,
  group: BackendGroup,
  charges: Charges,
  storage: MachineParts,
): BackendMachine {
  const { topology, loop } = context;
  const parts = {
    ...storage,
    cpu: coresOf(ownHost(context), topology, loop),
    serviceTimes: topology.workload?.service && serviceTimesOf(topology, stagedWorkload()),
  };
  const machine = topology.records
    ? new NotingMachine(context, loop, charges, group, parts)
    : new BackendMachine(loop, charges, group, parts);
  const reads = mapJournal('reads', context);
  if (reads) machine.resumeReads(readsIn(reads));
  return machine;
}

import { restoreCache } from '../../cluster/job/journal.ts';
import { AcceptingMachine } from '../../cluster/hardware/node-cpu.ts';
import { BackendMachine, ownCache } from '../../cluster/hardware/backend-machine.ts';
import type { Cache } from '../../policies/replacement/cache.ts';
import { backendsOf, usedByPolicy } from '../../topologies/topology.ts';
import { chargesIn } from '../../cluster/hardware/charges.ts';
import { CloseWatcher } from '../handoff/close-watcher.ts';
import { Lateness } from '../host/lateness.ts';
import { type Context, ownHost } from '../host/program.ts';
import { mapJournal, mapWorkload } from '../host/workload.ts';
import { ipOf } from '../native/sockets.ts';
import { DEFAULT_SITE_DIR, docrootDir } from '../protocol/layout.ts';
import { createTransport } from '../transport/registry.ts';
import type { Transport } from '../transport/transport.ts';
import { servers } from './servers/registry.ts';
import type { Server, ServerSetup } from './servers/server.ts';
import { Site } from './servers/site.ts';

/** The parts of a back-end that every architecture has. The modelled ones are absent with native hardware. */
export interface Agent extends ServerSetup {
  node: number;
  cache: Cache | undefined;
  /** The same CPU as the machine's. */
  accepting: AcceptingMachine | undefined;
  server: Server;
  transport: Transport;
}

export function createAgent(context: Context): Agent {
  const { topology, loop, membership } = context;
  const node = ownHost(context).index;
  const group = backendsOf(topology)[node];
  const charges = chargesIn(topology);

  const cache = charges && ownCache(group);
  const notes = mapJournal('caches', context);
  if (notes) restoreCache(cache!, notes, mapWorkload().sizes);
  const machine = charges && new BackendMachine(loop, charges, group, cache);
  const reads = mapJournal('reads', context);
  if (reads)
    machine!.resumeReads(
      Array.from({ length: reads.length / 2 }, (_, at) => [reads[2 * at], reads[2 * at + 1]]),
    );
  const accepting = machine && new AcceptingMachine(machine.cpu, machine.charges, group.cpuSpeed);

  const site = new Site(
    group.docroot === undefined ? DEFAULT_SITE_DIR : docrootDir(topology.backends.indexOf(group)),
  );
  const closeWatcher = new CloseWatcher(loop, topology.faults !== undefined);
  membership?.listen({ onMissed: ({ internal }) => closeWatcher.abortAllFrom(ipOf(internal!.address)) });
  const setup = { context, site, machine, closeWatcher, lateness: new Lateness(loop) };
  return {
    ...setup,
    node,
    cache,
    accepting,
    server: servers[group.server](setup),
    transport: createTransport(context, accepting),
  };
}

/** It takes a system call, so only a policy that needs it is told. */
export function sizeForPolicy({ context, site }: Agent, url: string): number {
  return usedByPolicy(context.topology).includes('server sets') ? (site.find(url)?.sizeBytes ?? 0) : NaN;
}

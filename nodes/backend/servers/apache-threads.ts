import { keptConnections, serverConnections } from '../../../cluster/job/server-threads.ts';
import { backendsOf, backendsTalk, relays, type Topology } from '../../../topologies/topology.ts';

/** For connections that Apache is still closing, and for those that come straight to it. */
const SPARE_THREADS = 16;

/** How many threads each Apache starts, unless it has `processes`. */
export function threadsFor(topology: Topology): number {
  // Each node that relays keeps connections of its own open, and this one has two kinds. A front-end's are the busy ones.
  const hasManyPools = relays(topology) && backendsTalk(topology);
  const idleThreads = hasManyPools ? (backendsOf(topology).length + 1) * keptConnections(topology) : 0;
  // A cache that crashes leaves its own open.
  const crashes = topology.origin ? (topology.faults ?? []).filter(({ kind }) => kind === 'crash').length : 0;
  return serverConnections(topology) + idleThreads + 2 * crashes * keptConnections(topology) + SPARE_THREADS;
}

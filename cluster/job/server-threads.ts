import { admissionLimit } from '../../policies/admission/controller.ts';
import { policyKinds } from '../../policies/registry.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { mechanismOf } from '../../topologies/parts/mechanisms.ts';
import { servers } from '../../topologies/parts/servers.ts';
import {
  admissionLimitOf,
  admits,
  asksAgain,
  backendsOf,
  backendsTalk,
  frontendCountOf,
  isOpenLoop,
  relays,
  type Topology,
} from '../../topologies/topology.ts';

/** A server's threads cost real memory, so a back-end gets no more than this. */
const MOST_CONNECTIONS_A_SERVER = 1000;
/** With an open loop and `admission: none`, all servers together get about so many. */
const CONNECTIONS_OF_AN_OPEN_LOOP = 4000;
/** For connections that Apache is still closing, and for those that come straight to it. */
const SPARE_THREADS = 16;
/** Half of what Linux allows a whole machine by default. */
const THREADS_OF_A_CLUSTER = 16_384;
const FEWEST_THREADS = 32;

/** How many threads each Apache starts, unless it has `processes`. */
export function threadsFor(topology: Topology): number {
  return sharesThreads(topology)
    ? Math.max(FEWEST_THREADS, Math.floor(THREADS_OF_A_CLUSTER / backendsOf(topology).length))
    : threadsForAllConnections(topology);
}

/**
 * Whether the cluster is too large to have a thread for every connection. Requests then wait for the modelled
 * hardware in the node agent, and take a thread only while their replies are written.
 */
export function sharesThreads(topology: Topology): boolean {
  const { hardware, origin } = topology;
  const nodes = backendsOf(topology);
  // A real disk blocks a thread, and the others are limits on Apache's own way of waiting.
  const mustWaitInServer = nodes.some(({ storage, processes, backlog }) => storage ?? processes ?? backlog);
  if (hardware.costs === undefined || origin || mustWaitInServer) return false;
  const threaded = nodes.filter(({ server }) => servers[server].needsThreadPerConnection);
  return threaded.length * threadsForAllConnections(topology) > THREADS_OF_A_CLUSTER;
}

function threadsForAllConnections(topology: Topology): number {
  // Each node that relays keeps connections of its own open, and this one has two kinds. A front-end's are the busy ones.
  const hasManyPools = relays(topology) && backendsTalk(topology);
  const idleThreads = hasManyPools ? (backendsOf(topology).length + 1) * keptConnections(topology) : 0;
  // A cache that crashes leaves its own open.
  const crashes = topology.origin ? (topology.faults ?? []).filter(({ kind }) => kind === 'crash').length : 0;
  return serverConnections(topology) + idleThreads + 2 * crashes * keptConnections(topology) + SPARE_THREADS;
}

/** How many connections each back-end's server must be able to work on at once. */
export function serverConnections(topology: Topology): number {
  return Math.min(mostLoadOf(topology), MOST_CONNECTIONS_A_SERVER);
}

/** Those of them that are for one front-end. */
function shareOfConnections(topology: Topology): number {
  return Math.ceil(serverConnections(topology) / frontendCountOf(topology));
}

function mostLoadOf(topology: Topology): number {
  const { admission, clients, policy, persistent, workload } = topology;
  const { name, options, stalenessMs, module } = policy;
  const nodeCount = backendsOf(topology).length;
  if (!admits(topology) || admission === 'none') {
    // A request that its client has given up still holds a thread.
    const isUnbounded =
      admission === 'none' && workload !== undefined && (isOpenLoop(workload) || asksAgain(topology));
    const ofOpenLoop = isUnbounded ? Math.ceil(CONNECTIONS_OF_AN_OPEN_LOOP / nodeCount) : 0;
    return Math.max(admissionLimit(nodeCount, options), clients.connections, 2 * options.tHigh, ofOpenLoop);
  }
  // A policy's bound rests on LARD's own limit.
  const isBounded =
    admission === undefined &&
    module === undefined &&
    stalenessMs === 0 &&
    !persistent &&
    policyKinds[name].boundsLoad;
  return (
    frontendCountOf(topology) * Math.min(admissionLimitOf(topology), isBounded ? 2 * options.tHigh : Infinity)
  );
}

/** How many connections a node that relays or fetches keeps open to each server. An idle one holds a thread. */
export function keptConnections(topology: Topology): number {
  if (hasFrontend(topology) && !mechanismOf(topology).movesConnection) return shareOfConnections(topology);
  const { origin, clients, policy } = topology;
  return Math.ceil(
    Math.min(2 * (origin ? clients.connections : policy.options.tHigh), MOST_CONNECTIONS_A_SERVER) /
      backendsOf(topology).length,
  );
}

/** For each back-end, the load from one node that decides, beyond which requests wait for a thread. A limit on a server's processes is the user's own. */
export function threadLimitsOf(topology: Topology): number[] {
  const limit = sharesThreads(topology) ? Infinity : shareOfConnections(topology);
  return backendsOf(topology).map(({ server, processes }) =>
    servers[server].needsThreadPerConnection && !processes ? limit : Infinity,
  );
}

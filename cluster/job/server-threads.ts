import { admissionLimit } from '../../policies/admission/controller.ts';
import { policyKinds } from '../../policies/registry.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { mechanismOf } from '../../topologies/parts/mechanisms.ts';
import { servers } from '../../topologies/parts/servers.ts';
import { backendsOf, deciderOf, type Topology } from '../../topologies/topology.ts';

/** A server's threads cost real memory, so a back-end gets no more than this. */
const MOST_CONNECTIONS_A_SERVER = 1000;

/** How many connections each back-end's server must be able to work on at once. */
export function serverConnections(topology: Topology): number {
  const { name, options, stalenessMs, module } = topology.policy;
  const limit = admissionLimit(backendsOf(topology).length, options);
  // Nothing holds requests back in these.
  if (deciderOf(topology) === undefined || topology.frontend.proxy) {
    return Math.min(
      Math.max(limit, topology.clients.connections, 2 * options.tHigh),
      MOST_CONNECTIONS_A_SERVER,
    );
  }
  const isBounded =
    module === undefined && stalenessMs === 0 && !topology.persistent && policyKinds[name].boundsLoad;
  return Math.min(limit, isBounded ? 2 * options.tHigh : limit, MOST_CONNECTIONS_A_SERVER);
}

/** How many connections a node that relays or fetches keeps open to each server. An idle one holds a thread. */
export function keptConnections(topology: Topology): number {
  if (hasFrontend(topology) && !mechanismOf(topology).movesConnection) return serverConnections(topology);
  const { origin, clients, policy } = topology;
  return Math.ceil(
    Math.min(2 * (origin ? clients.connections : policy.options.tHigh), MOST_CONNECTIONS_A_SERVER) /
      backendsOf(topology).length,
  );
}

/** For each back-end, the load beyond which requests wait for a thread. A limit on a server's processes is the user's own. */
export function threadLimitsOf(topology: Topology): number[] {
  const limit = serverConnections(topology);
  return backendsOf(topology).map(({ server, processes }) =>
    servers[server].needsThreadPerConnection && !processes ? limit : Infinity,
  );
}

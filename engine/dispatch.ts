import { hashNumber, seededRandom } from '../common/random.ts';
import { admissionLimit, Dispatcher } from '../policies/dispatcher.ts';
import type { Aids, Cluster, FullPolicy, NodeInfo } from '../policies/policy.ts';
import { policyKinds } from '../policies/registry.ts';
import { type CacheNews, ServerSets } from '../policies/server-sets.ts';
import { backendName } from '../topologies/hosts.ts';
import { backendsOf, deciderOf, type Topology, usedByPolicy } from '../topologies/topology.ts';
import type { Membership } from './membership.ts';
import { createUsersPolicy, type PolicyCode } from './user-policy.ts';

/** A server's threads cost real memory, so a back-end gets no more than this. */
const MOST_CONNECTIONS_A_SERVER = 1000;

/** Policies share one list. Where every node has a policy, a list for each would grow with the square of their number. */
const nodeLists = new WeakMap<Topology['backends'], readonly NodeInfo[]>();

/** Stands between a policy and its making, to note what it does or to give it a past. */
export type PolicyWrapper = (
  create: (cluster: Cluster) => FullPolicy,
  cluster: Cluster,
  aids: Aids,
) => FullPolicy;

/** What an engine gives to a host that decides. */
export interface DecidingSetup extends Aids {
  topology: Topology;
  /** The user's policy, if the topology names one. */
  policyCode?: PolicyCode;
  nowMs(): number;
  wrapper?: PolicyWrapper;
}

/** The topology's policy, looking at these loads. `purpose` gives it its own random numbers. */
export function createPolicy(setup: DecidingSetup, loads: readonly number[], purpose = 'policy'): FullPolicy {
  const { topology, policyCode, nowMs, wrapper } = setup;
  const { name, options, module } = topology.policy;
  const nodes = nodesOf(topology);
  // The default seed leaves hashes as they are.
  const salt = hashNumber(topology.seed) ^ hashNumber(1);
  const cluster = { loads, nodes, nowMs, random: seededRandom(topology.seed, purpose), salt };
  const create = (seen: Cluster): FullPolicy =>
    module
      ? createUsersPolicy(policyCode!, seen, { ...module.options, ...options })
      : policyKinds[name].create(seen, options, setup);
  return wrapper ? wrapper(create, cluster, setup) : create(cluster);
}

function nodesOf({ backends }: Topology): readonly NodeInfo[] {
  if (!nodeLists.has(backends)) {
    const nodes = backendsOf({ backends }).map(({ weight, cacheBytes }, node) => ({
      name: backendName(node),
      weight,
      cacheBytes,
    }));
    nodeLists.set(backends, nodes);
  }
  return nodeLists.get(backends)!;
}

/** Empty sets, if the policy uses them. */
export function serverSetsFor(
  topology: Topology,
  onChange?: (news: CacheNews) => void,
): ServerSets | undefined {
  return usedByPolicy(topology).includes('server sets') ? new ServerSets(onChange) : undefined;
}

/** The "decide" step of a front-end or a dispatcher, for any engine. */
export function createDispatcher(setup: DecidingSetup): Dispatcher {
  const { topology, nowMs } = setup;
  return new Dispatcher({
    nodeCount: backendsOf(topology).length,
    thresholds: topology.policy.options,
    stalenessMs: topology.policy.stalenessMs,
    queueLimit: deciderOf(topology)!.queue,
    persistent: topology.persistent,
    nowMs,
    createPolicy: (loads) => createPolicy(setup, loads),
  });
}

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
  if (topology.architecture === 'frontend' && topology.mechanism === 'relay')
    return serverConnections(topology);
  const { architecture, clients, policy } = topology;
  return Math.ceil(
    Math.min(
      2 * (architecture === 'caches' ? clients.connections : policy.options.tHigh),
      MOST_CONNECTIONS_A_SERVER,
    ) / backendsOf(topology).length,
  );
}

/** For each back-end, the load beyond which requests wait for a thread. Only Apache needs one for each, and a limit on its processes is the user's own. */
export function threadLimitsOf(topology: Topology): number[] {
  const limit = serverConnections(topology);
  return backendsOf(topology).map(({ server, processes }) =>
    server === 'apache' && !processes ? limit : Infinity,
  );
}

/** Loads by the back-ends' names, for a sample. */
export function namedLoads(loads: readonly number[]): Record<string, number> {
  return Object.fromEntries(loads.map((load, node) => [backendName(node), load]));
}

/** Has a dispatcher act on what heartbeats tell its host. */
export function follow(
  membership: Membership,
  dispatcher: Dispatcher,
  servers: ServerSets | undefined,
): void {
  membership.loads = dispatcher.loads;
  dispatcher.setOnDuty(membership.isServing);
  membership.listen({
    onService: (node, isInService) => dispatcher.setInService(node, isInService),
    onMissed: ({ role, index }) => role === 'backend' && servers?.forget(index),
    onDuty: (isOnDuty) => dispatcher.setOnDuty(isOnDuty),
  });
}

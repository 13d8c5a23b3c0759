import { hashNumber, seededRandom } from '../../common/random.ts';
import { AdmissionController } from '../../policies/admission/controller.ts';
import type { PolicyInputs, Cluster, FullPolicy, NodeInfo } from '../../policies/policy.ts';
import { policyKinds } from '../../policies/registry.ts';
import { type CacheNews, ServerSets } from '../../policies/containers/server-sets.ts';
import { backendName } from '../../topologies/hosts.ts';
import { backendsOf, deciderOf, type Topology, usedByPolicy } from '../../topologies/topology.ts';
import type { Membership } from '../faults/membership.ts';
import { createUsersPolicy } from '../../topologies/loader/user-policy.ts';
import type { PolicyCode } from '../../policies/policy.ts';

/** Policies share one list. Where every node has a policy, a list for each would grow with the square of their number. */
const nodeLists = new WeakMap<Topology['backends'], readonly NodeInfo[]>();

/** Stands between a policy and its making, to note what it does or to give it a past. */
export type PolicyWrapper = (
  create: (cluster: Cluster) => FullPolicy,
  cluster: Cluster,
  inputs: PolicyInputs,
) => FullPolicy;

/** What an engine gives to a host that decides. */
export interface DecidingSetup extends PolicyInputs {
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
export function createController(setup: DecidingSetup): AdmissionController {
  const { topology, nowMs } = setup;
  return new AdmissionController({
    nodeCount: backendsOf(topology).length,
    thresholds: topology.policy.options,
    stalenessMs: topology.policy.stalenessMs,
    queueLimit: deciderOf(topology)!.queue,
    persistent: topology.persistent,
    nowMs,
    createPolicy: (loads) => createPolicy(setup, loads),
  });
}

/** Loads by the back-ends' names, for a sample. */
export function namedLoads(loads: readonly number[]): Record<string, number> {
  return Object.fromEntries(loads.map((load, node) => [backendName(node), load]));
}

/** Has a dispatcher act on what heartbeats tell its host. */
export function follow(
  membership: Membership,
  dispatcher: AdmissionController,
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

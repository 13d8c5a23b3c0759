import { hashNumber, seededRandom } from '../../common/random.ts';
import { type Admissible, AdmissionController } from '../../policies/admission/controller.ts';
import { type CacheNews, ServerSets } from '../../policies/containers/server-sets.ts';
import type { Cluster, CreatePolicy, FullPolicy, NodeInfo, PolicyInputs } from '../../policies/policy.ts';
import { policyKinds } from '../../policies/registry.ts';
import { backendName } from '../../topologies/hosts.ts';
import {
  admissionLimitOf,
  backendsOf,
  deciderOf,
  type Topology,
  usedByPolicy,
} from '../../topologies/topology.ts';

/** Policies share one list. Where every node has a policy, a list for each would grow with the square of their number. */
const nodeLists = new WeakMap<Topology['backends'], readonly NodeInfo[]>();

/** Stands between a policy and its making, to note what it does or to give it a past. */
export type PolicyWrapper = (
  create: (cluster: Cluster) => FullPolicy,
  cluster: Cluster,
  inputs: PolicyInputs,
) => FullPolicy;

/** What a policy is made from. */
export interface PolicySetup extends PolicyInputs {
  topology: Topology;
  /** Present if the topology names a policy of the user's. */
  createUsersPolicy?: CreatePolicy;
  nowMs(): number;
  wrapper?: PolicyWrapper;
}

/** The topology's policy, looking at these loads. `purpose` gives it its own random numbers. */
export function createPolicy(setup: PolicySetup, loads: readonly number[], purpose = 'policy'): FullPolicy {
  const { topology, createUsersPolicy, nowMs, wrapper } = setup;
  const { name, options, module } = topology.policy;
  const nodes = nodesOf(topology);
  // The default seed leaves hashes as they are.
  const salt = hashNumber(topology.seed) ^ hashNumber(1);
  const cluster = { loads, nodes, nowMs, random: seededRandom(topology.seed, purpose), salt };
  const create = (seen: Cluster): FullPolicy =>
    module
      ? createUsersPolicy!(seen, { ...module.options, ...options })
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

/** The topology's policy behind its admission limit, for a front-end or a dispatcher. */
export function createController<Request extends Admissible>(
  setup: PolicySetup,
): AdmissionController<Request> {
  const { topology, nowMs } = setup;
  return new AdmissionController({
    nodeCount: backendsOf(topology).length,
    thresholds: topology.policy.options,
    limitFor: (nodeCount) => admissionLimitOf(topology, nodeCount),
    stalenessMs: topology.policy.stalenessMs,
    queueLimit: deciderOf(topology)!.queue,
    persistent: topology.persistent,
    nowMs,
    createPolicy: (loads) => createPolicy(setup, loads),
  });
}

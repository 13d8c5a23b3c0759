import { hashNumber, seededRandom } from '../../common/random.ts';
import { type Admissible, AdmissionController } from '../../policies/admission/controller.ts';
import { type CacheNews, ServerSets } from '../../policies/containers/server-sets.ts';
import type {
  Actions,
  Cluster,
  CreatePolicy,
  FullPolicy,
  NodeInfo,
  PolicyInputs,
} from '../../policies/policy.ts';
import { policyKinds } from '../../policies/registry.ts';
import { backendName } from '../../topologies/hosts.ts';
import {
  admissionLimitOf,
  backendsOf,
  deciderOf,
  type Topology,
  usedByPolicy,
} from '../../topologies/topology.ts';
import type { Workload } from '../../traces/workload.ts';
import { UNKNOWN_REQUEST, withRequestInfo } from './request-info.ts';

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
  /** Absent where there are only a user's own requests. */
  workload?: Workload;
  /** Absent where a policy is only checked, or only hashes. */
  messenger?: Actions;
}

const NO_ACTIONS: Actions = { setTimer() {}, probe() {}, onIdle() {} };

/** The topology's policy, looking at these loads. `purpose` gives it its own random numbers. */
export function createPolicy(setup: PolicySetup, loads: readonly number[], purpose = 'policy'): FullPolicy {
  const { topology, createUsersPolicy, nowMs, wrapper, messenger = NO_ACTIONS } = setup;
  const { name, options, module } = topology.policy;
  const nodes = nodesOf(topology);
  // The default seed leaves hashes as they are.
  const salt = hashNumber(topology.seed) ^ hashNumber(1);
  const cluster: Cluster = {
    loads,
    nodes,
    nowMs,
    random: seededRandom(topology.seed, purpose),
    salt,
    request: { ...UNKNOWN_REQUEST },
    setTimer: (afterMs, then) => messenger.setTimer(afterMs, then),
    probe: (node, then) => messenger.probe(node, then),
    onIdle: (then) => messenger.onIdle(then),
  };
  const create = (seen: Cluster): FullPolicy =>
    module
      ? withRequestInfo(createUsersPolicy!(seen, { ...module.options, ...options }), seen.request, setup)
      : policyKinds[name].create(seen, options, setup);
  return wrapper ? wrapper(create, cluster, setup) : create(cluster);
}

function nodesOf({ backends }: Topology): readonly NodeInfo[] {
  if (!nodeLists.has(backends)) {
    const nodes = backendsOf({ backends }).map(({ weight, cacheBytes, cores = 1 }, node) => ({
      name: backendName(node),
      weight,
      cacheBytes,
      cores,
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
  purpose?: string,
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
    createPolicy: (loads, shownLoads) => createPolicy({ ...setup, shownLoads }, loads, purpose),
  });
}

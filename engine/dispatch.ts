import { seededRandom } from '../common/random.ts';
import { admissionLimit, Dispatcher } from '../policies/dispatcher.ts';
import type { Oracle } from '../policies/policy.ts';
import { policyKinds } from '../policies/registry.ts';
import { backendName } from '../topologies/hosts.ts';
import { backendsOf, type Topology } from '../topologies/topology.ts';
import { createUsersPolicy, type PolicyCode } from './user-policy.ts';

/** A server's threads cost real memory, so a back-end gets no more than this. */
const MOST_CONNECTIONS_A_SERVER = 1000;

/** The topology's "decide" step, for any engine. `code` is the user's policy, if the topology names one. */
export function createDispatcher(
  topology: Topology,
  code: PolicyCode | undefined,
  nowMs: () => number,
  oracle?: Oracle,
): Dispatcher {
  const { name, options, stalenessMs, module } = topology.policy;
  return new Dispatcher({
    nodes: backendsOf(topology).map(({ weight, cacheBytes }, node) => ({
      name: backendName(node),
      weight,
      cacheBytes,
    })),
    thresholds: options,
    stalenessMs,
    queueLimit: topology.frontend.queue,
    nowMs,
    random: seededRandom(topology.seed, 'policy'),
    createPolicy: (cluster) =>
      module
        ? createUsersPolicy(code!, cluster, { ...module.options, ...options })
        : policyKinds[name].create(cluster, options, oracle),
  });
}

/** How many connections each back-end's server must be able to work on at once. */
export function serverConnections(topology: Topology): number {
  const { name, options, stalenessMs, module } = topology.policy;
  const limit = admissionLimit(backendsOf(topology).length, options);
  const isBounded = module === undefined && stalenessMs === 0 && policyKinds[name].boundsLoad;
  return Math.min(limit, isBounded ? 2 * options.tHigh : limit, MOST_CONNECTIONS_A_SERVER);
}

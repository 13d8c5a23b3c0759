import { seededRandom } from '../common/random.ts';
import { admissionLimit, Dispatcher } from '../policies/dispatcher.ts';
import { policyKinds } from '../policies/registry.ts';
import { backendsOf, type Topology } from './topology.ts';

/** A server's threads cost real memory, so a back-end gets no more than this. */
const MOST_CONNECTIONS_A_SERVER = 1000;

/** The topology's "decide" step, for any engine. */
export function createDispatcher(topology: Topology, nowMs: () => number): Dispatcher {
  const { name, options } = topology.policy;
  return new Dispatcher({
    nodeCount: backendsOf(topology).length,
    thresholds: options,
    nowMs,
    random: seededRandom(topology.seed, 'policy'),
    createPolicy: (cluster) => policyKinds[name].create(cluster, options),
  });
}

/** How many connections each back-end's server must be able to work on at once. */
export function serverConnections(topology: Topology): number {
  const { name, options } = topology.policy;
  const limit = admissionLimit(backendsOf(topology).length, options);
  return Math.min(limit, policyKinds[name].boundsLoad ? 2 * options.tHigh : limit, MOST_CONNECTIONS_A_SERVER);
}

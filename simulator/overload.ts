import { OverloadError } from '../common/errors.ts';
import { formatDuration, formatNumber, formatRate, KB, MB, sum } from '../common/numbers.ts';
import { isOpenLoop, type Topology } from '../topologies/topology.ts';
import type { SimulatedClient } from './client.ts';
import type { SimulatedCluster } from './cluster.ts';

/** The most memory that what is under way may take. */
export const MOST_BYTES = 750 * MB;
/**
 * About what each thing takes, by measurement. The sum is an estimate from counts, rather than a reading of the memory
 * in use, so that one seed has the same outcome on every machine.
 */
const BYTES = {
  request: 520,
  event: 520,
  stalledPacket: 1000,
  requestInCache: 600,
  replyOnLink: 2000,
  watchedConnection: 400,
};
/** A closed loop's connections are what the user asked for, so each adds this much to the limit. */
const BYTES_FOR_A_CONNECTION = 8 * KB;

/** Throws if requests have piled up so far that the simulation would run out of memory. */
export function checkOverload(
  cluster: SimulatedCluster,
  clients: SimulatedClient[],
  mostBytes: number,
): void {
  const { topology, timeline } = cluster;
  const hosts = [...cluster.hosts.values()];
  const inCaches = cluster.caches?.requestCount ?? 0;
  // Most requests are in both counts. But a client may wait for one that is on a link, or give up one that is in a queue.
  const requests = Math.max(
    sum(clients.map(({ timeouts }) => timeouts.count)),
    sum(hosts.map((host) => host.requestCount)) + inCaches,
  );
  const stalledPackets = sum([...hosts, ...clients].map((host) => host.stalledCount));
  const bytes =
    requests * BYTES.request +
    timeline.size * BYTES.event +
    stalledPackets * BYTES.stalledPacket +
    inCaches * BYTES.requestInCache +
    cluster.repliesOnLinks * BYTES.replyOnLink +
    (cluster.connections?.size ?? 0) * BYTES.watchedConnection;
  const connections = isOpenLoop(topology.workload!) ? 0 : topology.clients.connections;
  if (bytes <= mostBytes + connections * BYTES_FOR_A_CONNECTION) return;

  const { place, fix } = causeIn(topology);
  const waiting = Math.max(requests, timeline.size + stalledPackets);
  throw new OverloadError(
    `${place}, and requests come faster than the cluster ends them. After ${formatDuration(timeline.nowMs)} of ` +
      `simulated time, ${formatNumber(waiting)} requests or packets are waiting, and the simulator has no room for more. ${fix}`,
  );
}

function causeIn({ workload, clients }: Topology): { place: string; fix: string } {
  const { requestsPerSecond, recordedSpeed } = workload!;
  const shorten = 'shorten the run with workload.duration or workload.requests';
  const repeats =
    clients.retries || clients.hedgeMs !== undefined ? ' Retries and hedges add to the load.' : '';
  if (requestsPerSecond) {
    return {
      place: `workload.rate is ${formatRate(requestsPerSecond)}`,
      fix: `Lower workload.rate, or ${shorten}. Without workload.rate, a closed loop measures the cluster's capacity.${repeats}`,
    };
  }
  if (recordedSpeed !== undefined) {
    return {
      place: `workload.speed is ${formatNumber(recordedSpeed)}`,
      fix: `Lower workload.speed, or ${shorten}.${repeats}`,
    };
  }
  const timeout = clients.retries?.afterMs === undefined ? 'workload.timeout' : 'clients.retries.after';
  return {
    place: `clients.connections is ${formatNumber(clients.connections)}`,
    fix: `The cluster still works on those that clients have given up. Raise ${timeout}, or ${shorten}.${repeats}`,
  };
}

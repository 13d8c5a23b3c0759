import { InputError } from '../../common/errors.ts';
import { sum } from '../../common/numbers.ts';
import { differences } from '../../common/typed-arrays.ts';
import type { Job } from '../../cluster/job/job.ts';
import type { Measurement } from '../../reports/results.ts';
import type { Topology } from '../../topologies/topology.ts';
import { listed, requestCounts, type Workload } from '../../traces/workload.ts';
import { analyticPopularity, largestGains, type Popularity, type Solution, solve } from './queueing-model.ts';

// Both take long to work out, and the points of a sweep share them.
const popularities = new WeakMap<Workload, Popularity>();
const gainsByCluster = new Map<string, Measurement['largestGains']>();

/** `engine: model`. What the model does not know is NaN, which is null in JSON. */
export function model({ topology, workload }: Job): Measurement {
  const { source, requestsPerSecond: offered = Infinity } = topology.workload!;
  const isAnalytic = 'analytic' in source;
  const { cacheBytes } = topology.backends[0];
  const popularity = isAnalytic ? analyticPopularity(source.analytic, cacheBytes) : popularityOf(workload);
  const solution = solve(topology, popularity);
  const { capacity, bottleneck, hitRatio, forwardedRatio } = solution;
  if (capacity === Infinity)
    throw new InputError(
      'Requests take no time in the model, so throughput has no limit. Give the back-ends a cpuSpeed, or a link a rate.',
    );
  return {
    engine: 'model',
    slowdown: 1,
    shaper: 'none',
    fidelity: { ok: true, reasons: [] },
    hosts: [],
    requests: 0,
    errors: 0,
    corrupt: 0,
    unfinished: 0,
    errorCauses: {},
    measuredSeconds: 0,
    bodyBytes: 0,
    throughput: Math.min(offered, capacity),
    hitRatio,
    forwardedRatio,
    idle: NaN,
    cpuMsPerRequest: 0,
    latencyMs: {
      mean: offered < capacity ? meanLatencyMs(solution, topology, offered) : NaN,
      p50: NaN,
      p99: NaN,
    },
    bottleneck,
    singleNodeHitRatio: popularity.hitsWith(cacheBytes),
    ...(isAnalytic && { largestGains: gainsOf(topology) }),
  };
}

/** Every queue is M/M/1. */
function meanLatencyMs(
  { demandsMs }: Solution,
  { backends: [{ count, disks }] }: Topology,
  offered: number,
): number {
  const waits = Object.entries(demandsMs).map(
    ([kind, ms]) =>
      (ms * (kind === 'disk' ? disks : kind === 'dispatcher' ? 1 / count : 1)) /
      (1 - (ms * offered) / 1000 / count),
  );
  return sum(waits);
}

function gainsOf(topology: Topology): Measurement['largestGains'] {
  const { architecture, dispatcher, backends, hardware, communication, policy } = topology;
  const key = JSON.stringify([
    architecture,
    dispatcher,
    backends,
    hardware,
    communication,
    policy.options.replication,
  ]);
  if (!gainsByCluster.has(key)) gainsByCluster.set(key, largestGains(topology));
  return gainsByCluster.get(key);
}

/** A workload's own popularity, in place of Zipf's law. */
function popularityOf(given: Workload): Popularity {
  if (popularities.has(given)) return popularities.get(given)!;
  const workload = listed(given);
  const { sizes } = workload;
  const shares =
    'requests' in workload
      ? Float64Array.from(requestCounts(workload), (count) => count / workload.requests.length)
      : differences(workload.cumulativeShares);
  const popularity: Popularity = {
    sizeBytes: sum(sizes.map((size, target) => size * shares[target])),
    hitsWith(memoryBytes) {
      let [missed, roomBytes] = [0, memoryBytes];
      sizes.forEach((size, target) => {
        if (size <= roomBytes) roomBytes -= size;
        else missed += shares[target];
      });
      return Math.max(0, 1 - missed);
    },
  };
  popularities.set(given, popularity);
  return popularity;
}

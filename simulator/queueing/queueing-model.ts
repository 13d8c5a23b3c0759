import { KB } from '../../common/numbers.ts';
import { ArrivalPath, type Charges, chargesIn } from '../../cluster/hardware/charges.ts';
import { cpuCostFactor, sanOf } from '../../topologies/hardware/costs.ts';
import { REPLICATION_PERCENT } from '../../policies/distribution/press.ts';
import type { LargestGain, Measurement } from '../../reports/results.ts';
import { architectureOf } from '../../topologies/parts/architectures.ts';
import { mechanismOf } from '../../topologies/parts/mechanisms.ts';
import { type Analytic, type Link, msPerByteOf, type Topology } from '../../topologies/topology.ts';
import { HEADER_BYTES, SEGMENT_BYTES } from '../../topologies/offload.ts';

// The open queueing network of section 2 of the PRESS paper. Load is even, deciding is free, and the most
// popular files are the ones that are cached, so its throughput is an upper bound.

const EULERS_CONSTANT = 0.5772156649;
/** Over which Figures 3 and 4 take their maxima. */
const SIZES_BYTES = Array.from({ length: 125 }, (_, step) => (2 + step / 2) * KB);
const HIT_RATIOS = Array.from({ length: 100 }, (_, step) => (step + 1) / 100);

/** What the model needs of a workload. */
export interface Popularity {
  /** The paper's S: the mean size of a reply. */
  sizeBytes: number;
  /** The paper's z: the share of requests for the most popular files that fit in so much memory. */
  hitsWith(memoryBytes: number): number;
}

/** Zipf's law with α = 1, for as many files as give one node's cache this hit ratio. */
export function analyticPopularity({ sizeBytes, hitRatio }: Analytic, cacheBytes: number): Popularity {
  const scale = hitRatio / harmonic(cacheBytes / sizeBytes);
  return { sizeBytes, hitsWith: (memoryBytes) => Math.min(1, scale * harmonic(memoryBytes / sizeBytes)) };
}

/** 1 + 1/2 + … + 1/n, also between whole numbers. */
function harmonic(n: number): number {
  return n < 1 ? n * harmonic(1) : Math.log(n) + EULERS_CONSTANT + 1 / (2 * n) - 1 / (12 * n * n);
}

export interface Solution {
  /** The most requests a second that the cluster can take. */
  capacity: number;
  bottleneck: NonNullable<Measurement['bottleneck']>;
  /** The paper's H and Q. */
  hitRatio: number;
  forwardedRatio: number;
  /** For each kind of queue, the time that a request needs of it. */
  demandsMs: Record<Solution['bottleneck'], number>;
}

export function solve(
  topology: Topology,
  { sizeBytes, hitsWith }: Popularity,
  charges: Charges = chargesIn(topology)!,
): Solution {
  const [{ count, cacheBytes, cpuSpeed, disks, link, internalLink }] = topology.backends;
  const { costs } = charges;
  // A traditional server is one that replicates everything.
  const isLocal = topology.policy.name === 'local';
  const replication = isLocal ? 1 : topology.policy.options.replication;
  const hitRatio = hitsWith(cacheBytes * (count * (1 - replication) + replication));
  const forwardedRatio = isLocal ? 0 : ((count - 1) * (1 - hitsWith(replication * cacheBytes))) / count;

  const isRelay = !mechanismOf(topology).movesConnection;
  const servingMs = (arrival: ArrivalPath): number => {
    const { startMs, msPerByte, finishMs } = charges.serving[arrival];
    return startMs + sizeBytes * msPerByte + finishMs;
  };
  const carryingMs =
    charges.passOnMs +
    (isRelay ? charges.relayMs + sizeBytes * charges.relayMsPerByte : sizeBytes * charges.ackMsPerByte);
  const cpuMs =
    charges.acceptMs +
    (1 - forwardedRatio) * servingMs(ArrivalPath.accepted) +
    forwardedRatio * (carryingMs + servingMs(ArrivalPath.carried));
  const readMs =
    costs.diskLatencyMs +
    (Math.max(1, Math.ceil(sizeBytes / costs.blockBytes)) - 1) * costs.diskSeekMs +
    sizeBytes * costs.diskMsPerByte;
  const san = sanOf(topology);
  const { decider } = architectureOf(topology);
  const demandsMs = {
    cpu: cpuMs * cpuCostFactor(cpuSpeed),
    disk: ((1 - hitRatio) * readMs) / disks,
    // It has a question, an answer and a release for the requests of every node.
    dispatcher: decider ? 3 * count * charges.messageMs * cpuCostFactor(topology[decider.role].cpuSpeed) : 0,
    link: wireMs(link, sizeBytes),
    internalLink: san || !isRelay ? 0 : forwardedRatio * wireMs(internalLink, sizeBytes),
    // A request goes one way, and under relay a reply comes back.
    san: san ? forwardedRatio * (san.nicMs + (isRelay ? san.nicMs + sizeBytes * san.nicMsPerByte : 0)) : 0,
  };
  const kinds = Object.keys(demandsMs) as Solution['bottleneck'][];
  const bottleneck = kinds.reduce((worst, kind) => (demandsMs[kind] > demandsMs[worst] ? kind : worst));
  return {
    capacity: (1000 * count) / demandsMs[bottleneck],
    bottleneck,
    hitRatio,
    forwardedRatio,
    demandsMs,
  };
}

function wireMs(link: Link | undefined, bytes: number): number {
  return (bytes + HEADER_BYTES * Math.ceil(bytes / SEGMENT_BYTES)) * msPerByteOf(link);
}

/** Figures 3 and 4, for the topology's nodes, hardware and communication. */
export function largestGains(topology: Topology): NonNullable<Measurement['largestGains']> {
  const options = {
    ...topology.policy.options,
    // The point's own policy may have none.
    replication: topology.policy.options.replication ?? REPLICATION_PERCENT / 100,
  };
  const [traditional, relay, handoff] = (
    [
      ['local', 'relay'],
      ['press', 'relay'],
      ['press', 'handoff'],
    ] as const
  ).map(([name, mechanism]) => {
    const server = { ...topology, mechanism, policy: { ...topology.policy, name, options } };
    const charges = chargesIn(server);
    return (popularity: Popularity) => solve(server, popularity, charges).capacity;
  });
  const none: LargestGain = { factor: 0, sizeBytes: 0, hitRatio: 0 };
  const gains = { relayOverTraditional: none, handoffOverRelay: none };
  for (const sizeBytes of SIZES_BYTES) {
    for (const hitRatio of HIT_RATIOS) {
      const popularity = analyticPopularity({ sizeBytes, hitRatio }, topology.backends[0].cacheBytes);
      const relayed = relay(popularity);
      const factors = [
        ['relayOverTraditional', relayed / traditional(popularity)],
        ['handoffOverRelay', handoff(popularity) / relayed],
      ] as const;
      for (const [gain, factor] of factors)
        if (factor > gains[gain].factor) gains[gain] = { factor, sizeBytes, hitRatio };
    }
  }
  return gains;
}

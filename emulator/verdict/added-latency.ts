import type { Observation } from '../../cluster/counters/observation.ts';
import { Histogram } from '../../common/histogram.ts';
import { ratio, sum } from '../../common/numbers.ts';
import { hostsOf, isOfService } from '../../topologies/hosts.ts';
import { type LatencyName, PERCENTILES } from '../../topologies/keys/slo-schema.ts';
import { linksOf, msPerByteOf, type Topology } from '../../topologies/topology.ts';
import { DELAY_LINE } from '../cluster.ts';

/** A request crosses a link at least four times: SYN, SYN-ACK, request and reply. */
const LINK_CROSSINGS = 4;
/** About what all hosts together send for a request with a small reply. */
const SEGMENTS_OF_A_SMALL_REQUEST = 20;
/** How often a request waits for one host's program, at most. Its other turns pass on the middle of a large reply. */
const WAITS_AT_A_HOST = 4;
/** A machine that has held one program up is behind with the others too, so a request in the tail meets more than one. */
const HOLDUPS_IN_A_ROW = 2;
/** Under so many requests a real second, programs sleep long between them. Their work then takes about twice as long. */
const DROWSY = { rate: 100, factor: 2 };

/** Real work and late timers take time that the model does not know of. This is an estimate of it, in emulated time. */
export interface AddedLatency {
  /** The slowdown that it holds for. */
  slowdown: number;
  /** Whether requests came so seldom that each found the programs asleep. */
  isDrowsy: boolean;
  /** The real work that a request waits for. */
  workMs: number;
  /** How late its timed steps run, on average. */
  lateMs: number;
  /** The longest holdup that this share of the requests stays within. */
  holdupMs(share: number): number;
}

export function addedLatencyIn(seen: Observation, topology: Topology): AddedLatency {
  const requests = seen.total('ended');
  const names = hostsOf(topology)
    .filter((host) => host.role === 'client' || isOfService(host))
    .map(({ name }) => name);
  const holdups = new Histogram();
  for (const name of [...names, DELAY_LINE]) {
    const own = seen.holdupsOn(name);
    holdups.merge(own.toData(), Math.min(1, ratio(WAITS_AT_A_HOST * requests, own.count)));
  }
  const longestFirst = [...holdups.joined(1)].reverse();
  const perRequest = (counter: 'lateMs' | 'workSeconds'): number =>
    ratio(sum(names.map((name) => seen.of(name, counter))), requests);
  const allWorkMs = (1000 * perRequest('workSeconds')) / seen.slowdown;
  return {
    slowdown: seen.slowdown,
    isDrowsy: requests < DROWSY.rate * seen.realSeconds,
    // With native hardware, the real work is what is being measured.
    workMs: topology.hardware.costs ? awaitedPartOf(allWorkMs, seen, topology) : 0,
    lateMs:
      perRequest('lateMs') +
      LINK_CROSSINGS * ratio(seen.of(DELAY_LINE, 'lateMs'), seen.of(DELAY_LINE, 'timedSteps')),
    holdupMs(share) {
      let longer = 0;
      return longestFirst.find(([, count]) => (longer += count) > (1 - share) * requests)?.[0] ?? 0;
    },
  };
}

/** While a large reply takes its time on a link, the work on most of its packets delays nothing. */
function awaitedPartOf(workMs: number, seen: Observation, topology: Topology): number {
  const replyBytes = ratio(seen.total('bodyBytes'), seen.total('answered'));
  const onLinkMs = replyBytes * Math.max(0, ...linksOf(topology).map(msPerByteOf));
  const atEnds = Math.min(
    1,
    ratio(SEGMENTS_OF_A_SMALL_REQUEST * seen.total('ended'), seen.total('tcpSegments')),
  );
  return Math.max(workMs * atEnds, workMs - onLinkMs);
}

/** What would be added if requests came at this real rate. */
export function atRealRate(added: AddedLatency, rate: number): AddedLatency {
  if (added.isDrowsy || rate >= DROWSY.rate) return added;
  const { workMs, lateMs } = added;
  return { ...added, isDrowsy: true, workMs: DROWSY.factor * workMs, lateMs: DROWSY.factor * lateMs };
}

/** Every request pays for the work and the lateness. Only a few meet a long holdup, but those make the tail. */
export function addedTo(name: LatencyName, { workMs, lateMs, holdupMs }: AddedLatency): number {
  return (
    workMs + lateMs + (name === 'mean' || name === 'p50' ? 0 : HOLDUPS_IN_A_ROW * holdupMs(PERCENTILES[name]))
  );
}

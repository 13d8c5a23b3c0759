import { KB } from '../../common/numbers.ts';
import type { MeasureName } from '../../topologies/keys/measure-names.ts';
import type { PointResult, Rates } from '../results.ts';

/** What a figure can have on its y axis. */
interface Measure {
  title: string;
  unit: string;
  of(rates: Rates & Pick<PointResult, 'largestGains'>): number;
  /** Its error bar, if `of` would not give that from the rates' intervals. */
  intervalOf?(intervals: Rates): number;
  /** Whether a point has this measure, if not all do. */
  isOf?(point: PointResult): boolean;
}

const hasGains = ({ largestGains }: PointResult): boolean => largestGains !== undefined;
const hasCaches = ({ caches }: PointResult): boolean => caches !== undefined;
const hasHits = ({ hitRatio }: PointResult): boolean => hitRatio !== null;
const hitPercent = ({ hitRatio }: Rates): number => 100 * hitRatio!;

export const MEASURES: Record<MeasureName, Measure> = {
  throughput: { title: 'Throughput', unit: 'requests/s', of: ({ throughput }) => throughput },
  'hit-ratio': { title: 'Cache hit ratio', unit: '%', of: hitPercent, isOf: hasHits },
  'miss-ratio': {
    title: 'Cache miss ratio',
    unit: '%',
    of: (rates) => 100 - hitPercent(rates),
    intervalOf: hitPercent,
    isOf: hasHits,
  },
  latency: {
    title: 'Mean latency',
    unit: 'ms',
    of: ({ latencyMs }) => latencyMs.mean,
    isOf: ({ latencyMs }) => latencyMs.mean > 0,
  },
  p99: {
    title: '99th percentile of latency',
    unit: 'ms',
    of: ({ latencyMs }) => latencyMs.p99,
    isOf: ({ latencyMs }) => latencyMs.p99 > 0,
  },
  idle: {
    title: 'Back-end idle time',
    unit: '%',
    of: ({ idle }) => 100 * idle,
    isOf: ({ idle }) => Number.isFinite(idle),
  },
  forwarded: {
    title: 'Requests forwarded',
    unit: '%',
    of: ({ forwardedRatio }) => 100 * forwardedRatio,
    isOf: ({ topology }) => topology.architecture !== 'frontend' && !topology.origin,
  },
  'failure-hit-ratio': {
    title: 'Hit ratio during failure',
    unit: '%',
    of: ({ failureHitRatio }) => 100 * failureHitRatio!,
    isOf: ({ failureHitRatio }) => Number.isFinite(failureHitRatio),
  },
  'peer-traffic': {
    title: 'Traffic between caches',
    unit: 'KB/request',
    of: ({ peerBytesPerRequest }) => peerBytesPerRequest! / KB,
    isOf: hasCaches,
  },
  'origin-traffic': {
    title: 'Traffic from the origin',
    unit: 'KB/request',
    of: ({ originBytesPerRequest }) => originBytesPerRequest! / KB,
    isOf: hasCaches,
  },
  'locality-gain': {
    title: 'Largest gain, relay over local',
    unit: 'times',
    of: ({ largestGains }) => largestGains!.relayOverTraditional.factor,
    isOf: hasGains,
  },
  'handoff-gain': {
    title: 'Largest gain, handoff over relay',
    unit: '%',
    of: ({ largestGains }) => 100 * (largestGains!.handoffOverRelay.factor - 1),
    isOf: hasGains,
  },
  cpu: {
    title: 'Measured CPU time',
    unit: 'ms/request',
    of: ({ cpuMsPerRequest }) => cpuMsPerRequest,
    isOf: ({ topology }) => topology.hardware.costs === undefined,
  },
};

/** Those that a report draws if its topology chooses none. */
export const USUAL_MEASURES = Object.keys(MEASURES).filter((name) => name !== 'miss-ratio' && name !== 'p99');

import { PERCENTILES } from '../../topologies/keys/slo-schema.ts';
import { isFlagged, isLowerBound, type PointResult } from '../results.ts';
import { timedCountOf } from './latency.ts';
import { RATES } from './point-metrics.ts';
import { type Doubts, FEWEST_BEYOND } from './signs.ts';

/** What doubts are worked out from. A host's row has none of it. */
export type Evidence = Partial<
  Pick<PointResult, 'fidelity' | 'lowerBounds' | 'latencyDistribution' | 'requests' | 'runs'>
>;

const SHARES = new Map(
  Object.entries(PERCENTILES).flatMap(([name, share]) => (share < 1 ? [[`latencyMs.${name}`, share]] : [])),
);

export function doubtsOf(result: Evidence, metric: string): Doubts {
  const { fidelity } = result;
  return {
    // Counts are exact, whatever set the pace.
    flagged: fidelity !== undefined && metric in RATES && isFlagged({ fidelity }, metric),
    isLowerBound: isLowerBound(result, metric),
    isRough: isRough(result, metric),
  };
}

function isRough({ latencyDistribution, requests, runs }: Evidence, metric: string): boolean {
  const share = SHARES.get(metric);
  const timed = latencyDistribution ? timedCountOf(latencyDistribution) : requests;
  if (share === undefined || !timed) return false;
  // Each seed's percentile comes from its own requests alone.
  const each = Math.round(timed / (runs?.length ?? 1));
  return each - Math.ceil(share * each) < FEWEST_BEYOND;
}

import { PERCENTILES } from '../../topologies/keys/slo-schema.ts';
import { isFlagged, isLowerBound, type PointResult } from '../results.ts';
import { timedCountOf } from './latency.ts';
import { RATES } from './point-metrics.ts';

/** The reasons not to take a value as it stands. Tables and figures mark each. */
export interface Doubts {
  /** The fidelity verdict flagged it. */
  flagged?: boolean;
  isLowerBound?: boolean;
  /** It is a percentile with few requests beyond it. */
  isRough?: boolean;
}

/** What doubts are worked out from. A host's row has none of it. */
export type Evidence = Partial<
  Pick<PointResult, 'fidelity' | 'lowerBounds' | 'latencyDistribution' | 'requests' | 'runs'>
>;

export const SIGNS = { flagged: '*', isLowerBound: '≥', isRough: '†' } satisfies Record<keyof Doubts, string>;

/** The count of requests beyond a percentile varies by its square root, which for ten is a third of it. */
export const FEWEST_BEYOND = 10;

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

/** A value's text with its signs, as in "≥ 50.0*". */
export function withSigns(text: string, { flagged, isLowerBound, isRough }: Doubts): string {
  return [isLowerBound && `${SIGNS.isLowerBound} `, text, flagged && SIGNS.flagged, isRough && SIGNS.isRough]
    .filter(Boolean)
    .join('');
}

function isRough({ latencyDistribution, requests, runs }: Evidence, metric: string): boolean {
  const share = SHARES.get(metric);
  const timed = latencyDistribution ? timedCountOf(latencyDistribution) : requests;
  if (share === undefined || !timed) return false;
  // Each seed's percentile comes from its own requests alone.
  const each = Math.round(timed / (runs?.length ?? 1));
  return each - Math.ceil(share * each) < FEWEST_BEYOND;
}

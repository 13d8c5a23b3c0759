import { formatNumber } from '../../common/numbers.ts';
import { mechanismOf } from '../../topologies/parts/mechanisms.ts';
import { pointLabel } from '../labels.ts';
import { isFailed, type PointResult } from '../results.ts';

/** With more pairs than these, a figure says it better. */
const MOST_SENTENCES = 4;

/** A sentence for each two points that differ only in their mechanism. */
export function relayCosts(points: PointResult[]): string[] {
  const restOf = ({ params }: PointResult): string =>
    pointLabel(Object.fromEntries(Object.entries(params).filter(([key]) => key !== 'mechanism')));
  const swept = points.filter((point) => 'mechanism' in point.params && !isFailed(point));
  const handoffs = swept.filter(({ topology }) => mechanismOf(topology).movesConnection);
  if (handoffs.length > MOST_SENTENCES) return [];
  return handoffs.flatMap((handoff) => {
    const relay = swept.find((point) => !handoffs.includes(point) && restOf(point) === restOf(handoff));
    if (relay === undefined) return [];
    // Native hardware has only this machine's throughput.
    const finding = handoff.topology.hardware.costs
      ? `handoff serves ${formatNumber(handoff.throughput / relay.throughput, 2)} times as many requests as relay`
      : `relay takes ${formatNumber(relay.cpuMsPerRequest / handoff.cpuMsPerRequest, 2)} times as much CPU for a request as handoff`;
    return [restOf(handoff) === '' ? `Here, ${finding}.` : `With ${restOf(handoff)}, ${finding}.`];
  });
}

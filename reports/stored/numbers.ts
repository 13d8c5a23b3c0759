import { z } from 'zod';
import { UTILIZATION } from '../metrics/host-metrics.ts';
import { ROUNDING } from '../metrics/metric.ts';
import type { NumberName } from './shape.generated.ts';

// What the stored numbers that are no metrics may be. To refuse what a release could write is the worse mistake.

/** A report draws every host, so it would run out of memory long before a count like this. No topology has so many. */
const MOST_HOSTS = 100_000;

export const amount = z.number().min(0);
export const signed = z.number();
export const share = amount.max(1 + ROUNDING);
const hosts = z.int().min(1).max(MOST_HOSTS);

/** Any other is an amount. NaN and Infinity are null in JSON. */
const UNUSUAL: Partial<Record<NumberName, z.ZodType>> = {
  'PointResult.index': z.int().min(0),
  'Shard.index': z.int().min(1),
  'Shard.count': z.int().min(1),
  'BackendGroup.count': hosts,
  'Clients.count': hosts,
  'Frontend.count': hosts,
  'PointResult.busiest.utilization': amount.max(UTILIZATION.most),
  'Failures.probability': amount.refine((chance) => chance > 0, 'it cannot be 0'),
  'Link.loss': share,
  'LargestGain.hitRatio': share,
  'PointResult.singleNodeHitRatio': share,
  // A profile may move a file as one block.
  'Costs.blockBytes': amount.nullable(),
  // These two are worked out from other keys, and are one less than a value that may be 0.
  'BackendGroup.largestCachedBytes': signed,
  'Clients.connections': signed,
  'PointResult.difference.throughput': signed.nullable(),
  'PointResult.difference.hitRatio': signed.nullable(),
  'Fidelity.hostCpu': signed.nullable(),
  'LargestGain.factor': amount.nullable(),
  // Each of these rests on counts, or on clocks, that several hosts keep, and that are not read at one moment.
  'PointResult.backlog': signed,
  'Trial.backlog': signed,
  'TimelineStep.loads': signed,
  'TimelineEvent.load': signed.nullable(),
  'TimelineEvent.seconds': signed,
  'Sequence.steps.ms': signed,
  // A capture's times may step back.
  'Spread.mean': signed,
  'StateChange.seconds': signed,
  'StateChange.noticedSeconds': signed,
};

export function numberAt(name: NumberName): z.ZodType {
  return UNUSUAL[name] ?? amount;
}

import { depending, type Field, flag, isMapping, matching, number, section } from './fields.ts';
import type { Failures, WorkloadSpec } from '../topology.ts';

// The keys that only `architecture: caches` has.

/** A T3 line, to a server on the same continent. */
export const DEFAULT_ORIGIN_LINK = { rate: '45Mbit', delay: '25ms' };
/** Nothing holds requests back, so `clients.connections: auto` is so many for each cache. */
export const CONNECTIONS_A_CACHE = 8;
/** Section 2.5.4 of the paper on duplicated hash routing. */
const [PROBABILITY, REPAIR_REQUESTS] = [2e-7, 100_000];

type WrittenFailures = { probability?: number; repair?: number } | undefined;

/** The `failures` key. */
export const failures: Field<WrittenFailures> = depending<WrittenFailures>([true, {}], (value) =>
  isMapping(value)
    ? section({
        probability: number({ least: 1e-12, most: 0.1 }).optional(),
        repair: number({ least: 1, most: 1e9 }).optional(),
      })
    : flag().transform((isOn) => (isOn ? {} : undefined)),
);

/** The paper's values shrink with its workload, so that a run has as many failures, for the same share of its length. */
export function resolveFailures(
  { probability, repair }: NonNullable<WrittenFailures>,
  workload: WorkloadSpec | undefined,
): Failures {
  const scale = scaleOf(workload);
  return {
    probability: probability ?? PROBABILITY / scale,
    repairRequests: repair ?? REPAIR_REQUESTS * scale,
  };
}

export function scaleOf(workload: WorkloadSpec | undefined): number {
  return (workload && 'scale' in workload.source && workload.source.scale) || 1;
}

/** It becomes part of a DNS name. */
export const region = matching(
  '^[a-z][a-z0-9-]{0,30}$',
  'is not allowed. Write a short word in lower case, such as east.',
);

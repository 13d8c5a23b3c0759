import type { WorkloadSpec } from '../topology.ts';
import { depending, flag, isMapping, key, matching, number, section, type Values } from './fields.ts';
import { limits } from './host-schema.ts';
import { link } from './link-schema.ts';

// The keys that only `architecture: caches` has.

export const CACHES_PAGE = '[Caches](caches.md)';
/** Nothing holds requests back, so `clients.connections: auto` is so many for each cache. */
export const CONNECTIONS_A_CACHE = 8;
// Section 2.5.4 of the paper on duplicated hash routing.
const FAILURE_PROBABILITY = 2e-7;
const REPAIR_REQUESTS = 100_000;

/** The `origin` key. The library's released type has an optional `link`. */
export const origin = section({
  // A T3 line, to a server on the same continent.
  link: key(link.prefault({ rate: '45Mbit', delay: '25ms' }), "The origin's link.", {
    byDefault: '`45Mbit` with a delay of `25ms`',
  }),
  limits,
}).resolve((written): Partial<typeof written> => written);

const failureKeys = {
  probability: key(
    number({ least: 1e-12, most: 0.1 }).optional(),
    'That a cache fails, at each request from its own clients.',
  ),
  repair: key(
    number({ least: 1, most: 1e9 }).optional(),
    'The mean number of such requests until it is up again.',
  ),
};

/** The `failures` key. */
export const failures = depending<Values<typeof failureKeys> | undefined>([true, {}], (value) =>
  isMapping(value) ? section(failureKeys) : flag().transform((isOn) => (isOn ? {} : undefined)),
);

/** The paper's values shrink with its workload, so that a run has as many failures, for the same share of its length. */
export function resolveFailures({ probability, repair, ...rest }: Values<typeof failureKeys>, scale: number) {
  return {
    probability: probability ?? FAILURE_PROBABILITY / scale,
    repairRequests: repair ?? REPAIR_REQUESTS * scale,
    ...rest,
  };
}

export function scaleOf(workload: WorkloadSpec | undefined): number {
  return (workload && 'scale' in workload.source && workload.source.scale) || 1;
}

/** It becomes part of a DNS name. */
export const region = key(
  matching(
    '^[a-z][a-z0-9-]{0,30}$',
    'is not allowed. Write a short word in lower case, such as east.',
  ).optional(),
  "With `ring-dns`, a cache's clients prefer the caches of its region.",
  { see: CACHES_PAGE, unusedIf: ['noRegions'] },
);

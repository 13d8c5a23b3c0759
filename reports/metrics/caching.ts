import { ratio } from '../../common/numbers.ts';
import { hashingOf } from '../../cluster/caches/hashing.ts';
import type { Job } from '../../cluster/job/job.ts';
import type { Observation } from '../../cluster/counters/observation.ts';
import type { CacheCounts, Measurement } from '../results.ts';

const COUNTS: (keyof CacheCounts)[] = [
  ...(['failureRequests', 'failureHits', 'peerMessages', 'peerBytes', 'copies'] as const),
  ...(['originRequests', 'originBytes', 'malformedDatagrams', 'unansweredQueries'] as const),
];

/** The results that only cooperating caches have. */
export function cachingOf(seen: Observation, { topology, workload }: Job): Partial<Measurement> {
  const caches = Object.fromEntries(COUNTS.map((key) => [key, seen.total(key)])) as CacheCounts;
  const perRequest = (amount: number): number => ratio(amount, seen.total('hits') + seen.total('misses'));
  const hashing = hashingOf(topology, workload.sizes.length);
  return {
    localHitRatio: perRequest(seen.total('localHits')),
    remoteHitRatio: perRequest(seen.total('hits') - seen.total('localHits')),
    // NaN, which is null in JSON, if there were none.
    failureHitRatio: caches.failureHits / caches.failureRequests,
    peerMessagesPerRequest: perRequest(caches.peerMessages),
    peerBytesPerRequest: perRequest(caches.peerBytes),
    originBytesPerRequest: perRequest(caches.originBytes),
    ...(hashing && { hashing }),
    caches,
  };
}

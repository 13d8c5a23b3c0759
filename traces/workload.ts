import { randomAt } from '../common/random.ts';

/**
 * What clients ask for, as plain arrays that processes can share. A target is a number, never a URL:
 * 0 is the most popular, 1 the next, and so on.
 */
export type Workload = RecordedWorkload | DrawnWorkload;

/** What traces/connections.ts adds for HTTP/1.1. Without any of it, each request has its own connection. */
interface Persistent {
  /** Of a log: the first request of each connection, and then the number of all requests. */
  connectionStarts?: Uint32Array;
  /** Of a log, by request: 1 if it is sent right behind the one before. */
  isPipelined?: Uint8Array;
  /** Of a synthetic workload. A page's requests are the page itself and its objects. */
  requestsAPage?: number;
  pagesAConnection?: number;
}

/** A fixed list of requests. */
export interface RecordedWorkload extends Persistent {
  sizes: Float64Array;
  requests: Uint32Array;
  /** When each is due, by the log's clock, if they are replayed at their own times. */
  arrivalsMs?: Float64Array;
}

/** An endless stream of independent requests. */
export interface DrawnWorkload extends Persistent {
  sizes: Float64Array;
  /** For each target, the chance of a request for it or for a more popular one. */
  cumulativeShares: Float64Array;
  randomStream: number;
}

export function lengthOf(workload: Workload): number {
  return 'requests' in workload ? workload.requests.length : Infinity;
}

/** The target of the request with this index. */
export function targetAt(workload: Workload, index: number): number {
  if ('requests' in workload) return workload.requests[index];
  const { cumulativeShares, randomStream } = workload;
  const draw = randomAt(randomStream, index);
  let low = 0;
  let high = cumulativeShares.length - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (cumulativeShares[middle] > draw) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How often each target is asked for. */
export function requestCounts({ sizes, requests }: RecordedWorkload): Uint32Array {
  const counts = new Uint32Array(sizes.length);
  for (const target of requests) counts[target]++;
  return counts;
}

/** Renumbers targets, in place, so that the most requested comes first. Equals keep their order. */
export function rankByPopularity(workload: RecordedWorkload): RecordedWorkload {
  const { sizes, requests } = workload;
  const counts = requestCounts(workload);
  const byRank = Uint32Array.from(sizes.keys()).sort((a, b) => counts[b] - counts[a] || a - b);
  const rankOf = new Uint32Array(sizes.length);
  byRank.forEach((target, rank) => (rankOf[target] = rank));
  for (let i = 0; i < requests.length; i++) requests[i] = rankOf[requests[i]];
  return { sizes: Float64Array.from(byRank, (target) => sizes[target]), requests };
}

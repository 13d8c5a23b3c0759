import { randomAt, shuffledAt } from '../common/random.ts';
import { firstAbove } from '../common/typed-arrays.ts';

const SLASH = 0x2f;
const LINE_FEED = 0x0a;
const MOST_PREFIXES_DECODED = 100_000;

/**
 * What clients ask for, as plain arrays that processes can share. A target is a number, never a URL:
 * 0 is the most popular, 1 the next, and so on.
 */
export type Workload = RecordedWorkload | DrawnWorkload | ShuffledWorkload;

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

/** What `looped` adds to a workload that has an end. */
interface Looped {
  /** After so many requests it starts again. */
  loopLength?: number;
  /** With a log's own times: how long each round takes. */
  loopMs?: number;
}

/** The first segments of the paths of a log's URLs. */
export interface Prefixes {
  /** In UTF-8: a slash, and then each segment once, with the slash that ends it. */
  prefixText: Uint8Array;
  /** By target: where its segment starts in the text. 0 if it has none. */
  prefixStarts: Uint32Array;
}

/** A log's own URLs, for `urls: logged`. */
export interface Urls {
  /** In ASCII, a line for each target: its host, which may be empty, and then its path and query. */
  urlText: Uint8Array;
  /** By target: where its line starts. */
  urlStarts: Uint32Array;
}

/** A fixed list of requests. */
export interface RecordedWorkload extends Persistent, Looped, Partial<Prefixes>, Partial<Urls> {
  sizes: Float64Array;
  requests: Uint32Array;
  /** When each is due, by the log's clock, if they are replayed at their own times. */
  arrivalsMs?: Float64Array;
  /** The number of each one's client, for its local cache or for a user's policy. */
  clients?: Uint32Array;
  /** How long each took when it was logged, with `service: recorded`. */
  durationsMs?: Float64Array;
}

/** An endless stream of independent requests. */
export interface DrawnWorkload extends Persistent, Looped {
  sizes: Float64Array;
  /** For each target, the chance of a request for it or for a more popular one. */
  cumulativeShares: Float64Array;
  randomStream: number;
}

/**
 * So many requests for each target, in a random order that is never stored. Targets with equal counts form a group.
 * Each array has a number for each group, and then one for the end.
 */
export interface ShuffledWorkload extends Persistent, Looped {
  sizes: Float64Array;
  firstTargets: Float64Array;
  /** If the requests were sorted by target. */
  firstRequests: Float64Array;
  randomStream: number;
}

export function lengthOf(workload: Workload): number {
  if (workload.loopLength !== undefined) return Infinity;
  if ('firstRequests' in workload) return workload.firstRequests.at(-1)!;
  return 'requests' in workload ? workload.requests.length : Infinity;
}

/** The same workload, which starts again whenever it ends. */
export function looped(workload: Workload, loopLength: number): Workload {
  const { arrivalsMs } = workload as RecordedWorkload;
  if (arrivalsMs === undefined) return { ...workload, loopLength };
  const spanMs = arrivalsMs.reduce((latest, ms) => Math.max(latest, ms), 0);
  // A round's first request follows the last after the mean gap, so the rate stays that of the log.
  return {
    ...workload,
    loopLength,
    loopMs: loopLength > 1 ? (spanMs * loopLength) / (loopLength - 1) : 1000,
  };
}

/** Where a request is in the workload's arrays. */
export function placeOf({ loopLength }: Workload, request: number): number {
  return loopLength === undefined ? request : request % loopLength;
}

/** When a request is due by the log's clock, under `timing: recorded`. */
export function arrivalMsAt(workload: Workload, request: number): number {
  const { arrivalsMs, loopLength = Infinity, loopMs = 0 } = workload as RecordedWorkload;
  return arrivalsMs![placeOf(workload, request)] + Math.floor(request / loopLength) * loopMs;
}

/** The number of a request's client, if the workload has those of a log. */
export function clientAt(workload: Workload, request: number): number | undefined {
  return (workload as RecordedWorkload).clients?.[placeOf(workload, request)];
}

/** The target of the request with this index. */
export function targetAt(workload: Workload, request: number): number {
  const index = placeOf(workload, request);
  if ('requests' in workload) return workload.requests[index];
  if ('cumulativeShares' in workload)
    return firstAbove(workload.cumulativeShares, randomAt(workload.randomStream, index));
  const { firstTargets, firstRequests, randomStream } = workload;
  const place = shuffledAt(randomStream, index, firstRequests[firstRequests.length - 1]);
  const group = firstAbove(firstRequests, place) - 1;
  return (
    firstTargets[group] + ((place - firstRequests[group]) % (firstTargets[group + 1] - firstTargets[group]))
  );
}

/** For each target, the first segment of its URL's path with its slashes, such as `/images/`. Without one, `/`. */
export function prefixesOf(workload: Workload): (target: number) => string {
  const { prefixText, prefixStarts } = workload as Partial<Prefixes>;
  if (prefixText === undefined || prefixStarts === undefined) return () => '/';
  const decoder = new TextDecoder();
  const decoded = new Map<number, string>();
  return (target) => {
    const start = prefixStarts[target];
    if (!start) return '/';
    let prefix = decoded.get(start);
    if (prefix === undefined) {
      // A copy, because browsers do not decode shared memory.
      prefix = `/${decoder.decode(prefixText.slice(start, prefixText.indexOf(SLASH, start) + 1))}`;
      if (decoded.size < MOST_PREFIXES_DECODED) decoded.set(start, prefix);
    }
    return prefix;
  };
}

/** A target's logged URL. `host` is empty if the log names none. */
export function urlOf({ urlText, urlStarts }: Urls, target: number): { host: string; path: string } {
  const start = urlStarts[target];
  const line = new TextDecoder().decode(urlText.slice(start, urlText.indexOf(LINE_FEED, start)));
  const slash = line.indexOf('/');
  return { host: line.slice(0, slash), path: line.slice(slash) };
}

type Details = Pick<RecordedWorkload, 'clients' | 'durationsMs' | keyof Prefixes | keyof Urls>;

/** Whether anything but its target is known of each request, and so has to move with it. */
export function hasDetails({ clients, durationsMs }: RecordedWorkload): boolean {
  return (clients ?? durationsMs) !== undefined;
}

/** What else a workload knows, for a new list of its requests. If it `hasDetails`, `places` has the old place of each. */
export function detailsOf(workload: RecordedWorkload, places: Uint32Array): Details {
  const { clients, durationsMs, prefixText, prefixStarts, urlText, urlStarts } = workload;
  return {
    ...(urlStarts && { urlText, urlStarts }),
    ...(prefixStarts && { prefixText, prefixStarts }),
    ...(clients && { clients: places.map((from) => clients[from]) }),
    ...(durationsMs && {
      durationsMs: new Float64Array(places.length).map((_, at) => durationsMs[places[at]]),
    }),
  };
}

/** The same requests, with those of a shuffled workload written out. */
export function listed(workload: Workload): RecordedWorkload | DrawnWorkload {
  if (!('firstRequests' in workload)) return workload;
  return {
    sizes: workload.sizes,
    requests: new Uint32Array(workload.firstRequests.at(-1)!).map((_, index) => targetAt(workload, index)),
  };
}

/** How often each target is asked for. */
export function requestCounts({ sizes, requests }: RecordedWorkload): Uint32Array {
  const counts = new Uint32Array(sizes.length);
  for (const target of requests) counts[target]++;
  return counts;
}

/** Renumbers targets, in place, so that the most requested comes first. Equals keep their order. */
export function rankByPopularity(workload: RecordedWorkload): RecordedWorkload {
  const { sizes, requests, prefixStarts, urlStarts } = workload;
  const counts = requestCounts(workload);
  const byRank = Uint32Array.from(sizes.keys()).sort((a, b) => counts[b] - counts[a] || a - b);
  const rankOf = new Uint32Array(sizes.length);
  byRank.forEach((target, rank) => (rankOf[target] = rank));
  for (let i = 0; i < requests.length; i++) requests[i] = rankOf[requests[i]];
  return {
    ...workload,
    sizes: Float64Array.from(byRank, (target) => sizes[target]),
    ...(prefixStarts && { prefixStarts: byRank.map((target) => prefixStarts[target]) }),
    ...(urlStarts && { urlStarts: byRank.map((target) => urlStarts[target]) }),
  };
}

import { InputError } from '../common/errors.ts';
import { countNumbered } from '../common/typed-arrays.ts';
import type { Log } from './parsed-log.ts';
import type { GroupingSpec, PagesSpec } from './specs.ts';
import { inTimeOrder, NO_TIMES } from './time/times.ts';
import { detailsOf, hasDetails, placeOf, type RecordedWorkload, type Workload } from './workload.ts';

// Persistent connections. A workload has each connection's requests together, in the order in which the
// connections begin. The first request goes alone, as a page must arrive before its objects are known.

/** The same requests, taken in turn as a page and then its objects. So each target is as popular as under HTTP/1.0. */
export function asPages(workload: Workload, { objects, perConnection }: PagesSpec): Workload {
  return { ...workload, requestsAPage: 1 + objects, pagesAConnection: perConnection };
}

/** Groups a log's requests by their clients and their times. `keepsTimes` gives the result its arrivals. */
export function asConnections(log: Log, spec: GroupingSpec, keepsTimes: boolean): RecordedWorkload {
  const { name, clients, times } = log;
  if (clients === undefined || typeof times === 'string') {
    const why =
      clients === undefined ? 'it names no clients' : times === NO_TIMES ? 'it has no times' : times;
    throw new InputError(`protocol: http/1.1 cannot group the requests of ${name} into connections: ${why}.`);
  }
  const { order, arrivalsMs } = inTimeOrder(times);
  const { length } = order;
  // By the log's own times, which may be whole seconds.
  const pauseMs = (from: number, to: number): number => (times.us[order[to]] - times.us[order[from]]) / 1000;

  /** For each request, the next on its connection. 0 if there is none. */
  const nextOf = new Uint32Array(length);
  const firsts: number[] = [];
  const clientCount = countNumbered(clients);
  const latest = new Uint32Array(clientCount);
  const counts = new Uint32Array(clientCount);
  for (let at = 0; at < length; at++) {
    const client = clients[order[at]];
    const isOpen = counts[client] > 0 && counts[client] < spec.mostRequests;
    if (isOpen && pauseMs(latest[client], at) < spec.connectionGapMs) nextOf[latest[client]] = at;
    else {
      counts[client] = 0;
      firsts.push(at);
    }
    counts[client]++;
    latest[client] = at;
  }

  const requests = new Uint32Array(length);
  const isPipelined = new Uint8Array(length);
  const connectionStarts = new Uint32Array(firsts.length + 1).fill(length);
  const regroupedMs = new Float64Array(keepsTimes ? length : 0);
  const places = new Uint32Array(hasDetails(log.workload) ? length : 0);
  let place = 0;
  firsts.forEach((first, connection) => {
    connectionStarts[connection] = place;
    let before = first;
    let at = first;
    do {
      requests[place] = log.workload.requests[order[at]];
      isPipelined[place] = Number(before !== first && pauseMs(before, at) < spec.batchGapMs);
      if (keepsTimes) regroupedMs[place] = arrivalsMs[at];
      if (places.length > 0) places[place] = order[at];
      place++;
      [before, at] = [at, nextOf[at]];
    } while (at > 0);
  });
  const { sizes } = log.workload;
  return {
    sizes,
    requests,
    connectionStarts,
    isPipelined,
    ...(keepsTimes && { arrivalsMs: regroupedMs }),
    ...detailsOf(log.workload, places),
  };
}

/** The first request of a connection. Beyond the last connection, it is beyond the last request. */
export function startOf(workload: Workload, connection: number): number {
  const { connectionStarts, loopLength } = workload;
  if (connectionStarts === undefined) return connection * fixedLengthOf(workload);
  if (loopLength === undefined) return connectionStarts[connection] ?? Infinity;
  const inRound = connectionStarts.length - 1;
  return Math.floor(connection / inRound) * loopLength + connectionStarts[connection % inRound];
}

/** The connection that a request is on. */
export function connectionOf(workload: Workload, request: number): number {
  const { connectionStarts, loopLength = Infinity } = workload;
  if (connectionStarts === undefined) return Math.floor(request / fixedLengthOf(workload));
  const inEarlierRounds = Math.floor(request / loopLength) * (connectionStarts.length - 1);
  const place = placeOf(workload, request);
  return inEarlierRounds + connectionStarts.findLastIndex((start) => start <= place);
}

/** Whether a request is sent right behind the one before, with no wait for an answer. */
export function followsAtOnce(workload: Workload, request: number): boolean {
  const { isPipelined, requestsAPage = 1 } = workload;
  return isPipelined ? isPipelined[placeOf(workload, request)] === 1 : request % requestsAPage > 1;
}

/** The requests on each connection of a workload that is no log. */
function fixedLengthOf({ requestsAPage = 1, pagesAConnection = 1 }: Workload): number {
  return requestsAPage * pagesAConnection;
}

import { hashNumber } from '../../common/random.ts';
import type { RecordedWorkload } from '../workload.ts';
import { localityStats, type MissRatioPoint } from './locality.ts';

// What a cluster gains if its nodes share out the files, as under LARD, rather than the requests, as under round-robin.

export const NODES = 4;
export const FEWEST_REQUESTS = 1000;
/** Locality pays if it spares a fifth of the misses that are for lack of room, and those are 1% of all requests. */
const LEAST_SHARE_OF_MISSES = 0.2;
const LEAST_SHARE_OF_REQUESTS = 0.01;
/** Smaller caches cannot act as one, since a file must fit in one of them. */
const FEWEST_REPLIES_CACHED = 10;

/** The cluster's miss ratio, with an LRU cache of so many bytes on each node. */
export interface Payoff {
  bytes: number;
  sharingRequests: number;
  sharingFiles: number;
}

export interface LocalityPays {
  /** With the largest caches at which locality pays. Null if there are none. */
  upTo: Payoff | null;
  /** With room for every file. Nodes that share out the requests still each read a file once. */
  withRoom: Payoff;
}

/** `curve` is the workload's own. Null if it is too short to tell. */
export function whereLocalityPays(
  { sizes, requests }: RecordedWorkload,
  curve: MissRatioPoint[],
): LocalityPays | null {
  if (requests.length < FEWEST_REQUESTS) return null;
  const oneNodes = requests.filter((_, at) => hashNumber(at) % NODES === 0);
  const payoffs = localityStats({ sizes, requests: oneNodes }).missRatioCurve.map(({ bytes, missRatio }) => ({
    bytes,
    sharingRequests: missRatio,
    // Their caches act as one.
    sharingFiles: (curve.find((point) => point.bytes >= NODES * bytes) ?? curve.at(-1)!).missRatio,
  }));
  const withRoom = payoffs.at(-1)!;
  const meanReplyBytes = oneNodes.reduce((bytes, target) => bytes + sizes[target], 0) / oneNodes.length;
  const pays = ({ bytes, sharingRequests, sharingFiles }: Payoff): boolean => {
    const forLackOfRoom = sharingRequests - withRoom.sharingRequests;
    const spared = forLackOfRoom - (sharingFiles - withRoom.sharingFiles);
    return (
      bytes >= FEWEST_REPLIES_CACHED * meanReplyBytes &&
      spared >= Math.max(LEAST_SHARE_OF_MISSES * forLackOfRoom, LEAST_SHARE_OF_REQUESTS)
    );
  };
  return { upTo: payoffs.findLast(pays) ?? null, withRoom };
}

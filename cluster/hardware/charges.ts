import { type Costs, NO_COSTS, type PeerCosts } from '../../topologies/hardware/costs.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { mechanismOf } from '../../topologies/parts/mechanisms.ts';
import { transportOf } from '../../topologies/parts/transports.ts';
import type { Topology } from '../../topologies/topology.ts';

/**
 * A client of 1998 acknowledges every second full segment (LARD paper, section 5). Today's kernels send far
 * fewer ACKs, and how many depends on the host, so the cost follows the bytes acknowledged instead.
 */
const BYTES_PER_ACK = 2 * 1460;

/** How a request came to the node that serves it. */
export const ArrivalPath = {
  /** Straight to its server. */
  direct: 0,
  /** The node accepted it, and kept it. */
  accepted: 1,
  /** Another node accepted it, and handed it off or relays it. */
  carried: 2,
  /** It is a later request on a client's connection that the node holds. */
  later: 3,
  /** The same, and the node is not to cache the file, unless another request that shares the read wants it to. */
  uncached: 4,
  /** The node that holds the client's connection fetches the reply, under `persistent: forward`. */
  fetched: 5,
} as const;
export type ArrivalPath = (typeof ArrivalPath)[keyof typeof ArrivalPath];

/** The CPU time of each step of a request. Every engine charges from this one list. */
export interface Charges {
  costs: Costs;
  /** Those of the topology's kind of communication. */
  peer: PeerCosts;
  // To the node that accepts.
  acceptMs: number;
  passOnMs: number;
  /** To receive a reply and send it on. */
  relayMs: number;
  relayMsPerByte: number;
  ackMsPerByte: number;
  /** For a later request on a connection, in place of `acceptMs` and `relayMs`. */
  laterAcceptMs: number;
  laterRelayMs: number;
  /** To pass a request on under `persistent: forward`. */
  fetchMs: number;
  /** To the node that serves, by the request's arrival path. */
  serving: Serving[];
  /** To either end of a message, and to the node at which a remote write arrives. */
  messageMs: number;
  remoteWriteMs: number;
}

export interface Serving {
  startMs: number;
  msPerByte: number;
  finishMs: number;
  /** Whether the reply goes to another node, and not to the client. */
  isRelayed: boolean;
}

/** Undefined when nothing is modelled. */
export function chargesIn(topology: Topology): Charges | undefined {
  const { costs } = topology.hardware;
  return costs && chargesAt(costs, topology);
}

/** Those of a machine on which nothing takes any time. */
export function freeChargesIn(topology: Topology): Charges {
  return chargesAt(NO_COSTS, topology);
}

function chargesAt(costs: Costs, topology: Topology): Charges {
  const { connectMs, teardownMs, laterRequestMs, transmitMsPerByte, repeatsConnection } = costs;
  const { movesConnection } = mechanismOf(topology);
  const peer = costs[topology.communication];
  const ifNotSaved = (ms: number): number => (costs.persistenceSaves ? 0 : ms);
  const ifRepeated = (ms: number): number => (repeatsConnection ? ms : 0);

  // A connection's first request at a node pays for its teardown too, so nothing is charged when it closes.
  const toClient = { msPerByte: transmitMsPerByte, finishMs: teardownMs, isRelayed: false };
  const handedOff = { startMs: peer.handoffMs + ifRepeated(connectMs), ...toClient };
  const relayed = {
    startMs: peer.forwardMs + ifRepeated(connectMs),
    msPerByte: peer.sendMsPerByte,
    finishMs: peer.sendMs + ifRepeated(teardownMs),
    isRelayed: true,
  };
  const fetched =
    costs.fetchMs === undefined
      ? relayed
      : { ...relayed, startMs: peer.forwardMs + costs.fetchMs, finishMs: peer.sendMs };
  const later = {
    startMs: laterRequestMs ?? ifNotSaved(connectMs),
    msPerByte: transmitMsPerByte,
    finishMs: laterRequestMs === undefined ? ifNotSaved(teardownMs) : 0,
    isRelayed: false,
  };
  const acceptMs = hasFrontend(topology) ? costs.frontendConnectionMs : connectMs;
  // The LARD paper's cost of a connection at the front-end is for all of it.
  const endMs = hasFrontend(topology) && repeatsConnection ? 0 : teardownMs;
  return {
    costs,
    peer,
    acceptMs,
    passOnMs: movesConnection ? peer.handoffMs : peer.forwardMs,
    relayMs: peer.receiveMs + endMs,
    relayMsPerByte: peer.receiveMsPerByte + transmitMsPerByte,
    ackMsPerByte: costs.forwardAckMs / BYTES_PER_ACK,
    laterAcceptMs: ifNotSaved(movesConnection ? connectMs : acceptMs),
    laterRelayMs: peer.receiveMs + ifNotSaved(endMs),
    fetchMs: peer.forwardMs,
    serving: [
      { startMs: connectMs, ...toClient },
      { startMs: 0, ...toClient },
      movesConnection ? handedOff : relayed,
      later,
      later,
      fetched,
    ],
    messageMs: peer.messageMs,
    // Kernel TCP has no remote writes, so they are messages.
    remoteWriteMs: transportOf(topology).isSan ? 0 : peer.messageMs,
  };
}

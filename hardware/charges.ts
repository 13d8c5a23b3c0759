import type { Costs } from './costs.ts';

/**
 * A client of 1998 acknowledges every second full segment (LARD paper, section 5). Today's kernels send far
 * fewer ACKs, and how many depends on the host, so the cost follows the bytes acknowledged instead.
 */
const BYTES_PER_ACK = 2 * 1460;

/** How a request came to the node that serves it. */
export const Way = {
  /** Straight to its server. */
  direct: 0,
  /** The node accepted it, and kept it. */
  accepted: 1,
  /** Another node accepted it, and handed it off or relays it. */
  carried: 2,
} as const;
export type Way = (typeof Way)[keyof typeof Way];

export interface Choices {
  architecture: string;
  mechanism: 'handoff' | 'relay';
  communication: 'slow' | 'fast';
}

/** The CPU time of each step of a request. Every engine charges from this one list. */
export interface Charges {
  costs: Costs;
  // To the node that accepts.
  acceptMs: number;
  passOnMs: number;
  /** To receive a reply and send it on. */
  relayMs: number;
  relayMsPerByte: number;
  ackMsPerByte: number;
  /** To the node that serves, by the request's way. */
  serving: [Serving, Serving, Serving];
  /** To either end of a message, and to the node at which a remote write arrives. */
  messageMs: number;
  remoteWriteMs: number;
}

export interface Serving {
  startMs: number;
  msPerByte: number;
  finishMs: number;
}

export function chargesOf(costs: Costs, { architecture, mechanism, communication }: Choices): Charges {
  const { connectMs, teardownMs, transmitMsPerByte, repeatsConnection } = costs;
  const peer = costs[communication];
  const hasFrontend = architecture === 'frontend';
  const passOnMs = mechanism === 'handoff' ? peer.handoffMs : peer.forwardMs;

  const toClient = { msPerByte: transmitMsPerByte, finishMs: teardownMs };
  const toPeer = {
    msPerByte: peer.sendMsPerByte,
    finishMs: peer.sendMs + (repeatsConnection ? teardownMs : 0),
  };
  const carried = {
    startMs: passOnMs + (repeatsConnection ? connectMs : 0),
    ...(mechanism === 'handoff' ? toClient : toPeer),
  };
  return {
    costs,
    acceptMs: hasFrontend ? costs.frontendConnectionMs : connectMs,
    passOnMs,
    // The LARD paper's cost of a connection at the front-end is for all of it.
    relayMs: peer.receiveMs + (hasFrontend && repeatsConnection ? 0 : teardownMs),
    relayMsPerByte: peer.receiveMsPerByte + transmitMsPerByte,
    ackMsPerByte: costs.forwardAckMs / BYTES_PER_ACK,
    serving: [{ startMs: connectMs, ...toClient }, { startMs: 0, ...toClient }, carried],
    messageMs: peer.messageMs,
    // Kernel TCP has no remote writes, so they are messages.
    remoteWriteMs: communication === 'fast' ? 0 : peer.messageMs,
  };
}

import type { Counters } from '../../cluster/counters/counters.ts';
import type { Pipe } from '../io/pipe.ts';

/** A node, as a transport knows it. */
export interface Address {
  name: string;
  internal?: { address: string };
}

/** How nodes talk: `communication: slow` or `fast`. */
export interface Transport {
  listen(port: number, onPipe: (pipe: Pipe) => void): void;
  /** It can be written to at once. If the peer does not listen, its handler hears of that. */
  connect(peer: Address, port: number): Pipe;
  /** Sets this node's word in a peer's memory. */
  writeRemote(peer: Address, value: number): void;
  /** What a peer last set its word here to. 0 at first. */
  readRemote(peer: Address): number;
  /** Fails every pipe to or from a peer, and clears its word. */
  forget(peer: Address): void;
  counters(): Counters;
}

/** What a pipe fails with when its peer has been missed. */
export const PEER_MISSED = 'EHOSTDOWN';

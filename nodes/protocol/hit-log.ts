import { KB } from '../../common/numbers.ts';
import type { Endpoint } from '../native/sockets.ts';

/** It holds so many of the latest notes. One is needed only until its reply reaches the client. */
const SLOTS = 64 * KB;
const CHAINS = 16 * KB;
/** The head of a chain with no notes. Notes are numbered from 1. */
const NONE = 0;
/** A client must not be held up for long by notes that keep coming. */
const MOST_TRIES = 8;

export const HIT_LOG_BYTES = 8 * (1 + 4 * SLOTS) + 4 * (1 + CHAINS + 2 * SLOTS) + SLOTS;

/** In place of a peer, for a request that did not come on its client's own connection. */
export const NO_PEER = 0;

/** The client's end of a connection, as one number. */
export function peerNumberOf({ ip, port }: Endpoint): number {
  return ip * 2 ** 16 + port;
}

/** Times here are the monotonic clock's. */
export interface Note {
  target: number;
  peer: number;
  startMs: number;
  endMs: number;
  isHit: boolean;
}

/** A request, as its client knows it. `peer` is the client's own end. */
export interface Asked extends Pick<Note, 'target' | 'peer'> {
  sentMs: number;
}

/**
 * How a client learns whether its request was a hit, with not a byte more on any link. A back-end notes each request
 * that its modelled hardware has served, in memory that the clients share.
 *
 * A note names the client's connection if the server has that. Nothing names it through a relay or a proxy. But its
 * note is for its target, was begun after it was sent, and is there before its reply. So if all such notes that no
 * client has claimed agree, the answer is certain.
 */
export class HitLog {
  /** The latest start among the notes that were overwritten with no claim. */
  private readonly lostMs: Float64Array;
  private readonly targets: Float64Array;
  private readonly peers: Float64Array;
  private readonly startsMs: Float64Array;
  private readonly endsMs: Float64Array;
  private readonly count: Int32Array;
  /** The notes of targets that are equal modulo CHAINS form a chain, from the newest back. */
  private readonly heads: Int32Array;
  private readonly links: Int32Array;
  /** The number of each slot's note, negated once it is claimed. */
  private readonly states: Int32Array;
  private readonly hits: Uint8Array;

  constructor(memory: ArrayBufferLike) {
    let at = 0;
    const next = <View extends ArrayBufferView>(view: View): View => ((at += view.byteLength), view);
    this.lostMs = next(new Float64Array(memory, at, 1));
    this.targets = next(new Float64Array(memory, at, SLOTS));
    this.peers = next(new Float64Array(memory, at, SLOTS));
    this.startsMs = next(new Float64Array(memory, at, SLOTS));
    this.endsMs = next(new Float64Array(memory, at, SLOTS));
    this.count = next(new Int32Array(memory, at, 1));
    this.heads = next(new Int32Array(memory, at, CHAINS));
    this.links = next(new Int32Array(memory, at, SLOTS));
    this.states = next(new Int32Array(memory, at, SLOTS));
    this.hits = next(new Uint8Array(memory, at, SLOTS));
  }

  /** For the back-end alone, before it replies. */
  note({ target, peer, startMs, endMs, isHit }: Note): void {
    const { lostMs, startsMs, states, heads } = this;
    const number = ++this.count[0];
    const slot = number % SLOTS;
    if (Atomics.load(states, slot) > 0) lostMs[0] = Math.max(lostMs[0], startsMs[slot]);
    Atomics.store(states, slot, NONE);
    this.targets[slot] = target;
    this.peers[slot] = peer;
    startsMs[slot] = startMs;
    this.endsMs[slot] = endMs;
    this.hits[slot] = Number(isHit);
    Atomics.store(this.links, slot, heads[target % CHAINS]);
    Atomics.store(states, slot, number);
    Atomics.store(heads, target % CHAINS, number);
  }

  /** For a client, once for each reply, as it begins. Undefined if the request could have been either. */
  claim({ target, peer, sentMs }: Asked): boolean | undefined {
    const { heads, states, startsMs, peers, hits } = this;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const head = Atomics.load(heads, target % CHAINS);
      const fitting = this.unclaimedFrom(head, sentMs).filter(
        (number) => this.targets[number % SLOTS] === target && startsMs[number % SLOTS] >= sentMs,
      );
      const own = fitting.filter((number) => peers[number % SLOTS] === peer);
      const candidates = own.length > 0 ? own : fitting.filter((number) => peers[number % SLOTS] === NO_PEER);
      // Meanwhile another client may have taken this one's note, and left it a newer one.
      if (own.length === 0 && Atomics.load(heads, target % CHAINS) !== head) continue;
      if (candidates.length === 0 || this.lostMs[0] >= sentMs) return undefined;
      // If the earliest is another request's, this one's own note was begun later still, and so will do for that request.
      const earliest = candidates.reduce((a, b) => (startsMs[a % SLOTS] < startsMs[b % SLOTS] ? a : b));
      const hit = hits[earliest % SLOTS];
      if (own.length === 0 && candidates.some((number) => hits[number % SLOTS] !== hit)) return undefined;
      if (Atomics.compareExchange(states, earliest % SLOTS, earliest, -earliest) === earliest)
        return hit === 1;
    }
    return undefined;
  }

  /** Those made since a time. It takes the claimed notes out of the chain as it goes, so a popular target's stays short. */
  private unclaimedFrom(head: number, sinceMs: number): number[] {
    const { links, states } = this;
    const unclaimed: number[] = [];
    for (let number = head, kept = head; number !== NONE && this.endsMs[number % SLOTS] >= sinceMs;) {
      const older = Atomics.load(links, number % SLOTS);
      const state = Atomics.load(states, number % SLOTS);
      if (state === number) unclaimed.push((kept = number));
      else if (state === -number) Atomics.compareExchange(links, kept % SLOTS, number, older);
      else break; // overwritten, as all older ones are
      number = older;
    }
    return unclaimed;
  }
}

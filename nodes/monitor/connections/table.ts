import { randomInt } from 'node:crypto';
import { Queue } from '../../../common/queue.ts';
import { mix } from '../hash.ts';
import type { Segment } from '../packets/decode.ts';
import type { Address } from '../packets/ip.ts';
import type { Connection } from './connection.ts';
import { likeness } from './likeness.ts';

/** An ended connection is remembered, so that its last ACKs and repeats are not taken for a new one. */
const REMEMBERED_MS = 120_000;
const MOST_REMEMBERED = 50_000;
/** The engine keeps whole numbers of this size unboxed. */
const HASH_BITS = 0x3fffffff;
/** So that nobody on the network can choose ports whose hashes collide. */
const SALT = randomInt(HASH_BITS);

/** The connections that are open, and those that have just ended, by their two ends. */
export class ConnectionTable {
  readonly open = new Set<Connection>();
  private readonly ended = new Queue<Connection>();
  // A key of text would be simpler, but making one for each packet doubles the time that a capture takes.
  private readonly buckets = new Map<number, Connection>();
  /** Until a segment comes in a tunnel or the like, its two ends are enough to find its connection. */
  private hasPaths = false;

  find(segment: Segment): Connection | undefined {
    const { source, sourcePort, destination, destinationPort } = segment;
    this.hasPaths ||= segment.path !== 0;
    let best: Connection | undefined;
    let bestLikeness = 0;
    let one = this.buckets.get(hashOf(source, sourcePort) ^ hashOf(destination, destinationPort));
    for (; one; one = one.sibling) {
      const { client, server } = one;
      const hasSameEnds =
        (client.isAt(source, sourcePort) && server.isAt(destination, destinationPort)) ||
        (server.isAt(source, sourcePort) && client.isAt(destination, destinationPort));
      if (!hasSameEnds) continue;
      if (!this.hasPaths) return one;
      const itsLikeness = likeness(segment, one);
      if (itsLikeness <= bestLikeness) continue;
      best = one;
      bestLikeness = itsLikeness;
    }
    return best;
  }

  /** `earlier` is the one between the same ends that it follows. */
  add(connection: Connection, earlier: Connection | undefined): void {
    if (earlier) this.remove(earlier);
    const key = keyOf(connection);
    connection.sibling = this.buckets.get(key);
    this.buckets.set(key, connection);
    this.open.add(connection);
  }

  /** Call it after anything that may have ended the connection. */
  settle(connection: Connection): void {
    if (connection.isOpen || !this.open.delete(connection)) return;
    this.ended.push(connection);
    while (
      this.ended.length > MOST_REMEMBERED ||
      connection.lastMs - this.ended.peek()!.lastMs > REMEMBERED_MS
    )
      this.remove(this.ended.shift()!);
  }

  private remove(connection: Connection): void {
    const key = keyOf(connection);
    let before = this.buckets.get(key);
    if (before !== connection) {
      while (before && before.sibling !== connection) before = before.sibling;
      if (before) before.sibling = connection.sibling;
    } else if (connection.sibling) this.buckets.set(key, connection.sibling);
    else this.buckets.delete(key);
  }
}

function keyOf({ client, server }: Connection): number {
  return hashOf(client.address, client.port) ^ hashOf(server.address, server.port);
}

function hashOf(address: Address, port: number): number {
  let hash = mix(SALT, port);
  if (typeof address === 'number') hash = mix(hash, address);
  else for (let at = 0; at < address.length; at++) hash = mix(hash, address.charCodeAt(at));
  return hash & HASH_BITS;
}

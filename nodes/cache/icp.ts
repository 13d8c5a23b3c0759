import type { Host } from '../../topologies/hosts.ts';
import { openDatagrams, type Peer } from '../io/datagrams.ts';
import { Deadlines } from '../io/deadlines.ts';
import type { Loop } from '../io/loop.ts';
import { decodeIcp, encodeIcp, Opcode } from '../protocol/icp.ts';
import { ICP_PORT } from '../protocol/layout.ts';

interface Query {
  /** The caches that have not answered. */
  waitsFor: Set<number>;
  onAnswer(peer: number, isHit: boolean): void;
}

/** A cache's ICP port. It asks on the internal network, and answers on both. */
export class IcpPort {
  malformedDatagrams = 0;
  private readonly send: (bytes: Uint8Array, to: Peer) => void;
  private readonly addresses: string[];
  private readonly queries = new Map<number, Query>();
  private readonly deadlines: Deadlines<number>;
  private lastNumber = 0;

  constructor(loop: Loop, caches: Host[], timeoutMs: number, has: (url: string) => boolean) {
    this.addresses = caches.map(({ internal }) => internal!.address);
    this.deadlines = new Deadlines(loop, timeoutMs, (number) => this.queries.delete(number));
    this.send = openDatagrams(loop, { port: ICP_PORT }, (bytes, from) => {
      const message = decodeIcp(bytes);
      if (message === undefined) this.malformedDatagrams++;
      else if (message.opcode !== Opcode.query)
        this.onAnswer(message.number, from, message.opcode === Opcode.hit);
      else this.send(encodeIcp({ ...message, opcode: has(message.url) ? Opcode.hit : Opcode.miss }), from);
    });
  }

  query(peers: number[], url: string, onAnswer: Query['onAnswer']): void {
    const number = (this.lastNumber = (this.lastNumber + 1) >>> 0);
    const bytes = encodeIcp({ opcode: Opcode.query, number, url });
    this.queries.set(number, { waitsFor: new Set(peers), onAnswer });
    this.deadlines.start(number);
    for (const peer of peers) this.send(bytes, { address: this.addresses[peer], port: ICP_PORT });
  }

  /** One that is late, or from a host that was not asked, counts for nothing. */
  private onAnswer(number: number, { address }: Peer, isHit: boolean): void {
    const [query, peer] = [this.queries.get(number), this.addresses.indexOf(address)];
    if (!query?.waitsFor.delete(peer)) return;
    if (query.waitsFor.size === 0) {
      this.queries.delete(number);
      this.deadlines.cancel(number);
    }
    query.onAnswer(peer, isHit);
  }
}

import type { CacheNode } from '../../cluster/caches/cache-node.ts';
import { backendsIn } from '../../topologies/hosts.ts';
import type { Channel } from '../../cluster/port.ts';
import { type Context, failAfterPeer } from '../host/program.ts';
import { Port } from '../protocol/layout.ts';
import { type CacheMessage, cacheMessages } from '../protocol/messages.ts';
import { PipeChannel } from '../transport/channel.ts';
import type { Transport } from '../transport/transport.ts';
import { documentOf, type RealDocument, wantedAt, type WantedPath } from './documents.ts';

type Answered = (document: RealDocument | undefined, isHit: boolean) => void;

/** Carries documents between this cache and the others, over either kind of communication. */
export class Peers {
  private readonly links: { channel: PipeChannel<CacheMessage>; asked: Map<number, Answered> }[];
  private lastId = 0;

  constructor(
    { hosts, membership }: Context,
    transport: Transport,
    private readonly own: () => CacheNode<WantedPath, RealDocument>,
  ) {
    transport.listen(Port.caches, (pipe) =>
      PipeChannel.accept(cacheMessages, pipe, {
        onMessage: (message, channel) => this.onRequest(message, channel),
      }),
    );
    this.links = backendsIn(hosts).map((peer) => {
      const asked = new Map<number, Answered>();
      const channel = new PipeChannel(cacheMessages, () => transport.connect(peer, Port.caches), {
        onMessage(message) {
          if (message.kind !== 'got' && message.kind !== 'gone') return;
          const then = asked.get(message.id)!;
          asked.delete(message.id);
          if (message.kind === 'gone') then(undefined, false);
          else then(documentOf(message.got.document), message.got.isHit);
        },
        onLost() {
          if (membership === undefined) return failAfterPeer(`Lost the connection to ${peer.name}.`);
          asked.clear();
          own().onPeerLost(peer.index);
        },
      });
      return { channel, asked };
    });
  }

  fetch(peer: number, { path, request }: WantedPath, onlyIfCached: boolean, then: Answered): void {
    const id = (this.lastId = (this.lastId + 1) >>> 0);
    this.links[peer].asked.set(id, then);
    this.links[peer].channel.send({ kind: 'get', id, get: { path, request, onlyIfCached } });
  }

  copy(peer: number, copy: RealDocument): void {
    this.links[peer].channel.send({ kind: 'copy', copy });
  }

  private onRequest(message: CacheMessage, channel: Channel<CacheMessage>): void {
    if (message.kind === 'copy')
      this.own().takeCopy(wantedAt(message.copy.path, -1).target, documentOf(message.copy));
    if (message.kind !== 'get') return;
    const { id, get } = message;
    this.own().servePeer(wantedAt(get.path, get.request), get.onlyIfCached, (document, isHit) =>
      channel.send(document ? { kind: 'got', id, got: { document, isHit } } : { kind: 'gone', id, gone: {} }),
    );
  }
}

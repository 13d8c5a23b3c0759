import { type Host, HTTP_PORT } from '../../topologies/hosts.ts';
import type { Mechanism, Request } from '../accept/acceptor.ts';
import type { Loop } from '../io/loop.ts';
import { Stream } from '../io/stream.ts';
import { endpoint } from '../native/sockets.ts';
import { Exchange, type RelayCost } from './exchange.ts';
import { Pool } from './pool.ts';

/** Relay: this node keeps the client's connection, and carries each request and reply over the internal network. */
export class Relay implements Mechanism {
  private readonly pools: Pool[];

  constructor(
    loop: Loop,
    nodes: Host[],
    connectionsKept: number,
    private readonly cost: RelayCost | undefined,
  ) {
    this.pools = nodes.map((node) => {
      const server = endpoint(node.internal!.address, HTTP_PORT);
      return new Pool((handler) => Stream.connect(loop, server, handler), connectionsKept);
    });
  }

  carry(request: Request, node: number, done: () => void): void {
    new Exchange(request, this.pools[node], this.cost, done).start();
  }
}

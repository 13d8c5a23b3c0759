import type { Host } from '../../topologies/hosts.ts';
import type { Mechanism, Request } from '../accept/acceptor.ts';
import { Port } from '../protocol/layout.ts';
import type { Transport } from '../transport/transport.ts';
import { Exchange, type RelayCost } from './exchange.ts';
import { Pool } from './pool.ts';

/** Relay: this node keeps the client's connection, and carries each request and reply over the transport. */
export class Relay implements Mechanism {
  private readonly pools: Pool[];

  constructor(
    transport: Transport,
    nodes: Host[],
    connectionsKept: number,
    private readonly cost: RelayCost | undefined,
  ) {
    this.pools = nodes.map((node) => new Pool(() => transport.connect(node, Port.relay), connectionsKept));
  }

  carry(request: Request, node: number, done: () => void): void {
    new Exchange(request, this.pools[node], this.cost, done).start();
  }
}

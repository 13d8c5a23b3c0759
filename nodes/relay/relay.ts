import { keptConnections } from '../../cluster/job/server-threads.ts';
import type { Carrier, Carried, Request } from '../accept/request-reader.ts';
import type { EmulatedNode } from '../host/cluster-node.ts';
import { Port } from '../protocol/layout.ts';
import { Exchange } from './exchange.ts';
import { Pool } from './pool.ts';

/** Relay: this node keeps the client's connection, and carries each request and reply over the transport. */
export class Relay implements Carrier {
  private readonly pools: Pool[];

  constructor(private readonly node: EmulatedNode) {
    const { topology, backends } = node.setup;
    const kept = keptConnections(topology);
    this.pools = backends.map((other) => new Pool(() => node.transport.connect(other, Port.relay), kept));
  }

  carry(request: Request, node: number, life: Pick<Carried, 'release'>): void {
    new Exchange(request, this.pools[node], this.node.setup.cpu, () => life.release()).start();
  }
}

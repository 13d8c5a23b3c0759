import { keptConnections } from '../../cluster/job/server-threads.ts';
import { hasOwnServer } from '../../topologies/topology.ts';
import type { Carrier, Carried, Request } from '../accept/request-reader.ts';
import type { EmulatedNode } from '../host/cluster-node.ts';
import { Port } from '../protocol/layout.ts';
import { Exchange } from './exchange.ts';
import { withClientAddress } from './forwarded-for.ts';
import { Pool } from './pool.ts';

/** Relay: this node keeps the client's connection, and carries each request and reply over the transport. */
export class Relay implements Carrier {
  private readonly pools: Pool[];
  private readonly gathersPieces: boolean;
  /** The user's own server is told who the client is. */
  private readonly namesClients: boolean;

  constructor(private readonly node: EmulatedNode) {
    const { topology, backends } = node.setup;
    const internalLinks = [node.setup.host, ...backends].flatMap(({ internal }) => internal!.shapes);
    this.gathersPieces =
      node.setup.cpu !== undefined && internalLinks.every((link) => link.bitsPerSecond === undefined);
    this.namesClients = hasOwnServer(topology);
    const kept = keptConnections(topology);
    this.pools = backends.map((other) => new Pool(() => node.transport.connect(other, Port.relay), kept));
  }

  carry(request: Request, node: number, life: Pick<Carried, 'release'>): void {
    const { cpu } = this.node.setup;
    const head = this.namesClients ? withClientAddress(request) : undefined;
    const options = { cpu, gathersPieces: this.gathersPieces, head };
    new Exchange(request, this.pools[node], (ok) => life.release(ok), options).start();
  }
}

import { keptConnections } from '../../cluster/job/server-threads.ts';
import type { AcceptingMachine } from '../../cluster/hardware/node-cpu.ts';
import { backendsIn } from '../../topologies/hosts.ts';
import type { Mechanism, Request } from '../accept/acceptor.ts';
import type { Context } from '../host/program.ts';
import { Port } from '../protocol/layout.ts';
import type { Transport } from '../transport/transport.ts';
import { Exchange } from './exchange.ts';
import { Pool } from './pool.ts';

/** Relay: this node keeps the client's connection, and carries each request and reply over the transport. */
export class Relay implements Mechanism {
  private readonly pools: Pool[];

  constructor(
    { hosts, topology }: Context,
    transport: Transport,
    private readonly machine: AcceptingMachine | undefined,
  ) {
    const kept = keptConnections(topology);
    this.pools = backendsIn(hosts).map((node) => new Pool(() => transport.connect(node, Port.relay), kept));
  }

  carry(request: Request, node: number, done: () => void): void {
    new Exchange(request, this.pools[node], this.machine, done).start();
  }
}

import { KB, MB } from '../../common/numbers.ts';
import type { AcceptingMachine } from '../../cluster/hardware/node-cpu.ts';
import { backendsOf, backendsTalk, type Topology } from '../../topologies/topology.ts';
import { type Context, ownHost } from '../host/program.ts';
import { SAN_DIR } from '../protocol/layout.ts';
import { SanTransport } from './san.ts';
import { TcpTransport } from './tcp.ts';
import type { Transport } from './transport.ts';
import { watched } from './watched.ts';

/** Rings are as large as they can be while all of them together take about this much. */
const ALL_RINGS_BYTES = 256 * MB;
const [SMALLEST_RING_BYTES, LARGEST_RING_BYTES] = [16 * KB, 1 * MB];

/** The transport that the topology's `communication` asks for. */
export function createTransport(context: Context, machine: AcceptingMachine | undefined): Transport {
  const { membership, loop, hosts } = context;
  const transport = plainTransport(context, machine);
  return membership ? watched(transport, membership, loop, hosts) : transport;
}

function plainTransport(context: Context, machine: AcceptingMachine | undefined): Transport {
  const { loop, topology } = context;
  if (topology.communication === 'slow')
    return new TcpTransport(loop, ownHost(context), () => machine?.takeRemoteWrite());
  return new SanTransport(loop, ownHost(context), {
    folder: SAN_DIR,
    ringBytes: ringBytesFor(topology),
    model: topology.hardware.costs?.fast,
    waitsForHeartbeats: topology.heartbeat !== undefined,
  });
}

function ringBytesFor(topology: Topology): number {
  const nodes = backendsOf(topology).length;
  const rings = 2 * nodes * (backendsTalk(topology) ? nodes : 1);
  return Math.min(
    LARGEST_RING_BYTES,
    Math.max(SMALLEST_RING_BYTES, 2 ** Math.floor(Math.log2(ALL_RINGS_BYTES / rings))),
  );
}

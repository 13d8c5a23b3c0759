import { KB, MB } from '../../common/numbers.ts';
import { sanOf } from '../../topologies/hardware/costs.ts';
import type { TransportName } from '../../topologies/parts/transports.ts';
import { backendsOf, backendsTalk, type Topology } from '../../topologies/topology.ts';
import { type Context, ownHost } from '../host/program.ts';
import { SAN_DIR } from '../protocol/layout.ts';
import { SanTransport } from './san.ts';
import { TcpTransport } from './tcp.ts';
import type { Transport } from './transport.ts';
import { watched } from './watched.ts';

/** Rings are as large as they can be while all of them together take about this much. */
const ALL_RINGS_BYTES = 256 * MB;
const SMALLEST_RING_BYTES = 16 * KB;
const LARGEST_RING_BYTES = 1 * MB;

/** How each transport starts. `onRemoteWrite` hears of each remote write that the node must work for. */
const TRANSPORTS: Record<TransportName, (context: Context, onRemoteWrite?: () => void) => Transport> = {
  slow: (context, onRemoteWrite) => new TcpTransport(context.loop, ownHost(context), onRemoteWrite),
  fast: (context) =>
    new SanTransport(context.loop, ownHost(context), {
      folder: SAN_DIR,
      ringBytes: ringBytesFor(context.topology),
      model: sanOf(context.topology),
      waitsForHeartbeats: context.topology.heartbeat !== undefined,
    }),
};

/** The transport that the topology's `communication` asks for. */
export function createTransport(context: Context, onRemoteWrite?: () => void): Transport {
  const { topology, membership, loop, hosts } = context;
  const transport = TRANSPORTS[topology.communication](context, onRemoteWrite);
  return membership ? watched(transport, membership, loop, hosts) : transport;
}

function ringBytesFor(topology: Topology): number {
  const nodes = backendsOf(topology).length;
  const rings = 2 * nodes * (backendsTalk(topology) ? nodes : 1);
  return Math.min(
    LARGEST_RING_BYTES,
    Math.max(SMALLEST_RING_BYTES, 2 ** Math.floor(Math.log2(ALL_RINGS_BYTES / rings))),
  );
}

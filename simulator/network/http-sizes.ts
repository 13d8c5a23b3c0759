import { servers, type ServerName } from '../../topologies/parts/servers.ts';
import type { Topology } from '../../topologies/topology.ts';

// The bytes of HTTP around a file, and of nodes' messages, as real runs send them. Each varies by a few, with the digits of names and sizes.

export const REQUEST_BYTES = { toServer: 44, relayed: 68, toCache: 81 };

/** topologies/parts/servers.ts has those of the web servers. */
export const CACHE_REPLY_HEAD_BYTES = 242;

/** What a head grows by if its Connection header says keep-alive, and not close. */
const KEEP_ALIVE_BYTES = 5;

/** `handoff` has a connection's state, and goes with the requests that wait. `notice` is a word such as "taken" or "closed". */
export const MESSAGE_BYTES = { handoff: 94, notice: 8, decision: 20 };

/** Of a back-end's reply: as it writes it to a client, and to a node that relays, and as that passes it on. */
export interface HeadBytes {
  direct: number;
  toRelay: number;
  relayed: number;
}

export function headBytesOf(server: ServerName, { origin, workload }: Topology): HeadBytes {
  const { replyHeadBytes, keptHeadBytes } = servers[server];
  const isKept = workload!.protocol === 'http/1.1';
  const rewritten = (origin ? CACHE_REPLY_HEAD_BYTES : replyHeadBytes) + (isKept ? KEEP_ALIVE_BYTES : 0);
  const direct = isKept && !origin ? keptHeadBytes.byDefault : rewritten;
  return { direct, toRelay: keptHeadBytes.whenAsked, relayed: rewritten };
}

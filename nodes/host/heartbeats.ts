import { Membership } from '../../cluster/faults/membership.ts';
import type { Host } from '../../topologies/hosts.ts';
import { openDatagrams } from '../io/datagrams.ts';
import { Port } from '../protocol/layout.ts';
import { beats } from '../protocol/messages.ts';
import type { Context } from './program.ts';

/** A node's membership, with its heartbeats as UDP datagrams on the internal network. */
export function membershipOf({ topology, loop, life, report }: Context, host: Host): Membership {
  const port = Port.heartbeats;
  const send = openDatagrams(loop, { address: host.internal!.address, port }, (bytes, from) => {
    if (from.port === port) membership.hear(beats.decode(bytes));
  });
  const membership = new Membership({
    ...{ timeline: loop, topology, host, life },
    send: (to, beat) => send(beats.encode(beat), { address: to.internal!.address, port }),
    onNotice: (notice) => report({ kind: 'notice', notice: { ...notice, atMs: loop.nowMs + loop.lateMs() } }),
    lateMs: () => loop.lateMs(),
  });
  return membership;
}

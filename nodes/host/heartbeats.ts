import { Membership } from '../../cluster/faults/membership.ts';
import type { Host } from '../../topologies/hosts.ts';
import type { Topology } from '../../topologies/topology.ts';
import { openDatagrams } from '../io/datagrams.ts';
import type { Loop } from '../io/loop.ts';
import { Port } from '../protocol/layout.ts';
import { beats, type Report } from '../protocol/messages.ts';

interface HeartbeatSetup {
  topology: Topology;
  loop: Loop;
  life: number;
  report(report: Report): void;
}

/** A node's membership, with its heartbeats as UDP datagrams on the internal network. */
export function membershipOf({ topology, loop, life, report }: HeartbeatSetup, host: Host): Membership {
  const port = Port.heartbeats;
  const send = openDatagrams(loop, { address: host.internal!.address, port }, (bytes, from) => {
    if (from.port === port) membership.hear(beats.decode(bytes));
  });
  const membership = new Membership({
    timeline: loop,
    topology,
    host,
    life,
    send: (to, beat) => send(beats.encode(beat), { address: to.internal!.address, port }),
    onNotice: (notice) => report({ kind: 'notice', notice: { ...notice, atMs: loop.nowMs + loop.lateMs() } }),
    lateMs: () => loop.lateMs(),
  });
  return membership;
}

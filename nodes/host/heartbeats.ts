import { createSocket } from 'node:dgram';
import { Membership } from '../../engine/membership.ts';
import type { Host } from '../../topologies/hosts.ts';
import { Port } from '../protocol/layout.ts';
import { beats } from '../protocol/messages.ts';
import type { Context } from './program.ts';

/** A node's membership, with its heartbeats as UDP datagrams on the internal network. */
export function membershipOf({ topology, loop, life, report }: Context, host: Host): Membership {
  const socket = createSocket('udp4');
  const membership = new Membership({
    ...{ timeline: loop, topology, host, life },
    // One that cannot be sent is lost, as any may be.
    send: (to, beat) => socket.send(beats.encode(beat), Port.heartbeats, to.internal!.address, () => {}),
    onNotice: (notice) => report({ kind: 'notice', notice: { ...notice, atMs: loop.nowMs + loop.lateMs() } }),
    lateMs: () => loop.lateMs(),
  });
  socket.on(
    'message',
    (bytes, { port }) => port === Port.heartbeats && loop.enter(() => membership.hear(beats.decode(bytes))),
  );
  socket.bind(Port.heartbeats, host.internal!.address);
  return membership;
}

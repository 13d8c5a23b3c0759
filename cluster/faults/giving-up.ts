import type { Host } from '../../topologies/hosts.ts';
import { relays, type Topology } from '../../topologies/topology.ts';
import type { Membership } from './membership.ts';

/** Calls `giveUpOn` for each peer with which this node cannot finish what it has begun. The engine then closes their channels. */
export function watchPeers(membership: Membership, backends: Host[], giveUpOn: (peer: Host) => void): void {
  membership.listen({
    onMissed: giveUpOn,
    // A front-end that has lost the service address has lost its clients.
    onDuty: (isOnDuty) => isOnDuty || backends.forEach(giveUpOn),
  });
}

/** The names of the hosts that a client's connection depends on. */
export interface Involved {
  acceptor: string;
  /** The one that has its socket. */
  holder: string;
  /** The one that its current request has been sent to. */
  server: string | undefined;
}

/**
 * What the host `self` does with a connection when it gives up on the host `lost`. It answers 502 if it still has the
 * socket, and resets a connection that has left it. With the accepting node gone, nothing more of the client's can
 * arrive, so the holder just forgets it.
 */
export function endingOf(
  { acceptor, holder, server }: Involved,
  { self, lost }: { self: string; lost: string },
  topology: Topology,
): 'answer 502' | 'reset' | 'forget' | undefined {
  const isFetched = relays(topology);
  if (self === holder && lost === server && (isFetched || self === acceptor)) return 'answer 502';
  if (self === acceptor && (lost === holder || (lost === server && !isFetched))) return 'reset';
  return self === holder && lost === acceptor ? 'forget' : undefined;
}

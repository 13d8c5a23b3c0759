import { watchPeers } from '../../cluster/faults/giving-up.ts';
import type { Membership } from '../../cluster/faults/membership.ts';
import { backendsIn, type Host } from '../../topologies/hosts.ts';
import type { Loop } from '../io/loop.ts';
import { NO_HANDLER, type Pipe } from '../io/pipe.ts';
import { PEER_MISSED, type Transport } from './transport.ts';

/** Makes a transport drop its pipes to a node that is missed, and refuse new ones until that is found again. */
export function watched(inner: Transport, membership: Membership, loop: Loop, hosts: Host[]): Transport {
  watchPeers(membership, backendsIn(hosts), (peer) => inner.forget(peer));
  return {
    listen: (port, onPipe) => inner.listen(port, onPipe),
    connect: (peer, port) => (membership.isMissed(peer) ? refusedPipe(loop) : inner.connect(peer, port)),
    writeRemote: (peer, value) => inner.writeRemote(peer, value),
    readRemote: (peer) => inner.readRemote(peer),
    forget: (peer) => inner.forget(peer),
    counters: () => inner.counters(),
  };
}

function refusedPipe(loop: Loop): Pipe {
  const pipe = {
    handler: NO_HANDLER,
    backlogBytes: 0,
    closed: false,
    readEnded: false,
    write() {},
    end() {},
    setPaused() {},
    close: (): void => void (pipe.closed = true),
  };
  loop.soon({
    run() {
      if (pipe.closed) return;
      pipe.close();
      pipe.handler.onError(PEER_MISSED);
    },
  });
  return pipe;
}

import { ArrivalPath } from '../../cluster/hardware/charges.ts';
import { HTTP_PORT, nicsOf } from '../../topologies/hosts.ts';
import type { Context } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import type { Loop } from '../io/loop.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, ipOf, listenTcp, LOOPBACK, peerOf } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import type { Server } from './servers/server.ts';

/**
 * Gives a server the connections that come to these addresses, and to loopback. What a proxy on the front-end
 * sends has been relayed, so each request costs what it does behind Batonnet's own relay, on whatever connection.
 */
export function serveDirectly({ loop, topology, hosts }: Context, server: Server, addresses: string[]): void {
  const proxyIps = hosts
    .filter(({ role }) => role === 'frontend' && topology.frontend.proxy !== undefined)
    .flatMap(nicsOf)
    .map(({ address }) => ipOf(address));
  for (const address of [LOOPBACK, ...addresses]) {
    acceptAll(loop, listenTcp(endpoint(address, HTTP_PORT)), (fd) => {
      const isRelayed = proxyIps.includes(peerOf(fd)?.ip ?? 0);
      server.serve(fd, isRelayed ? ArrivalPath.carried : ArrivalPath.direct);
      close(fd);
    });
  }
}

/** Settles when the server has answered a request that touches no document. */
export function firstAnswer(loop: Loop): Promise<void> {
  return new Promise((resolve) => {
    const stream: Stream = Stream.connect(loop, endpoint(LOOPBACK, HTTP_PORT), {
      onData: () => resolve(),
      onEnd: () => stream.close(),
      onError: () => {}, // the server has died, and that is reported with its log
    });
    stream.write(Buffer.from('OPTIONS * HTTP/1.0\r\n\r\n'));
  });
}

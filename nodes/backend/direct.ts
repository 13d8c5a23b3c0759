import { ArrivalPath } from '../../cluster/hardware/charges.ts';
import { HTTP_PORT } from '../../topologies/hosts.ts';
import { acceptAll } from '../io/listener.ts';
import type { Loop } from '../io/loop.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp, LOOPBACK } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import type { Server } from './servers/server.ts';

/** Gives a server the connections that come to these addresses, and to loopback. */
export function serveDirectly(loop: Loop, server: Server, addresses: string[]): void {
  for (const address of [LOOPBACK, ...addresses]) {
    acceptAll(loop, listenTcp(endpoint(address, HTTP_PORT)), (fd) => {
      server.serve(fd, ArrivalPath.direct);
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

import { HTTP_PORT, SERVICE_NAME } from '../../topologies/hosts.ts';
import { Acceptor, type Request } from '../accept/acceptor.ts';
import { Entrance } from '../accept/entrance.ts';
import { programOf, startDeciding } from '../decide/deciding-node.ts';
import { ownHost, runProgram } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { runProxy } from './proxy.ts';
import { shareDuty } from './standby.ts';

// A node that accepts, decides and carries, but never serves.
runProgram((context) => {
  const { topology, loop } = context;
  if (topology.frontend.proxy) return runProxy(context);
  const node = startDeciding(context);
  const entrance = new Entrance(context, node);
  if (topology.frontend.standby) shareDuty(context, node.decider.dispatcher, node.transport, node.machine);

  const redirector = new Acceptor(loop, topology.frontend.headTimeoutMs, redirectToService);
  const ownAddress = endpoint(ownHost(context).external.address, HTTP_PORT);
  acceptAll(loop, listenTcp(ownAddress), (fd) => redirector.awaitRequest(new Stream(loop, fd)));
  return programOf(node, () => entrance.counters());
});

/** Back-ends do not hold the front-end's own address, so they could not answer from it. */
function redirectToService({ acceptor, stream, head }: Request): void {
  const location = `http://${SERVICE_NAME}${head.url.startsWith('/') ? head.url : '/'}`;
  acceptor.answer(stream, 307, `The service is at ${location}`, [`Location: ${location}`]);
}

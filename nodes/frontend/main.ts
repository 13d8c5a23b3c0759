import { HTTP_PORT, SERVICE_NAME } from '../../topologies/hosts.ts';
import { RequestReader, type Request } from '../accept/request-reader.ts';
import { listenToClients } from '../accept/service-listener.ts';
import { centralProgram, startCentralNode } from '../host/cluster-node.ts';
import { ownHost, runProgram } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { runProxy } from './proxy.ts';
import { shareAddress } from './standby.ts';

// A node that accepts, decides and carries, but never serves.
runProgram((context) => {
  const { topology, loop } = context;
  if (topology.frontend.proxy) return runProxy(context);
  const node = startCentralNode(context);
  const listenerCounters = listenToClients(node);
  if (topology.frontend.standby) shareAddress(context);

  const redirector = new RequestReader(loop, topology.frontend.headTimeoutMs, redirectToService);
  const ownAddress = endpoint(ownHost(context).external.address, HTTP_PORT);
  acceptAll(loop, listenTcp(ownAddress), (fd) => redirector.awaitRequest(new Stream(loop, fd)));
  return centralProgram(node, listenerCounters);
});

/** Back-ends do not hold the front-end's own address, so they could not answer from it. */
function redirectToService({ requestReader, stream, head }: Request): void {
  const location = `http://${SERVICE_NAME}${head.url.startsWith('/') ? head.url : '/'}`;
  requestReader.answer(stream, 307, `The service is at ${location}`, [`Location: ${location}`]);
}

import { HTTP_PORT, SERVICE_NAME } from '../../topologies/hosts.ts';
import { Acceptor, type Request } from '../accept/acceptor.ts';
import { Entrance } from '../accept/entrance.ts';
import { CentralDecider } from '../decide/central.ts';
import { serveDecisions } from '../decide/service.ts';
import { Lateness } from '../host/counters.ts';
import { decidersMachine } from '../host/machine.ts';
import { ownHost, runProgram } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { Port } from '../protocol/layout.ts';
import { createTransport } from '../transport/registry.ts';
import { runProxy } from './proxy.ts';
import { shareDuty } from './standby.ts';

// A node that accepts, decides and carries, but never serves.
runProgram((context) => {
  const { topology, loop } = context;
  if (topology.frontend.proxy) return runProxy(context);
  const machine = decidersMachine(context);
  const transport = createTransport(context, machine);
  const lateness = new Lateness(loop);
  const decider = new CentralDecider(context);
  const entrance = new Entrance(context, { machine, transport, lateness, decider });
  transport.listen(Port.decisions, (pipe) => serveDecisions(pipe, { decider, machine, lateness }));
  if (topology.frontend.standby) shareDuty(context, decider.dispatcher, transport, machine);

  const redirector = new Acceptor(loop, topology.frontend.headTimeoutMs, redirectToService);
  const ownAddress = endpoint(ownHost(context).external.address, HTTP_PORT);
  acceptAll(loop, listenTcp(ownAddress), (fd) => redirector.awaitRequest(new Stream(loop, fd)));
  return {
    locate: (target) => decider.locate(target),
    sample: () => ({
      counters: {
        ...entrance.counters(),
        ...transport.counters(),
        ...lateness.counters,
        cpuBusyMs: machine?.cpu.busyMs ?? 0,
      },
      gauges: { cpuQueue: machine?.cpu.length ?? 0, waiting: decider.dispatcher.waitingCount },
      loads: decider.loads(),
    }),
  };
});

/** Back-ends do not hold the front-end's own address, so they could not answer from it. */
function redirectToService({ acceptor, stream, head }: Request): void {
  const location = `http://${SERVICE_NAME}${head.url.startsWith('/') ? head.url : '/'}`;
  acceptor.answer(stream, 307, `The service is at ${location}`, [`Location: ${location}`]);
}

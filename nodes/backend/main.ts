import type { Counters } from '../../cluster/counters/counters.ts';
import { ArrivalPath } from '../../cluster/hardware/charges.ts';
import { followSpeeds } from '../../cluster/hardware/cores.ts';
import { HTTP_PORT, serviceAddressesOf } from '../../topologies/hosts.ts';
import { backendsOf, isTraditional, relays } from '../../topologies/topology.ts';
import { listenToClients, type LocalServer } from '../accept/service-listener.ts';
import { HandoffReceiver } from '../handoff/receiver.ts';
import { type Context, type Program, runProgram } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import type { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { Port } from '../protocol/layout.ts';
import { type Agent, createAgent, sizeForPolicy } from './agent.ts';
import { firstAnswer, serveDirectly } from './direct.ts';
import { HeldSocket, HeldSockets } from './held-socket.ts';
import { hasSettled, SocketLimits } from './limits.ts';
import { staySmallIfRarelyUsed } from './stay-small.ts';

/** The node agent: it brings connections to the server, and runs the node's modelled hardware. */
function backend(context: Context): Program {
  const { topology, loop } = context;
  staySmallIfRarelyUsed(topology);
  const agent = createAgent(context);
  const { node, server, storage, closeWatcher } = agent;
  const { external, internal } = node.setup.host;
  const accepts = node.decider !== undefined;
  serveDirectly(context, server, [internal!.address, ...(accepts ? [] : [external.address])]);

  const held = new HeldSockets(agent);
  const receiver = new HandoffReceiver(context, closeWatcher, (lease) => new HeldSocket(held, lease));
  if (node.movesConnections) node.transport.listen(Port.handoff, (pipe) => receiver.listenTo(pipe));
  if (relays(topology)) node.transport.listen(Port.relay, (pipe) => server.servePipe(pipe));

  let listenerCounters: (() => Counters) | undefined;
  if (isTraditional(topology)) listenerCounters = serveAllHere(agent);
  else if (accepts) listenerCounters = listenToClients(node, localServerOf(agent));

  const { processes, own } = backendsOf(topology)[node.number];
  return {
    ready: (server.ready ?? firstAnswer(loop)).then(async () => {
      if (processes && context.life === 0) await hasSettled(server, processes);
      storage?.confine(server.pids!());
    }),
    hasOwnServer: own !== undefined,
    measureFrom: (startMs) => (own ? followSpeeds(server, node.setup, startMs) : node.measureFrom(startMs)),
    locate: (target) => ({ isCached: node.setup.machine?.memory.has(target) }),
    setService: (_, isServing) => context.membership!.setServing(isServing),
    sample(isBrief) {
      const { counters, gauges, loads } = node.sample();
      return {
        counters: {
          ...counters,
          ...listenerCounters?.(),
          ...held.counters,
          ...server.counters?.(),
          ...storage?.counters(),
          ...(!isBrief && { cpuSeconds: server.cpuSeconds() }),
        },
        gauges: {
          ...gauges,
          waiting: server.waiting?.() ?? 0,
          ...(processes && !isBrief && { processes: server.processes!() }),
        },
        loads,
      };
    },
  };
}

function localServerOf(agent: Agent): LocalServer {
  const { node, server, closeWatcher } = agent;
  return {
    sizeOf: (url) => sizeForPolicy(agent, url),
    // Under relay each request is decided apart. Under handoff the whole connection stays, as it would have gone.
    keep(request, arrival, done) {
      if (!node.movesConnections) return server.answer(request, arrival, done);
      const fd = (request.stream as Stream).release();
      closeWatcher.hold({ fd, clientClosed: false, onClosed: done });
      server.serve(fd, arrival);
    },
  };
}

/** A traditional server has nothing to decide, so the agent does not read its requests. */
function serveAllHere({ context, server, closeWatcher, node }: Agent): () => Counters {
  const group = backendsOf(context.topology)[node.number];
  const listeners = serviceAddressesOf(node.setup.host).map((address) =>
    listenTcp(endpoint(address, HTTP_PORT)),
  );
  const limits =
    (group.sockets ?? group.backlog) ? new SocketLimits(context.loop, listeners, group, server) : undefined;
  for (const listener of listeners) {
    acceptAll(context.loop, listener, (fd) => {
      closeWatcher.hold({ fd, clientClosed: false, onClosed: node.keepUnread() });
      server.serve(fd, ArrivalPath.direct);
      limits?.check();
    });
  }
  return () => limits?.counters ?? {};
}

runProgram(backend);

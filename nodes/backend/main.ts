import type { Counters } from '../../cluster/counters/counters.ts';
import { ArrivalPath } from '../../cluster/hardware/charges.ts';
import { HTTP_PORT, serviceAddressesOf } from '../../topologies/hosts.ts';
import { backendsOf, isTraditional, relays } from '../../topologies/topology.ts';
import type { Request } from '../accept/acceptor.ts';
import { Entrance } from '../accept/entrance.ts';
import type { Decider } from '../../cluster/decide/decider.ts';
import { DistributedDecider } from '../decide/distributed.ts';
import { RemoteDecider } from '../../cluster/decide/remote.ts';
import { HandoffReceiver } from '../handoff/receiver.ts';
import { type Context, ownHost, type Program, runProgram } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import type { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { Port } from '../protocol/layout.ts';
import { type Agent, createAgent, sizeForPolicy } from './agent.ts';
import { firstAnswer, serveDirectly } from './direct.ts';
import { Holder } from './holder.ts';
import { hasSettled, SocketLimits } from './limits.ts';

/** The node agent: it brings connections to the server, and runs the node's modelled hardware. */
function backend(context: Context): Program {
  const { topology, loop, hosts } = context;
  const { external, internal } = ownHost(context);
  const agent = createAgent(context);
  const { server, transport, closeWatcher, machine, lateness } = agent;
  const peer = topology.architecture === 'distributed' ? new DistributedDecider(agent) : undefined;

  const accepts = topology.architecture !== 'frontend';
  serveDirectly(loop, server, [internal!.address, ...(accepts ? [] : [external.address])]);
  const remotes = new Map(
    hosts
      .filter(({ role }) => role === 'frontend' || role === 'dispatcher')
      .map((host) => [host.name, new RemoteDecider(agent, host)]),
  );
  const decider = peer ?? remotes.get('dispatcher');
  const holder = topology.persistent && new Holder(agent, (acceptor) => decider ?? remotes.get(acceptor)!);
  const receiver = new HandoffReceiver(context, {
    closeWatcher,
    serve: (lease) => (holder ? holder.hold(lease) : server.serve(lease.fd, lease.arrival)),
    onLoad: (change) => peer?.changeLoad(change),
  });
  if (topology.mechanism === 'handoff') transport.listen(Port.handoff, (pipe) => receiver.listenTo(pipe));
  if (relays(topology)) transport.listen(Port.relay, (pipe) => server.servePipe(pipe));

  let entrance: { counters(): Counters } | undefined;
  if (isTraditional(topology)) entrance = serveAllHere(agent, peer!);
  else if (decider) entrance = openEntrance(agent, decider);

  const { processes } = backendsOf(topology)[agent.node];
  return {
    ready: firstAnswer(loop).then(async () => {
      if (processes && context.life === 0) await hasSettled(server, processes);
    }),
    locate: (target) => ({ isCached: agent.cache?.has(target) }),
    setService: (_, isServing) => context.membership!.setServing(isServing),
    sample: (isBrief) => ({
      counters: {
        ...lateness.counters,
        ...machine?.counters(),
        ...transport.counters(),
        ...entrance?.counters(),
        ...holder?.counters,
        ...(!isBrief && { cpuSeconds: server.cpuSeconds() }),
      },
      gauges: {
        ...(machine && { cpuQueue: machine.cpu.length, diskQueue: machine.diskQueue }),
        waiting: server.waiting?.() ?? 0,
        ...(processes && !isBrief && { processes: server.processes!() }),
      },
      loads: peer && { [context.name]: peer.load },
    }),
  };
}

function openEntrance(agent: Agent, decider: Decider): Entrance {
  const { context, accepting, transport, lateness, server, closeWatcher } = agent;
  const sizeOf = (url: string): number => sizeForPolicy(agent, url);

  /** Under relay each request is decided apart. Under handoff the whole connection stays, as it would have gone. */
  function keep(request: Request, done: () => void): void {
    if (context.topology.mechanism === 'relay')
      return server.answer(request, request.isLater ? ArrivalPath.later : ArrivalPath.accepted, done);
    const fd = (request.stream as Stream).release();
    closeWatcher.hold({ fd, clientClosed: false, onClosed: done });
    server.serve(fd, ArrivalPath.accepted);
  }
  return new Entrance(context, { machine: accepting, transport, decider, lateness, own: { sizeOf, keep } });
}

/** A traditional server has nothing to decide, so the agent does not read its requests. */
function serveAllHere(
  { context, server, closeWatcher, node }: Agent,
  peer: DistributedDecider,
): { counters(): Counters } {
  let kept = 0;
  const group = backendsOf(context.topology)[node];
  const listeners = serviceAddressesOf(ownHost(context)).map((address) =>
    listenTcp(endpoint(address, HTTP_PORT)),
  );
  const limits =
    (group.sockets ?? group.backlog) ? new SocketLimits(context.loop, listeners, group, server) : undefined;
  for (const listener of listeners) {
    acceptAll(context.loop, listener, (fd) => {
      kept++;
      peer.changeLoad(+1);
      closeWatcher.hold({ fd, clientClosed: false, onClosed: () => peer.changeLoad(-1) });
      server.serve(fd, ArrivalPath.direct);
      limits?.check();
    });
  }
  return { counters: () => ({ ...peer.counters(), ...limits?.counters, kept }) };
}

runProgram(backend);

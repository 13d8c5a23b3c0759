import type { Sample } from '../../engine/counters.ts';
import { createDispatcher, serverConnections } from '../../engine/dispatch.ts';
import { restoreDispatcher } from '../../engine/journal.ts';
import { FrontendMachine } from '../../hardware/frontend-machine.ts';
import type { Dispatcher } from '../../policies/dispatcher.ts';
import { HTTP_PORT, SERVICE_ADDRESS, SERVICE_NAME } from '../../topologies/hosts.ts';
import { Acceptor, type Mechanism, type Request } from '../accept/acceptor.ts';
import { Forwarder } from '../handoff/forwarder.ts';
import { HandoffSender } from '../handoff/sender.ts';
import { Lateness } from '../host/counters.ts';
import { type Context, ownHost, type Program, runProgram } from '../host/program.ts';
import { endpoint } from '../native/sockets.ts';
import { targetNamed } from '../protocol/documents.ts';
import { TARGET_URL_PREFIX } from '../protocol/layout.ts';
import { Relay } from '../relay/relay.ts';

/** A node that accepts, decides and carries, but never serves. */
class Frontend implements Program {
  private dispatcher: Dispatcher;
  private readonly machine: FrontendMachine | undefined;
  private readonly mechanism: Mechanism;
  private readonly forwarder: Forwarder | undefined;
  private readonly lateness: Lateness;
  private readonly serverConnections: number;
  private overThreadLimit = 0;

  constructor(private readonly context: Context) {
    const { topology, loop, hosts, policyCode } = context;
    const { costs } = topology.hardware;
    const { cpuSpeed, headTimeoutMs } = topology.frontend;
    const host = ownHost(context);
    const nodes = hosts.filter(({ role }) => role === 'backend');
    const service = endpoint(SERVICE_ADDRESS, HTTP_PORT);
    const machine =
      costs && cpuSpeed !== 'unlimited' ? new FrontendMachine(loop, costs, cpuSpeed) : undefined;
    this.machine = machine;
    this.lateness = new Lateness(loop);
    this.dispatcher = createDispatcher(topology, policyCode, () => loop.nowMs);
    this.serverConnections = serverConnections(topology);

    if (topology.mechanism === 'handoff') {
      this.forwarder = new Forwarder(loop, host, service, (bytes) => machine?.forwardAcks(bytes));
      this.mechanism = new HandoffSender(loop, host, nodes, this.forwarder);
    } else {
      this.mechanism = new Relay(loop, nodes, this.serverConnections, machine?.relay.bind(machine));
    }
    new Acceptor(loop, service, headTimeoutMs, (request) => this.accept(request));
    new Acceptor(loop, endpoint(host.external.address, HTTP_PORT), headTimeoutMs, redirectToService);
  }

  warmUp(journal: ArrayBuffer): void {
    const { topology, policyCode, loop } = this.context;
    const create = (nowMs: () => number): Dispatcher => createDispatcher(topology, policyCode, nowMs);
    this.dispatcher = restoreDispatcher(create, new Float64Array(journal), () => loop.nowMs);
  }

  sample(): Sample {
    return {
      counters: {
        ...this.lateness.counters,
        idleMs: this.dispatcher.idleMs(),
        cpuBusyMs: this.machine?.cpu.busyMs ?? 0,
        hostDrops: this.forwarder?.drops() ?? 0,
        failedHandoffs: this.mechanism instanceof HandoffSender ? this.mechanism.failures : 0,
        overThreadLimit: this.overThreadLimit,
      },
    };
  }

  private accept(request: Request): void {
    if (this.machine === undefined) return this.decide(request);
    this.machine.accept({
      run: () => {
        this.lateness.note();
        this.decide(request);
      },
    });
  }

  private decide(request: Request): void {
    const { dispatcher } = this;
    const hasRoom = dispatcher.submit({
      target: targetNamed(request.head.url, TARGET_URL_PREFIX),
      sendTo: (node) => {
        if (dispatcher.loads[node] > this.serverConnections) this.overThreadLimit++;
        this.mechanism.carry(request, node, () => dispatcher.release(node));
      },
    });
    if (!hasRoom) request.acceptor.answer(request.stream, 503, "The front-end's queue is full.");
  }
}

/** Back-ends do not hold the front-end's own address, so they could not answer from it. */
function redirectToService({ acceptor, stream, head }: Request): void {
  const location = `http://${SERVICE_NAME}${head.url.startsWith('/') ? head.url : '/'}`;
  acceptor.answer(stream, 307, `The service is at ${location}`, [`Location: ${location}`]);
}

runProgram((context) => new Frontend(context));

import type { Counters } from '../../engine/counters.ts';
import { keptConnections } from '../../engine/dispatch.ts';
import type { AcceptingMachine } from '../../hardware/accepting-machine.ts';
import { FRONTEND } from '../../policies/policy.ts';
import { HTTP_PORT, serviceAddressesOf } from '../../topologies/hosts.ts';
import type { Decider } from '../decide/decider.ts';
import { Forwarder } from '../handoff/forwarder.ts';
import { HandoffSender } from '../handoff/sender.ts';
import type { Lateness } from '../host/counters.ts';
import { type Context, ownHost } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { targetNamed } from '../protocol/documents.ts';
import { TARGET_URL_PREFIX } from '../protocol/layout.ts';
import { Relay } from '../relay/relay.ts';
import type { Transport } from '../transport/transport.ts';
import { Acceptor, type Mechanism, type Request } from './acceptor.ts';

export interface EntranceSetup {
  /** Absent when its work costs nothing. */
  machine: AcceptingMachine | undefined;
  transport: Transport;
  decider: Decider;
  lateness: Lateness;
  /** Present if this node serves too. */
  own?: OwnServer;
}

export interface OwnServer {
  sizeOf(url: string): number;
  /** Serves a request that stays here. */
  keep(request: Request, done: () => void): void;
}

/** Where clients' requests come in, on a front-end or a back-end: it accepts each, has it decided, and carries it. */
export class Entrance {
  private readonly origin: number;
  private readonly mechanism: Mechanism;
  private readonly forwarder: Forwarder | undefined;
  private readonly counts = { kept: 0, forwarded: 0 };

  constructor(
    context: Context,
    private readonly setup: EntranceSetup,
  ) {
    const { topology, loop, hosts } = context;
    const { machine, transport, own } = setup;
    const host = ownHost(context);
    const services = serviceAddressesOf(host).map((address) => endpoint(address, HTTP_PORT));
    const isHandoff = topology.mechanism === 'handoff';
    this.origin = own ? host.index : FRONTEND;
    if (isHandoff) {
      this.forwarder = new Forwarder(loop, host, services, (bytes) => machine?.forwardAcks(bytes));
      this.mechanism = new HandoffSender(context, transport, this.forwarder);
    } else {
      const nodes = hosts.filter(({ role }) => role === 'backend');
      this.mechanism = new Relay(transport, nodes, keptConnections(topology), machine?.relay.bind(machine));
    }

    const acceptor = new Acceptor(loop, topology.frontend.headTimeoutMs, (request) => this.accept(request));
    for (const service of services) {
      acceptAll(loop, listenTcp(service), (fd) => {
        const stream = new Stream(loop, fd);
        // If the connection stays here, the server must find the request unread.
        if (own && isHandoff) stream.setPeeking(true);
        acceptor.awaitRequest(stream);
      });
    }
  }

  counters(): Counters {
    const { setup, forwarder, mechanism } = this;
    return {
      ...setup.decider.counters(),
      ...(setup.own && this.counts),
      hostDrops: forwarder?.drops() ?? 0,
      failedHandoffs: mechanism instanceof HandoffSender ? mechanism.failures : 0,
    };
  }

  private accept(request: Request): void {
    const { machine, decider, lateness } = this.setup;
    decider.onArrival?.();
    if (machine === undefined) return this.decide(request);
    machine.accept({
      run: () => {
        lateness.note();
        this.decide(request);
      },
    });
  }

  private decide(request: Request): void {
    const { decider, own } = this.setup;
    const { url } = request.head;
    decider.decide(
      {
        target: targetNamed(url, TARGET_URL_PREFIX),
        origin: this.origin,
        sizeBytes: own?.sizeOf(url) ?? NaN,
        sendTo: (node) => this.carry(request, node),
      },
      () => request.acceptor.answer(request.stream, 503, 'The queue for admission is full.'),
    );
  }

  private carry(request: Request, node: number): void {
    const { decider, machine, own } = this.setup;
    const done = (): void => decider.release(node);
    if (node === this.origin) {
      this.counts.kept++;
      return own!.keep(request, done);
    }
    this.counts.forwarded++;
    machine?.passOn();
    this.mechanism.carry(request, node, done);
  }
}

import type { Counters } from '../../cluster/counters/counters.ts';
import type { AcceptingMachine } from '../../cluster/hardware/node-cpu.ts';
import { FRONTEND } from '../../policies/policy.ts';
import { HTTP_PORT, serviceAddressesOf } from '../../topologies/hosts.ts';
import { forwardsInKernel, headTimeoutMsOf } from '../../topologies/topology.ts';
import type { Decider } from '../../cluster/decide/decider.ts';
import { Forwarder } from '../handoff/forwarder.ts';
import { HandoffSender } from '../handoff/sender.ts';
import type { Lateness } from '../host/lateness.ts';
import { type Context, ownHost } from '../host/program.ts';
import { acceptAll } from '../io/listener.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { targetNamed } from '../protocol/documents.ts';
import { TARGET_URL_PREFIX } from '../protocol/layout.ts';
import { Relay } from '../relay/relay.ts';
import type { Transport } from '../transport/transport.ts';
import { Acceptor, type Mechanism, type Request } from './acceptor.ts';

/** Each node numbers its own, and no two may give a dispatcher the same. */
const TICKETS_A_NODE = 2 ** 40;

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
  /** Whether even a connection that stays here is handed off, so that it can move again. */
  private readonly handsAllOff: boolean;
  private lastTicket: number;

  constructor(
    context: Context,
    private readonly setup: EntranceSetup,
  ) {
    const { topology, loop } = context;
    const { machine, transport, own } = setup;
    const host = ownHost(context);
    const services = serviceAddressesOf(host).map((address) => endpoint(address, HTTP_PORT));
    const isHandoff = topology.mechanism === 'handoff';
    this.origin = own ? host.index : FRONTEND;
    this.handsAllOff = topology.persistent !== undefined;
    this.lastTicket = host.index * TICKETS_A_NODE;
    if (isHandoff) {
      this.forwarder = new Forwarder(loop, {
        host,
        services,
        usesKernel: forwardsInKernel(topology),
        // The model charges for them. And a connection that is lost on another node is reset from the last one.
        followsAcks: Boolean(machine ?? topology.heartbeat) || topology.persistent === 'rehandoff',
        onAcknowledged: (bytes) => machine?.forwardAcks(bytes),
      });
      this.mechanism = new HandoffSender(context, transport, this.forwarder, machine);
    } else {
      this.mechanism = new Relay(context, transport, machine);
    }

    const acceptor = new Acceptor(loop, headTimeoutMsOf(topology), (request) => this.accept(request));
    for (const service of services) {
      acceptAll(loop, listenTcp(service), (fd) => {
        const stream = new Stream(loop, fd);
        // If the connection stays here, the server must find the request unread.
        if (own && isHandoff && !this.handsAllOff) stream.setPeeking(true);
        acceptor.awaitRequest(stream);
      });
    }
  }

  counters(): Counters {
    const { setup, forwarder, mechanism } = this;
    return {
      ...setup.decider.counters(),
      ...(setup.own ? this.counts : { admitted: this.counts.forwarded }),
      flows: forwarder?.flowCount ?? 0,
      hostDrops: forwarder?.drops() ?? 0,
      failedHandoffs: mechanism instanceof HandoffSender ? mechanism.failures : 0,
    };
  }

  private accept(request: Request): void {
    const { machine, decider, lateness } = this.setup;
    decider.onArrival?.();
    if (machine === undefined || request.isLater) return this.decide(request);
    machine.accept(lateness.task(() => this.decide(request)));
  }

  private decide(request: Request): void {
    const { decider, own } = this.setup;
    const { url } = request.head;
    const ticket = ++this.lastTicket;
    decider.decide(
      {
        target: targetNamed(url, TARGET_URL_PREFIX),
        origin: this.origin,
        sizeBytes: own?.sizeOf(url) ?? NaN,
        ticket,
        sendTo: (node) => this.carry(request, node, ticket),
      },
      () => request.acceptor.answer(request.stream, 503, 'The queue for admission is full.'),
    );
  }

  private carry(request: Request, node: number, ticket: number): void {
    const { decider, machine, own } = this.setup;
    const done = (): void => decider.release(ticket, node);
    const isKept = node === this.origin;
    this.counts[isKept ? 'kept' : 'forwarded']++;
    if (isKept && !this.handsAllOff) return own!.keep(request, done);
    if (!isKept) machine?.passOn(request.isLater);
    this.mechanism.carry(request, node, done, ticket);
  }
}

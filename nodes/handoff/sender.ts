import type { AcceptingMachine } from '../../cluster/hardware/node-cpu.ts';
import { ArrivalPath } from '../../cluster/hardware/charges.ts';
import { accepts, backendsIn, type Host, SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import type { Mechanism, Request } from '../accept/acceptor.ts';
import { type Context, failAfterPeer, ownHost } from '../host/program.ts';
import { NO_BYTES } from '../io/pipe.ts';
import type { Stream } from '../io/stream.ts';
import { ipOf } from '../native/sockets.ts';
import { Port } from '../protocol/layout.ts';
import { type HandoffMessage, handoffMessages, type TcpState } from '../protocol/messages.ts';
import { Channel } from '../transport/channel.ts';
import type { Transport } from '../transport/transport.ts';
import type { Flow, Forwarder, NextHop } from './forwarder.ts';
import { macPair } from './frames.ts';
import { endsOf, firstSequenceOf, freeze, resetClient, thaw } from './tcp-repair.ts';

interface Handoff {
  id: number;
  ticket: number;
  /** Where the connection is, or is going. */
  node: number;
  /** Until it has left this host. */
  request: Request | undefined;
  /** As it left. */
  state: TcpState;
  flow: Flow;
  isReplaced: boolean;
  done: () => void;
}

/** The handing side of TCP handoff: the connection moves to the chosen node, which answers the client itself. */
export class HandoffSender implements Mechanism {
  failures = 0;
  private readonly channels: Channel<HandoffMessage>[];
  private readonly name: string;
  private readonly nodes: Host[];
  private readonly nextHops: (NextHop | undefined)[];
  private readonly handoffs = new Map<number, Handoff>();
  private readonly ownIps: number[];
  private lastId = 0;

  constructor(
    context: Context,
    transport: Transport,
    private readonly forwarder: Forwarder,
    private readonly machine: AcceptingMachine | undefined,
  ) {
    const { hosts, topology } = context;
    const [host, nodes] = [ownHost(context), backendsIn(hosts)];
    this.name = host.name;
    this.nodes = nodes;
    const acceptors = hosts
      .filter((other) => accepts(other, topology))
      .map(({ external }) => external.address);
    this.ownIps = [SERVICE_ADDRESS, ...acceptors].map((address) => ipOf(address));
    this.nextHops = nodes.map((node) =>
      node === host
        ? undefined
        : {
            ip: ipOf(node.internal!.address),
            macs: macPair(node.internal!.mac, host.internal!.mac),
          },
    );
    this.channels = nodes.map(
      (node) =>
        new Channel(handoffMessages, () => transport.connect(node, Port.handoff), {
          onMessage: (message) => this.onMessage(message, node),
          onLost: () =>
            topology.heartbeat
              ? this.onLost(node)
              : failAfterPeer(`Lost the handoff connection to ${node.name}.`),
        }),
    );
    // A front-end starts last, so it can connect before a flood of clients has taken its descriptors.
    if (host.role === 'frontend' && context.life === 0) for (const channel of this.channels) channel.open();
  }

  carry(request: Request, node: number, done: () => void, ticket: number): void {
    const { received, acceptor } = request;
    const stream = request.stream as Stream;
    const ends = endsOf(stream.fd);
    if (ends === undefined) return abandon(stream, done);
    if (this.ownIps.includes(ends.clientIp)) {
      // Its packets may never cross a NIC, so they could not be forwarded.
      acceptor.answer(
        stream,
        503,
        'A connection from a node that accepts cannot be handed off. Ask from a client.',
      );
      return done();
    }

    const id = (this.lastId = (this.lastId + 1) >>> 0);
    const isOwn = this.nodes[node].name === this.name;
    const flow: Flow = {
      clientIp: ends.clientIp,
      clientPort: ends.clientPort,
      serverIp: ends.serverIp,
      firstSequence: 0,
      acknowledged: 0,
      nextHop: undefined,
      held: undefined,
      isInKernel: false,
      onReplaced: () => {
        handoff.isReplaced = true;
        this.channels[handoff.node].send({ id, kind: 'abort', abort: {} });
      },
    };
    this.forwarder.hold(flow);
    const state = freeze(stream.fd, ends, stream.peekedBytes === undefined ? received : NO_BYTES);
    if (state === undefined) {
      this.forwarder.forget(flow);
      return abandon(stream, done);
    }
    flow.firstSequence = firstSequenceOf(state);
    flow.acknowledged = state.sendNext;
    const handoff: Handoff = {
      id,
      ticket,
      node,
      state,
      flow,
      done,
      request: isOwn ? undefined : request,
      isReplaced: false,
    };
    this.handoffs.set(id, handoff);
    // One kernel cannot have two sockets of a connection.
    if (isOwn) stream.close();
    this.offer(handoff, state, isOwn ? ArrivalPath.accepted : ArrivalPath.carried);
  }

  private offer({ id, ticket, node, flow }: Handoff, state: TcpState, arrival: ArrivalPath): void {
    flow.nextHop = this.nextHops[node];
    this.channels[node].send({ id, kind: 'take', take: { state, arrival, ticket, acceptor: this.name } });
  }

  private onMessage(message: HandoffMessage, { name }: Host): void {
    const handoff = this.handoffs.get(message.id)!;
    switch (message.kind) {
      case 'taken':
        handoff.request?.stream.close();
        handoff.request = undefined;
        return this.forwarder.forward(handoff.flow);
      case 'move':
        // First, so that no packet follows the word that the connection has left.
        if (!handoff.isReplaced) this.forwarder.hold(handoff.flow);
        this.channels[handoff.node].send({ id: handoff.id, kind: 'left', left: {} });
        if (handoff.isReplaced) return this.finish(handoff);
        this.machine?.passOn();
        handoff.node = message.move.node;
        return this.offer(handoff, message.move.state, ArrivalPath.carried);
      case 'refused':
        this.failures++;
        console.error(`${name} could not take a connection. ${message.refused}`);
        return this.fail(handoff, 503, `${name} could not take the connection. ${message.refused}`);
      default:
        return this.finish(handoff);
    }
  }

  private onLost({ name, index }: Host): void {
    for (const handoff of [...this.handoffs.values()])
      if (handoff.node === index) this.fail(handoff, 502, `${name} has failed.`);
  }

  /** A connection that is still here gets an answer, and one that has left gets a reset. */
  private fail(handoff: Handoff, status: number, why: string): void {
    const { request, state, flow, isReplaced } = handoff;
    if (request) {
      thaw((request.stream as Stream).fd);
      request.acceptor.answer(request.stream, status, why);
    } else if (!isReplaced) resetClient(state, flow.acknowledged);
    this.finish(handoff);
  }

  private finish({ id, flow, done }: Handoff): void {
    this.handoffs.delete(id);
    this.forwarder.forget(flow);
    done();
  }
}

/** The client has reset the connection. */
function abandon(stream: Stream, done: () => void): void {
  stream.close();
  done();
}

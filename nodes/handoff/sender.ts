import type { Counters } from '../../cluster/counters/counters.ts';
import { endingOf } from '../../cluster/faults/giving-up.ts';
import { ArrivalPath } from '../../cluster/hardware/charges.ts';
import {
  accepts,
  type Host,
  HTTP_PORT,
  SERVICE_ADDRESS,
  serviceAddressesOf,
} from '../../topologies/hosts.ts';
import { forwardsInKernel, type Topology } from '../../topologies/topology.ts';
import type { Carried, Carrier, Request } from '../accept/request-reader.ts';
import type { EmulatedNode } from '../host/cluster-node.ts';
import { failAfterPeer } from '../host/program.ts';
import { NO_BYTES } from '../io/pipe.ts';
import type { Stream } from '../io/stream.ts';
import { endpoint, ipOf } from '../native/sockets.ts';
import { kernelHasSyns, takesQuietly } from '../protocol/handoff.ts';
import { Port } from '../protocol/layout.ts';
import { type HandoffMessage, handoffMessages, type TcpState } from '../protocol/messages.ts';
import { PipeChannel } from '../transport/channel.ts';
import { type Flow, Forwarder, type NextHop } from './forwarder.ts';
import { macPair } from './frames.ts';
import { endsOf, firstSequenceOf, freeze, resetClient, thaw } from './tcp-repair.ts';

/** A closed loop opens all its connections at once, and each sends a SYN, an ACK and a request. */
const FRAMES_OF_A_NEW_CONNECTION = 3;

interface Handoff {
  id: number;
  /** Where the connection is, or is going. */
  node: number;
  /** Until it has left this host. */
  request: Request | undefined;
  /** As it left. */
  state: TcpState;
  flow: Flow;
  isReplaced: boolean;
  life: Carried;
}

/** The handing side of TCP handoff: the connection moves to the chosen node, which answers the client itself. */
export class HandoffSender implements Carrier {
  private failures = 0;
  private readonly topology: Topology;
  private readonly forwarder: Forwarder;
  private readonly channels: PipeChannel<HandoffMessage>[];
  private readonly name: string;
  private readonly nodes: Host[];
  private readonly nextHops: (NextHop | undefined)[];
  private readonly handoffs = new Map<number, Handoff>();
  private readonly ownIps: number[];
  private readonly takesQuietly: boolean;
  private lastId = 0;

  constructor({ context, transport, setup }: EmulatedNode) {
    const { hosts, topology, loop } = context;
    const { host, backends: nodes, cpu } = setup;
    this.name = host.name;
    this.topology = topology;
    this.nodes = nodes;
    this.takesQuietly = takesQuietly(topology);
    this.forwarder = new Forwarder(loop, {
      host,
      services: serviceAddressesOf(host).map((address) => endpoint(address, HTTP_PORT)),
      usesKernel: forwardsInKernel(topology),
      kernelHasSyns: kernelHasSyns(host, topology),
      ringFrames: host.role === 'frontend' ? FRAMES_OF_A_NEW_CONNECTION * topology.clients.connections : 0,
      // The model charges for them. And a connection that is lost on another node is reset from the last one.
      followsAcks: Boolean(cpu ?? topology.heartbeat) || topology.persistent === 'rehandoff',
      onAcknowledged: (bytes) => cpu?.chargeAcks(bytes),
    });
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
        new PipeChannel(handoffMessages, () => transport.connect(node, Port.handoff), {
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

  counters(): Counters {
    const { forwarder } = this;
    return { flows: forwarder.flowCount, hostDrops: forwarder.drops(), failedHandoffs: this.failures };
  }

  isBehind(): boolean {
    return this.forwarder.isBehind;
  }

  carry(request: Request, node: number, life: Carried): void {
    const { received, requestReader } = request;
    const stream = request.stream as Stream;
    const ends = endsOf(stream.fd);
    if (ends === undefined) return abandon(stream, life);
    if (this.ownIps.includes(ends.clientIp)) {
      // Its packets may never cross a NIC, so they could not be forwarded.
      requestReader.answer(
        stream,
        503,
        'A connection from a node that accepts cannot be handed off. Ask from a client.',
      );
      return life.release(false);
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
      onHeld: this.takesQuietly ? (isAnswered) => this.onHeld(handoff, isAnswered) : undefined,
      onReplaced: () => {
        handoff.isReplaced = true;
        this.channels[handoff.node].send({ id, kind: 'abort', abort: {} });
      },
    };
    this.forwarder.hold(flow);
    const state = freeze(stream.fd, ends, stream.peekedBytes === undefined ? received : NO_BYTES);
    if (state === undefined) {
      this.forwarder.forget(flow);
      return abandon(stream, life);
    }
    flow.firstSequence = firstSequenceOf(state);
    flow.acknowledged = state.sendNext;
    const handoff: Handoff = {
      id,
      node,
      state,
      flow,
      life,
      request: isOwn ? undefined : request,
      isReplaced: false,
    };
    this.handoffs.set(id, handoff);
    // One kernel cannot have two sockets of a connection.
    if (isOwn) stream.close();
    this.offer(handoff, state, isOwn ? ArrivalPath.accepted : ArrivalPath.carried);
  }

  private offer({ id, life: { ticket }, node, flow }: Handoff, state: TcpState, arrival: ArrivalPath): void {
    flow.nextHop = this.nextHops[node];
    this.channels[node].send({ id, kind: 'take', take: { state, arrival, ticket, acceptorName: this.name } });
  }

  /** A packet has come for a connection that was taken quietly, or is yet to be. */
  private onHeld(handoff: Handoff, isAnswered: boolean): void {
    handoff.flow.onHeld = undefined;
    if (isAnswered) this.onTaken(handoff);
    else this.channels[handoff.node].send({ id: handoff.id, kind: 'ask', ask: {} });
  }

  private onTaken(handoff: Handoff): void {
    this.letGo(handoff);
    this.forwarder.forward(handoff.flow);
  }

  /** Closes the frozen socket. */
  private letGo(handoff: Handoff): void {
    handoff.request?.stream.close();
    handoff.request = undefined;
  }

  private onMessage(message: HandoffMessage, { name }: Host): void {
    const handoff = this.handoffs.get(message.id)!;
    switch (message.kind) {
      case 'taken':
        return this.onTaken(handoff);
      case 'move':
        // First, so that no packet follows the word that the connection has left.
        if (!handoff.isReplaced) this.forwarder.hold(handoff.flow);
        this.channels[handoff.node].send({ id: handoff.id, kind: 'left', left: {} });
        if (handoff.isReplaced) return this.finish(handoff, true);
        if (!handoff.life.handOn(message.move.node)) return this.reset(handoff);
        handoff.node = message.move.node;
        return this.offer(handoff, message.move.state, ArrivalPath.carried);
      case 'refused':
        this.failures++;
        console.error(`${name} could not take a connection. ${message.refused}`);
        if (handoff.request === undefined) return this.reset(handoff);
        return this.answer(handoff, 503, `${name} could not take the connection. ${message.refused}`);
      default:
        this.letGo(handoff);
        return this.finish(handoff, true);
    }
  }

  private onLost({ name, index }: Host): void {
    const self = this.name;
    for (const handoff of [...this.handoffs.values()].filter(({ node }) => node === index)) {
      const involved = { acceptor: self, holder: handoff.request ? self : name, server: name };
      if (endingOf(involved, { self, lost: name }, this.topology) === 'reset') this.reset(handoff);
      else this.answer(handoff, 502, `${name} has failed.`);
    }
  }

  /** For a connection that is still here. */
  private answer(handoff: Handoff, status: number, why: string): void {
    const { stream, requestReader } = handoff.request!;
    thaw((stream as Stream).fd);
    requestReader.answer(stream, status, why);
    this.finish(handoff, false);
  }

  /** For one that has left. */
  private reset(handoff: Handoff): void {
    if (!handoff.isReplaced) resetClient(handoff.state, handoff.flow.acknowledged);
    this.finish(handoff, false);
  }

  private finish({ id, flow, life }: Handoff, ok: boolean): void {
    this.handoffs.delete(id);
    flow.onHeld = undefined;
    this.forwarder.forget(flow);
    life.release(ok);
  }
}

/** The client has reset the connection. */
function abandon(stream: Stream, life: Carried): void {
  stream.close();
  life.release(false);
}

import { accepts, type Host, SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import type { Mechanism, Request } from '../accept/acceptor.ts';
import { type Context, failAfterPeer, ownHost } from '../host/program.ts';
import { NO_BYTES } from '../io/pipe.ts';
import type { Stream } from '../io/stream.ts';
import { endpoint, peerOf } from '../native/sockets.ts';
import { Port } from '../protocol/layout.ts';
import { type HandoffMessage, handoffMessages } from '../protocol/messages.ts';
import { Channel } from '../transport/channel.ts';
import type { Transport } from '../transport/transport.ts';
import type { Flow, Forwarder } from './forwarder.ts';
import { flowKey, macPair } from './frames.ts';
import { firstSequenceOf, freeze, thaw } from './tcp-repair.ts';

interface Handoff {
  request: Request;
  flow: Flow;
  done: () => void;
}

/** The handing side of TCP handoff: the connection moves to the chosen node, which answers the client itself. */
export class HandoffSender implements Mechanism {
  failures = 0;
  private readonly channels: Channel<HandoffMessage>[];
  private readonly macs: Buffer[];
  private readonly handoffs = new Map<number, Handoff>();
  private readonly ownIps: number[];
  private lastId = 0;

  constructor(
    context: Context,
    transport: Transport,
    private readonly forwarder: Forwarder,
  ) {
    const { hosts, topology } = context;
    const [host, nodes] = [ownHost(context), hosts.filter(({ role }) => role === 'backend')];
    const acceptors = hosts
      .filter((other) => accepts(other, topology))
      .map(({ external }) => external.address);
    this.ownIps = [SERVICE_ADDRESS, ...acceptors].map((address) => endpoint(address, 0).ip);
    this.macs = nodes.map((node) => macPair(node.internal!.mac, host.internal!.mac));
    this.channels = nodes.map(
      (node) =>
        new Channel(handoffMessages, () => transport.connect(node, Port.handoff), {
          onMessage: (message) => this.onMessage(message, node),
          onLost: () => failAfterPeer(`Lost the handoff connection to ${node.name}.`),
        }),
    );
    // A front-end starts last, so it can connect before a flood of clients has taken its descriptors.
    if (host.role === 'frontend') for (const channel of this.channels) channel.open();
  }

  carry(request: Request, node: number, done: () => void): void {
    const { received, acceptor } = request;
    const stream = request.stream as Stream;
    const client = peerOf(stream.fd);
    if (client !== undefined && this.ownIps.includes(client.ip)) {
      // Its packets may never cross a NIC, so they could not be forwarded.
      acceptor.answer(
        stream,
        503,
        'A connection from a node that accepts cannot be handed off. Ask from a client.',
      );
      return done();
    }
    const state = client && freeze(stream.fd, client, stream.peekedBytes === undefined ? received : NO_BYTES);
    if (state === undefined) {
      stream.close();
      return done();
    }

    const id = (this.lastId = (this.lastId + 1) >>> 0);
    const channel = this.channels[node];
    const flow: Flow = {
      key: flowKey(state.clientIp, state.clientPort, state.serverIp),
      firstSequence: firstSequenceOf(state),
      acknowledged: state.sendNext,
      macs: this.macs[node],
      onReplaced: () => channel.send({ id, kind: 'abort', abort: {} }),
    };
    this.forwarder.hold(flow);
    this.handoffs.set(id, { request, flow, done });
    channel.send({ id, kind: 'take', take: state });
  }

  private onMessage(message: HandoffMessage, node: Host): void {
    const { request, flow, done } = this.handoffs.get(message.id)!;
    if (message.kind === 'taken') {
      request.stream.close();
      return this.forwarder.forward(flow);
    }
    if (message.kind === 'refused') {
      const why = `${node.name} could not take the connection. ${message.refused}`;
      console.error(why);
      this.failures++;
      thaw((request.stream as Stream).fd);
      request.acceptor.answer(request.stream, 503, why);
    }
    this.handoffs.delete(message.id);
    this.forwarder.forget(flow);
    done();
  }
}

import type { Channel } from '../../cluster/port.ts';
import { transportOf } from '../../topologies/parts/transports.ts';
import { keepsRoundTrips, linksOf } from '../../topologies/topology.ts';
import type { Context } from '../host/program.ts';
import { Deadlines } from '../io/deadlines.ts';
import type { Loop } from '../io/loop.ts';
import type { Pipe } from '../io/pipe.ts';
import { close, SystemError } from '../native/sys.ts';
import { takesQuietly } from '../protocol/handoff.ts';
import { type HandoffMessage, handoffMessages, type Take, type TcpState } from '../protocol/messages.ts';
import { PipeChannel } from '../transport/channel.ts';
import type { CloseWatcher, Watched } from './close-watcher.ts';
import { restore } from './tcp-repair.ts';

/** Beyond the links' delays. */
const STRAGGLERS_MS = 5;

/** A connection that has been handed to this node. */
export interface Lease extends Omit<Take, 'state'> {
  readonly fd: number;
  /** The client's FIN went to another kernel. */
  readonly clientClosed: boolean;
  /** It has closed, or has been given up. */
  isOver: boolean;
  /** Hands it on, once it has been frozen. */
  move(node: number, state: TcpState): void;
}

/** What uses a lease. */
export interface Tenant {
  /** Has the connection served, through a descriptor of its own. */
  start(): void;
  /** It has closed or left. */
  end(): void;
}

/** The taking side of TCP handoff. It holds each connection until that ends or moves on, and then says so. */
export class HandoffReceiver {
  /**
   * The frozen sockets of connections that have moved on, by their ends. Each swallows the packets that are still on
   * their way here, which the kernel would otherwise answer with a reset.
   */
  private readonly frozenSockets = new Map<string, number>();
  private readonly frozenDeadlines: Deadlines<string>;
  private readonly loop: Loop;
  private readonly keepsRoundTrips: boolean;
  private readonly takesQuietly: boolean;
  private readonly unserved: [Lease, Tenant][] = [];
  private readonly serveAll = (): void => {
    for (const [lease, tenant] of this.unserved.splice(0)) if (!lease.isOver) tenant.start();
  };

  constructor(
    { loop, topology }: Context,
    private readonly closeWatcher: CloseWatcher,
    private readonly tenantFor: (lease: Lease) => Tenant,
  ) {
    this.loop = loop;
    this.keepsRoundTrips = keepsRoundTrips(topology);
    this.takesQuietly = takesQuietly(topology);
    // On the internal network, word that the connection has left comes behind those packets. On a SAN it may not.
    const delaysMs = linksOf(topology).map(({ delayMs, jitterMs }) => delayMs + jitterMs);
    const waitMs = STRAGGLERS_MS + (transportOf(topology).isSan ? 2 * Math.max(0, ...delaysMs) : 0);
    this.frozenDeadlines = new Deadlines(loop, waitMs, (ends) => this.closeFrozen(ends));
  }

  /** From one node that accepts. */
  listenTo(pipe: Pipe): void {
    const connections = new Map<number, Watched>();
    const leaving = new Map<number, { ends: string; fd: number }>();
    const onLeft = (id: number): void => {
      const { ends, fd } = leaving.get(id)!;
      leaving.delete(id);
      if (this.frozenSockets.get(ends) === fd) this.frozenDeadlines.start(ends);
    };
    PipeChannel.accept(handoffMessages, pipe, {
      onMessage: (message, channel) => {
        const { id } = message;
        if (message.kind === 'take') this.take(id, message.take, { channel, connections, leaving });
        else if (message.kind === 'left') onLeft(id);
        // It may have closed while the sender's message was on its way.
        else if (!connections.has(id)) return;
        else if (message.kind === 'ask') channel.send({ id, kind: 'taken', taken: {} });
        else this.closeWatcher.abort(connections.get(id)!);
      },
      // No more of the clients' packets will come.
      onLost: () => {
        for (const watched of connections.values()) this.closeWatcher.abort(watched);
        for (const id of leaving.keys()) onLeft(id);
      },
    });
  }

  private take(id: number, { state, arrival, acceptorName, ticket }: Take, sender: Sender): void {
    const { closeWatcher } = this;
    const { channel, connections, leaving } = sender;
    if (this.frozenSockets.size > 0) this.closeFrozen(nameOf(state));
    let fd: number;
    try {
      fd = restore(state, { keepsRoundTrip: this.keepsRoundTrips, slowdown: this.loop.slowdown });
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      return channel.send({ id, kind: 'refused', refused: error.message });
    }
    const end = (): void => {
      lease.isOver = true;
      connections.delete(id);
      tenant.end();
    };
    const lease: Lease & Watched = {
      fd,
      arrival,
      acceptorName,
      ticket,
      clientClosed: state.clientClosed,
      isOver: false,
      onClosed() {
        end();
        channel.send({ id, kind: 'closed', closed: {} });
      },
      move: (node, frozen) => {
        const ends = nameOf(frozen);
        closeWatcher.letGo(lease);
        end();
        this.frozenSockets.set(ends, fd);
        leaving.set(id, { ends, fd });
        // It may leave before this kernel has measured one.
        const roundTripUs = frozen.roundTripUs || state.roundTripUs;
        channel.send({ id, kind: 'move', move: { node, state: { ...frozen, roundTripUs } } });
      },
    };
    connections.set(id, lease);
    closeWatcher.hold(lease);
    const tenant = this.tenantFor(lease);
    if (!this.takesQuietly) channel.send({ id, kind: 'taken', taken: {} });
    // After that message has left. Otherwise the reply's first ACKs outrun it, and the sender must hold each one.
    this.unserved.push([lease, tenant]);
    this.loop.beforeSleep(this.serveAll);
  }

  private closeFrozen(ends: string): void {
    if (!this.frozenSockets.has(ends)) return;
    close(this.frozenSockets.get(ends)!);
    this.frozenSockets.delete(ends);
    this.frozenDeadlines.cancel(ends);
  }
}

/** What is known of the connections from one node, by their numbers. */
interface Sender {
  channel: Channel<HandoffMessage>;
  connections: Map<number, Watched>;
  leaving: Map<number, { ends: string; fd: number }>;
}

function nameOf({ clientIp, clientPort, serverIp }: TcpState): string {
  return `${clientIp} ${clientPort} ${serverIp}`;
}

import { ArrivalPath } from '../../cluster/hardware/charges.ts';
import type { Choice, LaterRequest } from '../../policies/policy.ts';
import { backendName } from '../../topologies/hosts.ts';
import { headTimeoutMsOf } from '../../topologies/topology.ts';
import { Acceptor, type Request } from '../accept/acceptor.ts';
import type { BatchDecider } from '../../cluster/decide/decider.ts';
import type { Lease } from '../handoff/receiver.ts';
import { endsOf, freeze, isReadyToMove } from '../handoff/tcp-repair.ts';
import { pipelinedHeads } from '../http/pipeline.ts';
import type { Pipe } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { duplicate, SHUT_WR, shutdown } from '../native/sockets.ts';
import { targetNamed } from '../protocol/documents.ts';
import { TARGET_URL_PREFIX } from '../protocol/layout.ts';
import { Relay } from '../relay/relay.ts';
import { type Agent, sizeForPolicy } from './agent.ts';
import { STALL_SECONDS } from './servers/server.ts';

/** A connection that waits to move is looked at after this share of its wait so far, within these bounds. */
const [PAUSE_SHARE, SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS] = [1 / 16, 0.2, 100];

interface Held {
  lease: Lease;
  stream: Stream;
  /** What has been decided for the rest of a batch, and whether any of the batch is fetched. */
  choices: Choice[];
  hasHelpers: boolean;
}

/**
 * `persistent: rehandoff` and `forward`. This node reads each request of a connection that it has been handed, and
 * has it decided. It takes them one at a time, so replies keep their order wherever they come from.
 */
export class Holder {
  readonly counters = { laterRequests: 0, laterPassedOn: 0, movedInFlight: 0 };
  private readonly acceptor: Acceptor;
  private readonly held = new WeakMap<Pipe, Held>();
  /** Present under `forward`. */
  private readonly relay: Relay | undefined;

  /** `deciderFor` is given the name of the host that accepted a connection. */
  constructor(
    private readonly agent: Agent,
    private readonly deciderFor: (acceptor: string) => BatchDecider,
  ) {
    const { context, transport, accepting } = agent;
    const { loop, topology } = context;
    this.acceptor = new Acceptor(loop, headTimeoutMsOf(topology), (request) => this.onRequest(request));
    this.relay = topology.persistent === 'forward' ? new Relay(context, transport, accepting) : undefined;
  }

  hold(lease: Lease): void {
    const stream = new Stream(this.agent.context.loop, duplicate(lease.fd));
    // The lease has the socket too, so closing this descriptor would send no FIN.
    stream.onRelease = () => lease.isOver || shutdown(stream.fd, SHUT_WR);
    this.held.set(stream, { lease, stream, choices: [], hasHelpers: false });
    this.acceptor.awaitRequest(stream);
  }

  private onRequest(request: Request): void {
    const { agent } = this;
    const held = this.held.get(request.stream)!;
    const { lease } = held;
    // It was for its first request here that the connection came.
    if (!request.isLater) return this.serve(request, held, lease.arrival);
    if (held.choices.length > 0) return this.follow(request, held);

    // A connection that may move has each request decided where it then is.
    const heads = this.relay ? pipelinedHeads(request.head, request.received) : [request.head];
    const requests = heads.map(({ url }): LaterRequest => {
      const target = targetNamed(url, TARGET_URL_PREFIX);
      return { target, sizeBytes: sizeForPolicy(agent, url), isCached: agent.machine?.has(target) ?? true };
    });
    const batch = { node: agent.node, diskQueue: agent.machine?.diskQueue ?? 0, requests };
    this.deciderFor(lease.acceptor).decideBatch(lease.ticket, batch, (choices) => {
      held.choices = choices;
      this.follow(request, held);
    });
  }

  private follow(request: Request, held: Held): void {
    const { agent, relay, counters } = this;
    const { node, caches } = held.choices.shift()!;
    if (held.lease.isOver) return held.stream.close();
    counters.laterRequests++;
    // The node may have been missed since its batch was decided.
    if (node === agent.node || (relay && agent.context.membership?.isMissed({ name: backendName(node) })))
      return this.serve(request, held, caches ? ArrivalPath.later : ArrivalPath.uncached);

    counters.laterPassedOn++;
    if (relay === undefined) return this.moveWhenReady(request, held, node, agent.context.loop.nowMs);
    held.hasHelpers = true;
    agent.accepting?.fetch();
    relay.carry(request, node, () => this.onAnswered(held));
  }

  private serve(request: Request, held: Held, arrival: ArrivalPath): void {
    this.agent.server.answer(request, arrival, () => this.onAnswered(held));
  }

  private onAnswered(held: Held): void {
    if (!held.hasHelpers || held.choices.length > 0) return;
    held.hasHelpers = false;
    this.deciderFor(held.lease.acceptor).endBatch(held.lease.ticket);
  }

  /** Each reply leaves by the link of the node that served it. What the client has not acknowledged moves along. */
  private moveWhenReady(request: Request, held: Held, node: number, sinceMs: number): void {
    const { lease, stream } = held;
    const { loop } = this.agent.context;
    const waitedMs = loop.nowMs - sinceMs;
    if (lease.isOver || waitedMs > 1000 * STALL_SECONDS) return stream.close();
    if (!isReadyToMove(stream.fd)) {
      const pauseMs = Math.min(LONGEST_PAUSE_MS, Math.max(SHORTEST_PAUSE_MS, PAUSE_SHARE * waitedMs));
      return loop.at(loop.nowMs + pauseMs, { run: () => this.moveWhenReady(request, held, node, sinceMs) });
    }
    const ends = endsOf(stream.fd);
    const state = ends && freeze(stream.fd, ends, request.received);
    if (state) {
      if (state.unacknowledged.length > 0) this.counters.movedInFlight++;
      this.agent.accepting?.passOn(true);
      lease.move(node, { ...state, clientClosed: state.clientClosed || lease.clientClosed });
    }
    stream.close();
  }
}

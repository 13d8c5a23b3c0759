import type { Counters } from '../../cluster/counters/counters.ts';
import type { ArrivalPath } from '../../cluster/hardware/charges.ts';
import { ClusterRequest } from '../../cluster/request.ts';
import { HTTP_PORT, serviceAddressesOf } from '../../topologies/hosts.ts';
import type { MechanismName } from '../../topologies/parts/mechanisms.ts';
import { headTimeoutMsOf, numbersRequests } from '../../topologies/topology.ts';
import { HandoffSender } from '../handoff/sender.ts';
import type { EmulatedNode } from '../host/cluster-node.ts';
import { acceptAll } from '../io/listener.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { targetNamed } from '../protocol/documents.ts';
import { labelIn } from '../protocol/label.ts';
import { TARGET_URL_PREFIX } from '../protocol/layout.ts';
import { Relay } from '../relay/relay.ts';
import { OverloadGuard } from './overload-guard.ts';
import { RequestReader, type Carrier, type Request } from './request-reader.ts';

/** Requests that are taken together share their messages, and the waking of each back-end. */
const ACCEPTS_A_TURN = 64;

/** How each mechanism starts on a node that accepts. */
const CARRIERS: Record<MechanismName, new (node: EmulatedNode) => Carrier> = {
  handoff: HandoffSender,
  relay: Relay,
};

/** The server of a node that both accepts and serves. */
export interface LocalServer {
  sizeOf(url: string): number;
  /** Serves a request that stays here. */
  keep(request: Request, arrival: ArrivalPath, done: () => void): void;
}

/** Where clients' requests come in, on a front-end or a back-end. Returns a function that gives its counters. */
export function listenToClients(node: EmulatedNode, own?: LocalServer): () => Counters {
  const { topology, loop } = node.context;
  const carrier = new CARRIERS[topology.mechanism](node);
  // A connection that may move again is handed off even to the node that it is on.
  const server = topology.persistent ? undefined : own;
  const requestReader = new RequestReader(loop, headTimeoutMsOf(topology), (http) => {
    const request = new EmulatedRequest(node, http, carrier, server);
    request.target = targetNamed(http.head.url, TARGET_URL_PREFIX);
    request.sizeBytes = own?.sizeOf(http.head.url) ?? NaN;
    request.isLater = http.isLater;
    if (numbersRequests(topology)) Object.assign(request, labelIn(http.head));
    request.accept();
  });
  const takeNew = (stream: Stream): void => {
    // If the whole connection stays here, the server must find the request unread.
    if (server && node.movesConnections) stream.setPeeking(true);
    requestReader.awaitRequest(stream);
  };
  const listeners = serviceAddressesOf(node.setup.host).map((address) =>
    listenTcp(endpoint(address, HTTP_PORT)),
  );
  const guard = new OverloadGuard(node, listeners);
  const mostNow = (): number => {
    loop.beforeSleep(guard.check);
    // The connections that it has taken come first.
    return carrier.isBehind?.() ? 0 : ACCEPTS_A_TURN;
  };
  for (const listener of listeners)
    acceptAll(loop, listener, (fd) => Stream.accept(loop, fd, takeNew), mostNow);
  return () => ({ ...carrier.counters?.(), ...guard.counters() });
}

/** Moves the bytes of a request whose life is in cluster/request.ts. */
class EmulatedRequest extends ClusterRequest {
  constructor(
    node: EmulatedNode,
    private readonly http: Request,
    private readonly carrier: Carrier,
    private readonly own: LocalServer | undefined,
  ) {
    super(node);
  }

  protected keep(arrival: ArrivalPath): void {
    if (this.own) this.own.keep(this.http, arrival, () => this.release());
    else this.carry(this.acceptingNode);
  }

  protected carry(node: number): void {
    this.carrier.carry(this.http, node, this);
  }

  protected answerError(status: number, why: string): void {
    this.http.requestReader.answer(this.http.stream, status, why);
  }
}

import { KB } from '../common/numbers.ts';
import { RELAY_WINDOW_BYTES } from '../hardware/accepting-machine.ts';
import { FIRST_WINDOW_BYTES, Flow, LARGEST_WINDOW_BYTES, PIECE_BYTES } from './flow.ts';
import { HEADER_BYTES, join, type Port, send } from './network.ts';
import type { Request } from './request.ts';

/** About what a new Linux socket takes from its writer beyond what it can send. */
const SOCKET_BYTES = 64 * KB;

// The ways in which a served request's reply gets to its client. Each also releases the request.

/** The serving node answers the client. After a handoff, the client's packets reach it through the node that accepted. */
export function answerDirectly(request: Request): void {
  const { cluster, client, acceptor, sizeBytes } = request;
  if (cluster.hasLinks) return answerOverLinks(request);
  // What that would come to, more slowly.
  count(cluster.backends[request.node].external, client.port, sizeBytes);
  if (request.node !== request.origin) acceptor.accepting.forwardAcks(sizeBytes);
  request.release();
  client.answer(request);
}

function answerOverLinks(request: Request): void {
  const { cluster, client, acceptor, sizeBytes } = request;
  const { timeline } = cluster;
  const backend = cluster.backends[request.node];
  const wasHandedOff = backend !== acceptor;
  const route = backend.external.to(client.port);
  const ackRoute = join(
    client.port.to(acceptor.external),
    wasHandedOff ? acceptor.internal.to(backend.internal) : [],
  );
  let arrivedBytes = 0;
  const onAck = (bytes: number): void => {
    if (!wasHandedOff) return;
    acceptor.accepting.forwardAcks(bytes);
    // These are all that such a link carries, so they count toward how busy it is.
    if (acceptor.internal.to(backend.internal).length > 0)
      count(acceptor.internal, backend.internal, HEADER_BYTES);
  };
  const onArrival = (bytes: number): void => {
    count(backend.external, client.port, bytes);
    if ((arrivedBytes += bytes) < sizeBytes) return;
    // The client's FIN goes to the serving node, which then tells the one that accepted.
    send(timeline, join(ackRoute, wasHandedOff ? backend.talking.to(acceptor.talking) : []), 0, {
      run: () => request.release(),
    });
    client.answer(request);
  };
  new Flow({ timeline, route, ackRoute, windowBytes: FIRST_WINDOW_BYTES, onArrival, onAck }).write(sizeBytes);
}

/** The reply goes to the node that accepted, whose CPU receives it and sends it on, piece by piece. */
export function relay(request: Request): void {
  const { cluster, client, acceptor, sizeBytes } = request;
  const { timeline } = cluster;
  const backend = cluster.backends[request.node];
  // How much of the reply has got to each stage.
  let [received, taken, relayed, delivered] = [0, 0, 0, 0];
  let isAdvancing = false;
  let isReleased = false;

  const isOnSan = (port: Port): boolean => port === backend.talking && port !== backend.internal;
  // A SAN has no ACKs.
  const flowBetween = (from: Port, to: Port, windowBytes: number, onArrival: (bytes: number) => void): Flow =>
    new Flow({
      ...{
        timeline,
        route: from.to(to),
        ackRoute: isOnSan(from) ? [] : to.to(from),
        windowBytes,
        onAck: advance,
      },
      onArrival(bytes) {
        count(from, to, bytes);
        onArrival(bytes);
      },
    });
  const toClient = flowBetween(acceptor.external, client.port, FIRST_WINDOW_BYTES, (bytes) => {
    if ((delivered += bytes) < sizeBytes) return;
    release();
    client.answer(request);
  });
  const backlog = (): number => taken - relayed + Math.max(0, toClient.unsentBytes - SOCKET_BYTES);

  function release(): void {
    if (!isReleased) request.release();
    isReleased = true;
  }

  function take(bytes: number): void {
    taken += bytes;
    acceptor.accepting.relay(bytes, taken === bytes, {
      run() {
        relayed += bytes;
        toClient.write(bytes);
        advance();
      },
    });
  }

  function advance(): void {
    // A CPU that costs nothing calls back at once, and the loop that is running goes on.
    if (isAdvancing) return;
    isAdvancing = true;
    while (taken < received && backlog() <= RELAY_WINDOW_BYTES) take(Math.min(PIECE_BYTES, received - taken));
    isAdvancing = false;
    if (relayed === sizeBytes && backlog() === 0) release();
  }

  // The internal connection is persistent, so its window is already open.
  flowBetween(backend.talking, acceptor.talking, LARGEST_WINDOW_BYTES, (bytes) => {
    received += bytes;
    if (sizeBytes === 0) take(0);
    else advance();
  }).write(sizeBytes);
}

function count(from: Port, to: Port, bytes: number): void {
  from.sentBytes += bytes;
  to.receivedBytes += bytes;
}

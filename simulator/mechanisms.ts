import { KB } from '../common/numbers.ts';
import { RELAY_WINDOW_BYTES } from '../hardware/frontend-machine.ts';
import type { Topology } from '../topologies/topology.ts';
import { FIRST_WINDOW_BYTES, Flow, LARGEST_WINDOW_BYTES, PIECE_BYTES } from './flow.ts';
import { join, type Port, send } from './network.ts';
import type { Request } from './request.ts';

/** About what a new Linux socket takes from its writer beyond what it can send. */
const SOCKET_BYTES = 64 * KB;

/** Gets a served request's reply to its client, and releases the request. */
export type Mechanism = (request: Request) => void;

export const mechanisms: Record<Topology['mechanism'], Mechanism> = { handoff, relay };

/** The back-end answers directly, and the client's packets reach it through the front-end. */
function handoff(request: Request): void {
  const { cluster, client, sizeBytes } = request;
  if (cluster.hasLinks) return handoffOverLinks(request);
  // What that would come to, more slowly.
  count(cluster.backends[request.node].external, client.port, sizeBytes);
  cluster.frontend.machine.forwardAcks(sizeBytes);
  request.release();
  client.answer(request);
}

function handoffOverLinks(request: Request): void {
  const { cluster, client, sizeBytes } = request;
  const { timeline, frontend } = cluster;
  const backend = cluster.backends[request.node];
  const route = backend.external.to(client.port);
  const ackRoute = join(client.port.to(frontend.external), frontend.internal.to(backend.internal));
  let arrivedBytes = 0;
  const onAck = (bytes: number): void => frontend.machine.forwardAcks(bytes);
  const onArrival = (bytes: number): void => {
    count(backend.external, client.port, bytes);
    if ((arrivedBytes += bytes) < sizeBytes) return;
    // The client's FIN goes to the back-end, which then tells the front-end.
    send(timeline, join(ackRoute, backend.internal.to(frontend.internal)), 0, {
      run: () => request.release(),
    });
    client.answer(request);
  };
  new Flow({ timeline, route, ackRoute, windowBytes: FIRST_WINDOW_BYTES, onArrival, onAck }).write(sizeBytes);
}

/** The reply goes to the front-end, whose CPU receives it and sends it on, piece by piece. */
function relay(request: Request): void {
  const { cluster, client, sizeBytes } = request;
  const { timeline, frontend } = cluster;
  const backend = cluster.backends[request.node];
  // How much of the reply has got to each stage.
  let [received, taken, relayed, delivered] = [0, 0, 0, 0];
  let isAdvancing = false;
  let isReleased = false;

  const flowBetween = (from: Port, to: Port, windowBytes: number, onArrival: (bytes: number) => void): Flow =>
    new Flow({
      ...{ timeline, route: from.to(to), ackRoute: to.to(from), windowBytes, onAck: advance },
      onArrival(bytes) {
        count(from, to, bytes);
        onArrival(bytes);
      },
    });
  const toClient = flowBetween(frontend.external, client.port, FIRST_WINDOW_BYTES, (bytes) => {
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
    frontend.machine.relay(bytes, {
      run() {
        relayed += bytes;
        toClient.write(bytes);
        advance();
      },
    });
  }

  function advance(): void {
    // A front-end that costs nothing calls back at once, and the loop that is running goes on.
    if (isAdvancing) return;
    isAdvancing = true;
    while (taken < received && backlog() <= RELAY_WINDOW_BYTES) take(Math.min(PIECE_BYTES, received - taken));
    isAdvancing = false;
    if (relayed === sizeBytes && backlog() === 0) release();
  }

  // The internal connection is persistent, so its window is already open.
  flowBetween(backend.internal, frontend.internal, LARGEST_WINDOW_BYTES, (bytes) => {
    received += bytes;
    if (sizeBytes === 0) take(0);
    else advance();
  }).write(sizeBytes);
}

function count(from: Port, to: Port, bytes: number): void {
  from.sentBytes += bytes;
  to.receivedBytes += bytes;
}

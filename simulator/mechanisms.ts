import { RELAY_WINDOW_BYTES } from '../cluster/hardware/node-cpu.ts';
import type { SimulatedConnection } from './connection.ts';
import { Downlink, SOCKET_BYTES } from './network/downlink.ts';
import { Flow, LARGEST_WINDOW_BYTES, PIECE_BYTES } from './network/flow.ts';
import { count } from './network/nic.ts';

// The ways in which a served request's reply gets to its client.

/** The node that served holds the connection, and answers the client itself. */
export function answerDirectly(connection: SimulatedConnection): void {
  const { cluster, client, acceptor, holder, sizeBytes } = connection;
  if (cluster.hasLinks) {
    const downlink = (connection.downlink ??= new Downlink(connection));
    downlink.begin();
    downlink.write(sizeBytes);
    return downlink.whenUnsent(SOCKET_BYTES, () => connection.onWritten());
  }
  // What that would come to, more slowly.
  count(holder.external, client.port, sizeBytes);
  if (holder !== acceptor) acceptor.accepting.forwardAcks(sizeBytes);
  connection.onWritten();
  client.answer(connection, sizeBytes, holder.host.index);
}

/** The reply goes to the node that holds the connection, whose CPU receives it and sends it on, piece by piece. */
export function relay(connection: SimulatedConnection): void {
  const { cluster, holder, sizeBytes } = connection;
  const server = connection.server!;
  const isLater = connection.current > connection.first;
  const downlink = (connection.downlink ??= new Downlink(connection));
  // How much of the reply has got to each stage.
  let [received, taken, relayed] = [0, 0, 0];
  let isAdvancing = false;
  let isWritten = false;
  const backlog = (): number => taken - relayed + Math.max(0, downlink.unsentBytes - SOCKET_BYTES);

  function finish(): void {
    if (isWritten) return;
    isWritten = true;
    downlink.onProgress = undefined;
    connection.onWritten();
  }

  function take(bytes: number): void {
    const isFirst = taken === 0;
    taken += bytes;
    holder.accepting.relay(bytes, isFirst, isLater, {
      run() {
        if (isFirst) downlink.begin(finish);
        relayed += bytes;
        downlink.onProgress = advance;
        downlink.write(bytes);
        advance();
      },
    });
  }

  function advance(): void {
    // A CPU that costs nothing calls back at once, and the loop that is running goes on.
    if (isAdvancing || isWritten) return;
    isAdvancing = true;
    while (taken < received && backlog() <= RELAY_WINDOW_BYTES) take(Math.min(PIECE_BYTES, received - taken));
    isAdvancing = false;
    if (relayed === sizeBytes && backlog() === 0) finish();
  }

  const [from, to] = [server.talking, holder.talking];
  const flow = new Flow({
    timeline: cluster.timeline,
    route: from.to(to),
    // A SAN has no ACKs.
    ackRoute: from === server.internal ? to.to(from) : [],
    // The internal connection is persistent, so its window is already open.
    windowBytes: LARGEST_WINDOW_BYTES,
    onArrival(bytes) {
      count(from, to, bytes);
      received += bytes;
      if (sizeBytes === 0) take(0);
      else advance();
    },
  });
  if (from === server.internal) flow.writeHead(cluster.replyHeadBytes(server));
  flow.write(sizeBytes);
}

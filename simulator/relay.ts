import { RELAY_PIECE_BYTES, RELAY_WINDOW_BYTES } from '../cluster/hardware/node-cpu.ts';
import { type Downlink, SOCKET_BYTES } from './downlink.ts';
import type { SimulatedHost, World } from './host.ts';
import { AckCounter } from './network/acks.ts';
import { Flow, LARGEST_WINDOW_BYTES } from './network/flow.ts';
import { countBody, NO_ROUTE } from './network/nic.ts';

export interface RelayedReply {
  server: SimulatedHost;
  holder: SimulatedHost;
  sizeBytes: number;
  isLater: boolean;
}

/** The reply goes to the node that holds the connection, whose CPU receives it and sends it on, piece by piece. */
export function relay(
  { timeline, segmentsAtOnce }: World,
  { server, holder, sizeBytes, isLater }: RelayedReply,
  downlink: Downlink,
  onWritten: () => void,
): void {
  // How much of the reply has got to each stage.
  let received = 0;
  let taken = 0;
  let relayed = 0;
  let isAdvancing = false;
  let isWritten = false;
  const relayPiece = holder.cpu.relayReply(isLater);
  const backlog = (): number => taken - relayed + Math.max(0, downlink.unsentBytes - SOCKET_BYTES);

  function finish(): void {
    if (isWritten) return;
    isWritten = true;
    downlink.onProgress = undefined;
    onWritten();
  }

  function take(bytes: number): void {
    const isFirst = taken === 0;
    taken += bytes;
    relayPiece(bytes, {
      run() {
        if (isFirst) downlink.begin(server, sizeBytes, finish);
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
    while (taken < received && backlog() <= RELAY_WINDOW_BYTES)
      take(Math.min(RELAY_PIECE_BYTES, received - taken));
    isAdvancing = false;
    if (relayed === sizeBytes && backlog() === 0) finish();
  }

  const from = server.port.nic;
  const to = holder.port.nic;
  const flow = new Flow({
    timeline,
    route: from.to(to),
    // A SAN has no ACKs.
    ackRoute: from === server.internal ? to.to(from) : NO_ROUTE,
    acks: new AckCounter(segmentsAtOnce),
    // The internal connection is persistent, so its window is already open.
    windowBytes: LARGEST_WINDOW_BYTES,
    onArrival(bytes) {
      countBody(from, to, bytes);
      received += bytes;
      if (sizeBytes === 0) take(0);
      else advance();
    },
  });
  flow.writeHead(server.headBytes.toRelay);
  flow.write(sizeBytes);
}

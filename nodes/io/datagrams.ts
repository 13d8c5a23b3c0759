import { createSocket, type RemoteInfo } from 'node:dgram';
import { MB } from '../../common/numbers.ts';
import type { Loop } from './loop.ts';

export type Peer = Pick<RemoteInfo, 'address' | 'port'>;

/** Opens a UDP socket, and gives the way to send from it. A datagram that cannot be sent is lost, as any may be. */
export function openDatagrams(
  loop: Loop,
  local: Partial<Peer>,
  onDatagram: (bytes: Buffer, from: Peer) => void,
): (bytes: Uint8Array, to: Peer) => void {
  // The kernel lowers the buffer to its limit.
  const socket = createSocket({ type: 'udp4', recvBufferSize: 4 * MB });
  socket.on('message', (bytes, from) => loop.enter(() => onDatagram(bytes, from)));
  socket.bind(local);
  // A sender need not give a port, and then cannot be answered.
  return (bytes, { address, port }) => port > 0 && socket.send(bytes, port, address, () => {});
}

import { RELAY_PIECE_BYTES } from '../../cluster/hardware/node-cpu.ts';
import { NO_BYTES } from '../io/pipe.ts';

/** `head` is empty in all but a reply's first. */
export type OnPiece = (head: Buffer, body: Buffer) => void;

/**
 * Cuts a reply of known length into pieces of one size. How much one read gives is up to this machine, and each piece
 * takes a turn at the modelled CPU, so otherwise the machine would decide the order of the modelled work.
 */
export function inEvenPieces(bodyBytes: number, onPiece: OnPiece): OnPiece {
  let head: Buffer = NO_BYTES;
  let parts: Buffer[] = [];
  let heldBytes = 0;
  let leftBytes = bodyBytes;
  return (newHead, body) => {
    if (newHead.length > 0) head = newHead;
    do {
      const pieceBytes = Math.min(RELAY_PIECE_BYTES, leftBytes);
      // A copy, because the next read goes to the same memory.
      const part = Buffer.from(body.subarray(0, pieceBytes - heldBytes));
      body = body.subarray(part.length);
      parts.push(part);
      if ((heldBytes += part.length) < pieceBytes) return;
      onPiece(head, parts.length === 1 ? part : Buffer.concat(parts));
      [head, parts, heldBytes] = [NO_BYTES, [], 0];
      leftBytes -= pieceBytes;
    } while (body.length > 0);
  };
}

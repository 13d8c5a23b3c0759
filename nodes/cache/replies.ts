import { STATUS_CODES } from 'node:http';
import type { Source } from '../../cluster/caches/surroundings.ts';
import type { Request } from '../accept/request-reader.ts';
import { STALL_SECONDS } from '../backend/servers/server.ts';
import type { Context } from '../host/program.ts';
import { keepsAlive } from '../http/head.ts';
import { Deadlines } from '../io/deadlines.ts';
import type { Pipe } from '../io/pipe.ts';
import { CACHE_HEADER, CACHE_VERDICTS, SERVED_BY_HEADER } from '../protocol/layout.ts';
import type { RealDocument } from './documents.ts';

const PIECE_BYTES = 256 * 1024;

/** Gives the way to send a client a document, and then to give its connection back to the reader. */
export function replierFor({
  loop,
  name,
}: Context): (request: Request, document: RealDocument, source: Source) => void {
  const stalls = new Deadlines<Pipe>(loop, 1000 * STALL_SECONDS, (stream) => stream.close());
  return ({ stream, head, received, requestReader }, { status, fieldLines, body }, source) => {
    const lines = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
      ...fieldLines,
      `Content-Length: ${body.length}`,
      `${SERVED_BY_HEADER}: ${name}`,
      `${CACHE_HEADER}: ${CACHE_VERDICTS[source]}`,
      `Connection: ${keepsAlive(head) ? 'keep-alive' : 'close'}`,
      '',
      '',
    ];
    let left = head.method === 'HEAD' ? body.subarray(0, 0) : body;
    // A piece at a time, so that a slow reader costs no copy of the document.
    const nextPiece = (): Uint8Array => {
      const piece = left.subarray(0, PIECE_BYTES);
      left = left.subarray(piece.length);
      return piece;
    };
    const goOn = (): void => {
      while (left.length > 0 && stream.backlogBytes === 0 && !stream.closed) stream.write(nextPiece());
      if (stream.backlogBytes > 0 && !stream.closed) return stalls.start(stream);
      stalls.cancel(stream);
      if (!keepsAlive(head) || stream.closed) return requestReader.hangUp(stream);
      // Not from this call, or a long row of pipelined hits would overflow the stack.
      loop.soon({ run: () => requestReader.awaitRequest(stream, received.subarray(head.lengthBytes)) });
    };
    stream.handler = { onData() {}, onEnd() {}, onError: () => stalls.cancel(stream), onDrain: goOn };
    stream.write(Buffer.concat([Buffer.from(lines.join('\r\n'), 'latin1'), nextPiece()]));
    goOn();
  };
}

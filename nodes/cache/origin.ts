import { formatBytes } from '../../common/numbers.ts';
import { keptConnections } from '../../cluster/job/server-threads.ts';
import { type Host, HTTP_PORT } from '../../topologies/hosts.ts';
import type { Context } from '../host/program.ts';
import { type Body, replyBody, UNTIL_CLOSE } from '../http/body.ts';
import { HttpError, keepsAlive, parseReplyHead, type ReplyHead } from '../http/head.ts';
import { NO_BYTES, NO_HANDLER, type Pipe } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { endpoint } from '../native/sockets.ts';
import { SystemError } from '../native/sys.ts';
import { LARGEST_DOCUMENT_BYTES } from '../protocol/layout.ts';
import { Pool } from '../relay/pool.ts';
import { documentOf, type RealDocument } from './documents.ts';

/** These are of one hop, or are written anew for each reply. */
const NOT_KEPT = /^(connection|keep-alive|content-length|accept-ranges|x-served-by):/i;

/** Fetches whole documents from the origin, which is the only host that a cache ever connects to for one. */
export class OriginClient {
  private readonly pool: Pool;

  constructor(
    { loop, topology }: Context,
    private readonly origin: Host,
  ) {
    const address = endpoint(origin.external.address, HTTP_PORT);
    this.pool = new Pool(() => Stream.connect(loop, address, NO_HANDLER), keptConnections(topology));
  }

  /** If that fails, the document is a 502 that says why. */
  fetch(path: string, then: (document: RealDocument) => void): void {
    const pieces: Buffer[] = [];
    let [start, sizeBytes]: [Buffer, number] = [NO_BYTES, 0];
    let reply: { head: ReplyHead; body: Body } | undefined;
    let pipe: Pipe | undefined;

    const finish = ({ head, body }: NonNullable<typeof reply>): void => {
      this.pool.giveBack(pipe!, body !== UNTIL_CLOSE && keepsAlive(head));
      const fieldLines = head.fieldLines.filter((line) => !NOT_KEPT.test(line));
      then(documentOf({ path, status: head.status, fieldLines, body: Buffer.concat(pieces) }));
    };
    const fail = (why: string): void => {
      if (pipe) this.pool.giveBack(pipe, false);
      then(
        documentOf({
          path,
          status: 502,
          fieldLines: ['Content-Type: text/plain'],
          body: Buffer.from(`${why}\n`),
        }),
      );
    };
    /** True once the document is whole. */
    const take = (bytes: Buffer): boolean => {
      if (reply === undefined) {
        const head = parseReplyHead((start = Buffer.concat([start, bytes])));
        if (head === undefined) return false;
        reply = { head, body: replyBody(head, 'GET') };
        bytes = start.subarray(head.lengthBytes);
      }
      pieces.push(Buffer.from(bytes.subarray(0, reply.body.take(bytes))));
      if ((sizeBytes += bytes.length) <= LARGEST_DOCUMENT_BYTES) return reply.body.complete;
      throw new HttpError(
        502,
        `A cache carries documents of ${formatBytes(LARGEST_DOCUMENT_BYTES)} at most.`,
      );
    };

    try {
      pipe = this.pool.take({
        onData(bytes) {
          try {
            if (!take(bytes)) return;
          } catch (error) {
            if (error instanceof HttpError) return fail(error.message);
            throw error;
          }
          finish(reply!);
        },
        onEnd: () =>
          reply?.body === UNTIL_CLOSE ? finish(reply) : fail('The origin closed the connection early.'),
        onError: (code) => fail(`The connection to the origin failed with ${code}.`),
      });
    } catch (error) {
      if (error instanceof SystemError) return fail(error.message);
      throw error;
    }
    // A reply to HTTP/1.0 never comes in chunks.
    pipe.write(
      Buffer.from(
        `GET ${path} HTTP/1.0\r\nHost: ${this.origin.name}\r\nConnection: keep-alive\r\n\r\n`,
        'latin1',
      ),
    );
  }
}

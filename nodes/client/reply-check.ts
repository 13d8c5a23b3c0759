import { type Body, replyBody, UNTIL_CLOSE } from '../http/body.ts';
import { fieldOf, HttpError, parseReplyHead, type ReplyHead } from '../http/head.ts';
import { NO_BYTES } from '../io/pipe.ts';
import { isContent } from '../protocol/documents.ts';
import { SERVED_BY_HEADER } from '../protocol/layout.ts';

export type Outcome =
  | { kind: 'answered'; servedBy: string; bodyBytes: number; restBytes: number }
  | { kind: 'error'; cause: string }
  | { kind: 'corrupt' };

const SERVED_BY = SERVED_BY_HEADER.toLowerCase();
const CORRUPT: Outcome = { kind: 'corrupt' };
export const CUT_SHORT: Outcome = { kind: 'error', cause: 'the reply was cut short' };

/** Checks a reply's status, its length and each of its bytes, as they arrive. */
export class ReplyCheck {
  /** Present once all of it has come. */
  head: ReplyHead | undefined;
  private headSoFar: Buffer = NO_BYTES;
  private body: Body = UNTIL_CLOSE;
  private bodyBytes = 0;
  private isIntact = true;

  /** With no size, as under `check: status`, any body will do. */
  constructor(
    readonly target: number,
    private readonly sizeBytes: number | undefined,
    private readonly writtenBytes?: number,
  ) {}

  /** Undefined while the reply is right so far, but not complete. If another may follow it, the outcome says how many of the bytes are that one's. */
  read(bytes: Buffer, mayBeFollowed = false): Outcome | undefined {
    try {
      return this.head ? this.readBody(bytes, mayBeFollowed) : this.readHead(bytes, mayBeFollowed);
    } catch (error) {
      if (error instanceof HttpError) return CORRUPT;
      throw error;
    }
  }

  /** The server has closed the connection, which is how a reply with no stated length ends. */
  readEnd(): Outcome {
    return this.head && this.body === UNTIL_CLOSE ? this.whole(0) : CUT_SHORT;
  }

  private readHead(bytes: Buffer, mayBeFollowed: boolean): Outcome | undefined {
    if (this.headSoFar.length > 0) bytes = Buffer.concat([this.headSoFar, bytes]);
    const head = parseReplyHead(bytes);
    this.headSoFar = head ? NO_BYTES : Buffer.from(bytes);
    if (head === undefined) return undefined;
    const rest = bytes.subarray(head.lengthBytes);
    // Such as 103 Early Hints. The reply is still to come.
    if (head.status < 200) return this.readHead(rest, mayBeFollowed);
    this.head = head;
    if (head.status > (this.sizeBytes === undefined ? 299 : 200))
      return { kind: 'error', cause: `status ${head.status}` };
    this.body = replyBody(head, 'GET');
    const length = fieldOf(head, 'content-length');
    if (length !== undefined && Number(length) !== (this.sizeBytes ?? Number(length))) return CORRUPT;
    return this.readBody(rest, mayBeFollowed);
  }

  private readBody(bytes: Buffer, mayBeFollowed: boolean): Outcome | undefined {
    const restBytes = bytes.length - this.body.take(bytes, this.onContent);
    if (!this.isIntact || (restBytes > 0 && !mayBeFollowed)) return CORRUPT;
    return this.body.complete ? this.whole(restBytes) : undefined;
  }

  private readonly onContent = (content: Buffer): void => {
    const offset = this.bodyBytes;
    this.bodyBytes += content.length;
    if (this.sizeBytes !== undefined)
      this.isIntact &&=
        this.bodyBytes <= this.sizeBytes && isContent(content, this.target, offset, this.writtenBytes);
  };

  private whole(restBytes: number): Outcome {
    const { bodyBytes, sizeBytes = bodyBytes } = this;
    if (bodyBytes < sizeBytes) return this.body === UNTIL_CLOSE ? CUT_SHORT : CORRUPT;
    return { kind: 'answered', servedBy: fieldOf(this.head!, SERVED_BY) ?? '', bodyBytes, restBytes };
  }
}

import { fieldOf, HttpError, parseReplyHead, type ReplyHead } from '../http/head.ts';
import { isContent } from '../protocol/documents.ts';
import { SERVED_BY_HEADER } from '../protocol/layout.ts';

export type Outcome =
  | { kind: 'answered'; servedBy: string; bodyBytes: number; restBytes: number }
  | { kind: 'error'; cause: string }
  | { kind: 'corrupt' };

const SERVED_BY = SERVED_BY_HEADER.toLowerCase();

/** Checks a reply's status, its length and each of its bytes, as they arrive. */
export class ReplyCheck {
  /** Present once all of it has come. */
  head: ReplyHead | undefined;
  private headSoFar: Buffer | undefined;
  private bodyBytes = 0;

  constructor(
    readonly target: number,
    private readonly sizeBytes: number,
    private readonly writtenBytes?: number,
  ) {}

  /** Undefined while the reply is right so far, but not complete. If another may follow it, the outcome says how many of the bytes are that one's. */
  read(bytes: Buffer, mayBeFollowed = false): Outcome | undefined {
    if (this.head === undefined) {
      if (this.headSoFar) bytes = Buffer.concat([this.headSoFar, bytes]);
      try {
        this.head = parseReplyHead(bytes);
      } catch (error) {
        if (error instanceof HttpError) return { kind: 'corrupt' };
        throw error;
      }
      if (this.head === undefined) return void (this.headSoFar = Buffer.from(bytes));
      if (this.head.status !== 200) return { kind: 'error', cause: `status ${this.head.status}` };
      if (fieldOf(this.head, 'content-length') !== String(this.sizeBytes)) return { kind: 'corrupt' };
      bytes = bytes.subarray(this.head.lengthBytes);
    }
    const offset = this.bodyBytes;
    const restBytes = mayBeFollowed ? Math.max(0, offset + bytes.length - this.sizeBytes) : 0;
    if (restBytes > 0) bytes = bytes.subarray(0, -restBytes);
    this.bodyBytes += bytes.length;
    if (this.bodyBytes > this.sizeBytes || !isContent(bytes, this.target, offset, this.writtenBytes))
      return { kind: 'corrupt' };
    if (this.bodyBytes < this.sizeBytes) return undefined;
    return {
      kind: 'answered',
      servedBy: fieldOf(this.head, SERVED_BY) ?? '',
      bodyBytes: this.bodyBytes,
      restBytes,
    };
  }
}

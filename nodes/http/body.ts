import { fieldOf, type Head, HttpError, type ReplyHead, type RequestHead } from './head.ts';

const LONGEST_CHUNK_LINE = 4096;
const LINE_FEED = 0x0a;

type OnContent = (content: Buffer) => void;

/** Finds where a message's body ends, without keeping or changing it (RFC 9112, section 6). */
export interface Body {
  readonly complete: boolean;
  /** How many of these next bytes belong to the body. `onContent` is shown them without the framing of any chunks. */
  take(bytes: Buffer, onContent?: OnContent): number;
  /** Passes over bytes unseen. False if its place in the stream is then unknown. */
  skip(count: number): boolean;
}

/** A body that only the end of the connection ends. */
export const UNTIL_CLOSE: Body = {
  complete: false,
  take(bytes, onContent) {
    onContent?.(bytes);
    return bytes.length;
  },
  skip: () => true,
};

export function requestBody(head: RequestHead): Body {
  return declaredBody(head) ?? new CountedBody(0);
}

export function hasBody(head: RequestHead): boolean {
  return (fieldOf(head, 'transfer-encoding') ?? fieldOf(head, 'content-length')) !== undefined;
}

export function replyBody(head: ReplyHead, method: string): Body {
  if (method === 'HEAD' || head.status === 204 || head.status === 304) return new CountedBody(0);
  return declaredBody(head) ?? UNTIL_CLOSE;
}

function declaredBody(head: Head): Body | undefined {
  const encoding = fieldOf(head, 'transfer-encoding');
  const length = fieldOf(head, 'content-length');
  if (encoding === undefined && length === undefined) return undefined;
  if (length === undefined && /\bchunked$/i.test(encoding!)) return new ChunkedBody();
  if (encoding === undefined && /^\d{1,15}$/.test(length!)) return new CountedBody(Number(length));
  throw new HttpError(400, 'Content-Length and Transfer-Encoding do not give the body one clear length.');
}

class CountedBody implements Body {
  constructor(private remaining: number) {}

  get complete(): boolean {
    return this.remaining === 0;
  }

  take(bytes: Buffer, onContent?: OnContent): number {
    const taken = Math.min(this.remaining, bytes.length);
    this.remaining -= taken;
    onContent?.(taken < bytes.length ? bytes.subarray(0, taken) : bytes);
    return taken;
  }

  skip(count: number): boolean {
    return (this.remaining -= count) >= 0;
  }
}

class ChunkedBody implements Body {
  complete = false;
  /** The line that comes next, once `dataLeft` bytes have passed. */
  private expected: 'size' | 'end of chunk' | 'trailer' = 'size';
  private dataLeft = 0;
  private line = '';

  take(bytes: Buffer, onContent?: OnContent): number {
    let at = 0;
    while (at < bytes.length && !this.complete) {
      if (this.dataLeft > 0) {
        const skipped = Math.min(this.dataLeft, bytes.length - at);
        this.dataLeft -= skipped;
        onContent?.(bytes.subarray(at, at + skipped));
        at += skipped;
      } else if (bytes[at++] === LINE_FEED) {
        this.onLine(this.line.trimEnd());
        this.line = '';
      } else if ((this.line += String.fromCharCode(bytes[at - 1])).length > LONGEST_CHUNK_LINE) {
        throw new HttpError(400, 'A line in the chunked body is too long.');
      }
    }
    return at;
  }

  skip(count: number): boolean {
    return (this.dataLeft -= count) >= 0;
  }

  private onLine(line: string): void {
    const size = /^[0-9a-f]{1,12}(?=$|[;\s])/i.exec(line);
    if (this.expected === 'trailer') {
      this.complete = line === '';
    } else if (this.expected === 'end of chunk' && line === '') {
      this.expected = 'size';
    } else if (this.expected === 'size' && size !== null) {
      this.dataLeft = parseInt(size[0], 16);
      this.expected = this.dataLeft === 0 ? 'trailer' : 'end of chunk';
    } else {
      throw new HttpError(400, 'The chunked body is malformed.');
    }
  }
}

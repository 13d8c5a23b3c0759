import { STATUS_CODES } from 'node:http';
import type { Counters } from '../../cluster/counters/counters.ts';
import type { ClusterRequest } from '../../cluster/request.ts';
import { formatDuration } from '../../common/numbers.ts';
import { HttpError, parseRequestHead, type RequestHead } from '../http/head.ts';
import { Deadlines } from '../io/deadlines.ts';
import type { Loop } from '../io/loop.ts';
import { NO_BYTES, NO_HANDLER, type Pipe, type PipeHandler } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';

/** A request whose head has arrived. Its stream is paused. */
export interface Request {
  stream: Pipe;
  head: RequestHead;
  /** All that has been read of it: the head, and perhaps more. */
  received: Buffer;
  /** Whether the connection has had a request before. */
  isLater: boolean;
  /** Takes the connection back when the request is over. */
  requestReader: RequestReader;
}

/** What a carrier needs of a request's life in the cluster. */
export type Carried = Pick<ClusterRequest, 'ticket' | 'handOn' | 'release'>;

/** A mechanism at work: it gets a request to a node, and the reply to the client. */
export interface Carrier {
  /** Calls `release` when the request no longer counts toward the node's load. */
  carry(request: Request, node: number, life: Carried): void;
  /** Whether packets of the requests that it carries are waiting for this node. */
  isBehind?(): boolean;
  counters?(): Counters;
}

/** Reads a connection until it has a request's head. */
export class RequestReader {
  private readonly readingHead: Deadlines<HeadReader>;
  private readonly closing: Deadlines<Pipe>;

  constructor(
    loop: Loop,
    private readonly headTimeoutMs: number,
    private readonly onRequest: (request: Request) => void,
  ) {
    this.readingHead = new Deadlines(loop, headTimeoutMs, (reader) => this.onTimeout(reader));
    this.closing = new Deadlines(loop, headTimeoutMs, (stream) => stream.close());
  }

  /** Reads the next request. For a later one, `early` is what has already been read of it. */
  awaitRequest(stream: Pipe, early?: Buffer): void {
    const reader: HeadReader = {
      stream,
      received: NO_BYTES,
      isLater: early !== undefined,
      onData: (bytes) => this.onData(reader, bytes),
      onEnd: () => {
        this.readingHead.cancel(reader);
        if (reader.received.length === 0) this.hangUp(stream);
        else this.answer(stream, 400, 'The connection ended in the middle of the head.');
      },
      onError: () => this.readingHead.cancel(reader),
    };
    stream.handler = reader;
    stream.setPaused(false);
    this.readingHead.start(reader);
    if (early && early.length > 0) reader.onData(early);
  }

  /** Answers by itself, and closes the connection. */
  answer(stream: Pipe, status: number, text: string, fieldLines: string[] = [], method = 'GET'): void {
    const head = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
      'Content-Type: text/plain',
      'Connection: close',
    ];
    const lines = [
      ...head,
      ...fieldLines,
      `Content-Length: ${text.length + 1}`,
      '',
      method === 'HEAD' ? '' : `${text}\n`,
    ];
    stream.write(Buffer.from(lines.join('\r\n'), 'latin1'));
    this.hangUp(stream);
  }

  /** Reads on until the client closes too: closing with bytes unread would reset it, and lose the reply. */
  hangUp(stream: Pipe): void {
    if (stream.closed) return;
    const closeIfDone = (): void => {
      if (!stream.closed && (!stream.readEnded || stream.backlogBytes > 0)) return;
      this.closing.cancel(stream);
      stream.close();
    };
    stream.handler = { onData: () => {}, onEnd: closeIfDone, onError: closeIfDone, onDrain: closeIfDone };
    if (stream instanceof Stream) stream.setPeeking(false);
    stream.setPaused(false);
    stream.end();
    this.closing.start(stream);
    closeIfDone();
  }

  private onData(reader: HeadReader, bytes: Buffer): void {
    const { stream } = reader;
    const received = (reader.received = Buffer.concat([reader.received, bytes]));
    let head: RequestHead | undefined;
    try {
      head = parseRequestHead(received);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      this.readingHead.cancel(reader);
      return this.answer(stream, error.status, error.message);
    }
    if (head === undefined) return;
    this.readingHead.cancel(reader);
    stream.setPaused(true);
    // A pipe on the SAN can fail while it is paused. Whoever takes the request finds it closed.
    stream.handler = NO_HANDLER;
    this.onRequest({ stream, head, received, isLater: reader.isLater, requestReader: this });
  }

  private onTimeout({ stream, received }: HeadReader): void {
    if (received.length === 0) this.hangUp(stream);
    else this.answer(stream, 408, `The head did not arrive within ${formatDuration(this.headTimeoutMs)}.`);
  }
}

interface HeadReader extends PipeHandler {
  stream: Pipe;
  received: Buffer;
  isLater: boolean;
}

import { type Body, replyBody, requestBody, UNTIL_CLOSE } from '../../http/body.ts';
import {
  HttpError,
  parseReplyHead,
  parseRequestHead,
  type ReplyHead,
  type RequestHead,
} from '../../http/head.ts';
import type { Sink } from './reassembly.ts';

const LOOKED_AT_BYTES = 32;
const CR = 0x0d;
const LF = 0x0a;
const SWITCHING_PROTOCOLS = 101;
const METHODS = 'GET|HEAD|POST|PUT|DELETE|OPTIONS|PATCH|TRACE|CONNECT|PURGE|PROPFIND';
const REQUEST_START = new RegExp(`^(${METHODS}) [/*\\w[]`);
const REPLY_START = /^HTTP\/1\.[01] (\d{3})/;

/** The method, if these bytes look like the start of a request. */
export function methodAt(bytes: Buffer): string | undefined {
  return REQUEST_START.exec(bytes.toString('latin1', 0, LOOKED_AT_BYTES))?.[1];
}

/** The status, if they look like the start of a response. */
export function statusAt(bytes: Buffer): string | undefined {
  return REPLY_START.exec(bytes.toString('latin1', 0, LOOKED_AT_BYTES))?.[1];
}

export type Side = 'client' | 'server';

export interface MessageListener {
  /** Bytes have been sent, and have been read if the capture has them. */
  onSent(side: Side): void;
  /** The first bytes of a response have come, or of something that may be one. */
  onResponseStart(): void;
  onRequest(method: string): void;
  /** Returns the method of the request that it answers. */
  onResponse(status: string): string;
  onEnd(side: Side): void;
}

/** Finds the HTTP/1 messages in one direction of a connection. After a loss it picks up at the next that starts a segment. */
export class MessageReader implements Sink {
  /** What has come of a head that is not yet whole. */
  private partial: Buffer | undefined = undefined;
  private body: Body | undefined = undefined;
  /** Whether a message has had its head, and not its end. */
  isInMessage = false;
  /** True once the connection carries another protocol. */
  isOver = false;

  constructor(
    private readonly side: Side,
    private readonly listener: MessageListener,
    /** Whether it is not known where the next message starts. */
    public isLost: boolean,
  ) {}

  onBytes(bytes: Buffer): void {
    this.read(bytes);
    this.listener.onSent(this.side);
  }

  private read(bytes: Buffer): void {
    if (this.isOver || (this.isLost && this.wordAt(bytes) === undefined)) return;
    if (this.isLost) this.end();
    this.isLost = false;
    try {
      for (let at = 0; at < bytes.length && !this.isOver;) {
        const rest = at === 0 ? bytes : bytes.subarray(at);
        at += this.body ? this.body.take(rest) : this.takeHead(rest);
        if (this.body?.complete) this.end();
      }
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      this.getLost();
    }
  }

  onMissing(count: number): void {
    if (!this.body?.skip(count)) this.getLost();
    else if (this.body.complete) this.end();
    this.listener.onSent(this.side);
  }

  /** Whether the end of the connection would end a message in good order. */
  get endsWithConnection(): boolean {
    return this.isInMessage && (this.isLost || this.body === UNTIL_CLOSE);
  }

  end(): void {
    if (this.isInMessage) this.listener.onEnd(this.side);
    this.isInMessage = false;
    this.body = undefined;
  }

  /** Returns how many of the bytes it has used. */
  private takeHead(bytes: Buffer): number {
    const earlierBytes = this.partial?.length ?? 0;
    if (earlierBytes === 0 && (bytes[0] === CR || bytes[0] === LF)) return 1;
    if (earlierBytes === 0 && this.side === 'server') this.listener.onResponseStart();
    const all = (this.partial = this.partial ? Buffer.concat([this.partial, bytes]) : bytes);
    const head = this.side === 'client' ? parseRequestHead(all) : parseReplyHead(all);
    if (head === undefined) {
      if (!'HTTP/'.startsWith(all.toString('latin1', 0, 5)) && this.side === 'server')
        throw new HttpError(502, 'The reply is not HTTP.');
      this.partial = Buffer.from(all);
      return bytes.length;
    }
    this.partial = undefined;
    if ('method' in head) this.beginRequest(head);
    else this.beginResponse(head);
    return head.lengthBytes - earlierBytes;
  }

  private beginRequest(head: RequestHead): void {
    this.begin(head.method);
    this.body = requestBody(head);
  }

  private beginResponse(head: ReplyHead): void {
    const { status } = head;
    if (status < 200 && status !== SWITCHING_PROTOCOLS) return;
    const method = this.begin(String(status));
    this.isOver = status === SWITCHING_PROTOCOLS || (method === 'CONNECT' && status < 300);
    if (this.isOver) this.end();
    else this.body = replyBody(head, method);
  }

  /** `word` is the message's method or status. Returns the method. */
  private begin(word: string): string {
    this.isInMessage = true;
    if (this.side === 'server') return this.listener.onResponse(word);
    this.listener.onRequest(word);
    return word;
  }

  /** A head that was cut, too long or malformed still counts, if it starts like one. */
  private getLost(): void {
    const word = this.partial && this.wordAt(this.partial);
    if (word !== undefined && !word.startsWith('1')) this.begin(word);
    this.partial = this.body = undefined;
    this.isLost = true;
  }

  private wordAt(bytes: Buffer): string | undefined {
    return this.side === 'client' ? methodAt(bytes) : statusAt(bytes);
  }
}

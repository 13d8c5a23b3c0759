import { type NodeCpu, type PieceRelay, RELAY_WINDOW_BYTES } from '../../cluster/hardware/node-cpu.ts';
import type { Request } from '../accept/request-reader.ts';
import { type Body, hasBody, replyBody, requestBody, UNTIL_CLOSE } from '../http/body.ts';
import {
  fieldOf,
  headForNextHop,
  HttpError,
  keepsAlive,
  parseReplyHead,
  type ReplyHead,
  type RequestHead,
} from '../http/head.ts';
import { NO_BYTES, type Pipe } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { SystemError } from '../native/sys.ts';
import { inEvenPieces, type OnPiece } from './pieces.ts';
import type { Pool } from './pool.ts';

/** Those that can be sent twice with no harm (RFC 9110, section 9.2.1). */
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export interface ExchangeOptions {
  cpu?: NodeCpu;
  /** Whether a reply arrives at no set pace, so that nothing is lost by waiting for a whole piece of it. */
  gathersPieces?: boolean;
  /** What the server gets in place of the request's own head. */
  head?: RequestHead;
  /** Gives what the client gets in place of the reply's own head. */
  editReply?(head: ReplyHead): ReplyHead;
  /**
   * The server is the user's, and the pool is for this client alone. The server hears whether the client keeps its
   * connection, and may close its own at any time between requests.
   */
  isOwnServer?: boolean;
}

/** One request and its reply, passing through this node. */
export class Exchange {
  private readonly client: Pipe;
  /** Until the whole reply has been read from it. */
  private server: Pipe | undefined;
  private upload: Body = UNTIL_CLOSE;
  /** What the client has sent beyond this request. */
  private nextRequest: Buffer = NO_BYTES;
  private replyHead: Buffer = NO_BYTES;
  private download: Body | undefined;
  private keepClient = false;
  private keepServer = false;
  /** Read from the server, and waiting for the modelled CPU. */
  private waitingBytes = 0;
  private over = false;
  /** While it is true, the server may have closed an idle connection just as the request went out on it. */
  private mayResend = false;
  private onPiece: OnPiece = (head, body) => this.toClient(head, body);
  /** Absent if relaying costs no modelled time. */
  private readonly relayPiece: PieceRelay | undefined;

  constructor(
    private readonly request: Request,
    private readonly pool: Pool,
    /** `ok` is false if the server gave no whole reply. */
    private readonly done: (ok: boolean) => void,
    private readonly options: ExchangeOptions = {},
  ) {
    this.client = request.stream;
    this.relayPiece = options.cpu?.relayReply(request.isLater);
  }

  start(): void {
    const { head, received } = this.request;
    if (this.client.closed) return this.done(false);
    this.client.handler = {
      onData: (bytes) => this.step(() => this.fromClient(bytes)),
      onEnd: () => this.fail(400, 'The connection ended in the middle of the body.'),
      onError: () => this.fail(400, 'The client has gone.'),
      onDrain: () => this.advance(),
    };
    this.step(() => {
      this.upload = requestBody(head);
      this.sendHead();
      this.fromClient(received.subarray(head.lengthBytes));
    });
  }

  private sendHead(): void {
    const { head = this.request.head, isOwnServer = false } = this.options;
    this.mayResend = isOwnServer && this.pool.hasIdle && SAFE_METHODS.includes(head.method) && !hasBody(head);
    this.server = this.pool.take({
      onData: (bytes) => this.step(() => this.fromServer(bytes)),
      onEnd: () => this.step(() => this.onServerEnd()),
      onError: (code) =>
        this.step(() => this.onServerLost(`The connection to the back-end failed with ${code}.`)),
      onDrain: () => this.advance(),
    });
    this.server.write(headForNextHop(head, !isOwnServer || keepsAlive(head)));
  }

  private step(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof HttpError) return this.fail(error.status, error.message);
      if (error instanceof SystemError) return this.fail(503, error.message);
      throw error;
    }
    this.advance();
  }

  private fromClient(bytes: Buffer): void {
    const count = this.upload.take(bytes);
    if (count > 0) this.server?.write(bytes.subarray(0, count));
    if (count < bytes.length) this.nextRequest = Buffer.from(bytes.subarray(count));
  }

  private fromServer(bytes: Buffer): void {
    let prefix: Buffer = NO_BYTES;
    this.mayResend = false;
    while (this.download === undefined) {
      bytes = this.replyHead.length > 0 ? Buffer.concat([this.replyHead, bytes]) : bytes;
      const head = parseReplyHead(bytes);
      this.replyHead = head ? NO_BYTES : Buffer.from(bytes);
      if (head === undefined) return;
      if (head.status < 200) {
        this.client.write(bytes.subarray(0, head.lengthBytes)); // such as 100 Continue; the reply is still to come
      } else {
        this.download = replyBody(head, this.request.head.method);
        // A server that refuses a request may not read the rest of it. One that takes it may answer as it reads.
        const isClean = this.download !== UNTIL_CLOSE && (this.upload.complete || head.status < 300);
        this.keepServer = isClean && keepsAlive(head);
        this.keepClient = isClean && keepsAlive(this.request.head);
        prefix = headForNextHop(this.options.editReply?.(head) ?? head, this.keepClient);
        const length = fieldOf(head, 'content-length');
        if (this.options.gathersPieces && length !== undefined && !this.download.complete)
          this.onPiece = inEvenPieces(Number(length), this.onPiece);
      }
      bytes = bytes.subarray(head.lengthBytes);
    }
    const count = this.download.take(bytes);
    this.onPiece(prefix, bytes.subarray(0, count));
    if (!this.download.complete) return;
    // If the reply ends before the request has, neither side knows where the next one starts.
    this.keepClient &&= this.upload.complete;
    this.releaseServer(this.keepServer && this.upload.complete && count === bytes.length);
  }

  private toClient(head: Buffer, body: Buffer): void {
    const { relayPiece } = this;
    // A copy, if the bytes must outlive this call or be joined.
    const bytes = relayPiece || head.length > 0 ? Buffer.concat([head, body]) : body;
    if (relayPiece === undefined) return this.client.write(bytes);
    this.waitingBytes += bytes.length;
    relayPiece(body.length, {
      run: () => {
        this.waitingBytes -= bytes.length;
        this.client.write(bytes);
        this.advance();
      },
    });
  }

  private onServerEnd(): void {
    if (this.download === UNTIL_CLOSE) this.releaseServer(false);
    else this.onServerLost('The back-end closed the connection early.');
  }

  private onServerLost(why: string): void {
    if (!this.mayResend) throw new HttpError(502, why);
    this.releaseServer(false);
    this.sendHead();
  }

  private releaseServer(reusable: boolean): void {
    if (this.server) this.pool.giveBack(this.server, reusable);
    this.server = undefined;
  }

  /** Lets each side be read only while the other keeps up, and ends the exchange once all is passed on. */
  private advance(): void {
    if (this.over) return;
    const { client, server } = this;
    const unsentBytes = this.waitingBytes + client.backlogBytes;
    client.setPaused(
      this.upload.complete || server === undefined || server.backlogBytes > RELAY_WINDOW_BYTES,
    );
    server?.setPaused(unsentBytes > RELAY_WINDOW_BYTES);
    if (server !== undefined || unsentBytes > 0) return;

    this.over = true;
    this.done(true);
    if (this.keepClient) this.request.requestReader.awaitRequest(client, this.nextRequest);
    else this.request.requestReader.hangUp(client);
  }

  private fail(status: number, why: string): void {
    if (this.over) return;
    this.over = true;
    this.releaseServer(false);
    // Once the reply has begun, cutting it short is the only way to tell the client.
    if (this.download === undefined) this.request.requestReader.answer(this.client, status, why);
    // A reply of no stated length would seem whole if its connection just closed.
    else if (this.download === UNTIL_CLOSE && this.client instanceof Stream) this.client.fail('ECONNRESET');
    else this.client.close();
    // A client that leaves in the middle of a reply is no fault of the server's.
    this.done(status < 500 && this.download !== undefined);
  }
}

import { KB } from '../../common/numbers.ts';
import { Backlog } from '../io/backlog.ts';
import type { Loop } from '../io/loop.ts';
import { NO_HANDLER, type Pipe } from '../io/pipe.ts';
import { Kind, type Ring } from './ring.ts';

/** Each end may send this much that the other's handler has not taken. So one paused pipe does not block the ring. */
const CREDIT_BYTES = 1024 * KB;
const RETURNED_AT_ONCE_BYTES = CREDIT_BYTES / 4;
/** So that pipes take turns, and a large reply is passed on while its rest arrives. */
const LARGEST_FRAME_BYTES = 64 * KB;

/** What a pipe needs of its virtual interface (VI). */
interface PipeCarrier {
  loop: Loop;
  pipes: Map<number, SanPipe>;
  isLost: boolean;
  roomFor(pipe: SanPipe): number;
  put(kind: Kind, pipe: number, value: number, data?: Uint8Array): void;
}

/** One of the pipes on a virtual interface. */
export class SanPipe implements Pipe {
  handler = NO_HANDLER;
  closed = false;
  onClosed: (() => void) | undefined = undefined;
  readEnded = false;

  private readonly backlog = new Backlog();
  private creditBytes = CREDIT_BYTES;
  /** What is to be sent after the backlog. */
  private last: Kind | undefined;
  private hasEnded = false;

  /** What arrived while it was paused. */
  private readonly inbox = new Backlog();
  private owedBytes = 0;
  private paused = false;
  private peerEnded = false;
  private peerClosed = false;

  /** `port` is given by the end that opens it, and kept until that has been sent. */
  constructor(
    private readonly vi: PipeCarrier,
    private readonly id: number,
    private port?: number,
  ) {
    vi.pipes.set(id, this);
    this.flush();
  }

  get backlogBytes(): number {
    return this.backlog.bytes;
  }

  write(bytes: Uint8Array): void {
    if (this.closed || this.hasEnded) return;
    if (this.peerClosed) return this.vi.loop.soon({ run: () => this.fail('EPIPE') });
    const sent = this.backlog.bytes === 0 && this.port === undefined ? this.sendSome(bytes) : 0;
    if (sent < bytes.length) this.backlog.push(bytes.subarray(sent));
  }

  end(): void {
    if (this.closed || this.hasEnded) return;
    this.hasEnded = true;
    this.last = Kind.end;
    // With a backlog it is waiting for room or credit, and goes on from there.
    if (this.backlog.bytes === 0) this.flush();
  }

  setPaused(paused: boolean): void {
    const hasNews = this.inbox.bytes > 0 || this.peerEnded;
    if (this.paused && !paused && hasNews) this.vi.loop.soon({ run: () => this.deliverInbox() });
    this.paused = paused;
  }

  close(): void {
    this.finish(Kind.close);
  }

  // The rest is for the virtual interface.

  refuse(): void {
    this.finish(Kind.refuse);
  }

  fail(code: string): void {
    if (this.closed) return;
    this.close();
    this.handler.onError(code);
  }

  /** There may be room or credit now. */
  resume(): void {
    const hadBacklog = this.backlog.bytes > 0;
    this.flush();
    if (hadBacklog && this.backlog.bytes === 0 && !this.closed) this.handler.onDrain?.();
  }

  onFrame(frame: Ring): void {
    switch (frame.kind) {
      case Kind.data:
        return this.paused || this.inbox.bytes > 0 ? this.inbox.push(frame.data) : this.deliver(frame.data);
      case Kind.credit:
        this.creditBytes += frame.value;
        return this.resume();
      case Kind.refuse:
        this.peerClosed = true;
        return this.fail('ECONNREFUSED');
      default:
        this.peerEnded = true;
        this.peerClosed = frame.kind === Kind.close;
        return this.peerClosed && this.backlog.bytes > 0 ? this.fail('ECONNRESET') : this.deliverInbox();
    }
  }

  private deliverInbox(): void {
    const { inbox } = this;
    while (inbox.bytes > 0 && !this.paused && !this.closed) {
      const bytes = inbox.peek();
      inbox.drop(bytes.length);
      this.deliver(bytes);
    }
    if (!this.peerEnded || this.paused || this.closed || this.readEnded) return;
    this.readEnded = true;
    this.handler.onEnd();
  }

  private deliver(bytes: Buffer): void {
    this.handler.onData(bytes);
    if ((this.owedBytes += bytes.length) >= RETURNED_AT_ONCE_BYTES) this.returnCredit();
  }

  private returnCredit(): void {
    if (!this.closed && this.sendControl(Kind.credit, this.owedBytes)) this.owedBytes = 0;
  }

  private finish(kind: Kind): void {
    if (this.closed) return;
    this.closed = true;
    this.vi.pipes.delete(this.id);
    this.last = kind;
    this.flush();
    this.onClosed?.();
  }

  private flush(): void {
    const { backlog } = this;
    if (this.port !== undefined && !this.sendControl(Kind.open, this.port)) return;
    this.port = undefined;
    if (this.owedBytes >= RETURNED_AT_ONCE_BYTES) this.returnCredit();
    while (backlog.bytes > 0 && !this.closed) {
      const sent = this.sendSome(backlog.peek());
      if (sent === 0) return;
      backlog.drop(sent);
    }
    if (this.last !== undefined && this.sendControl(this.last, 0)) this.last = undefined;
  }

  private sendControl(kind: Kind, value: number): boolean {
    if (this.peerClosed || this.vi.isLost) return true;
    if (this.vi.roomFor(this) === 0) return false;
    this.vi.put(kind, this.id, value);
    return true;
  }

  /** As many as there is room and credit for. */
  private sendSome(bytes: Uint8Array): number {
    let sent = 0;
    while (sent < bytes.length && this.creditBytes > 0) {
      const count = Math.min(
        bytes.length - sent,
        this.creditBytes,
        LARGEST_FRAME_BYTES,
        this.vi.roomFor(this),
      );
      if (count === 0) break;
      this.vi.put(
        Kind.data,
        this.id,
        count,
        count === bytes.length ? bytes : bytes.subarray(sent, sent + count),
      );
      this.creditBytes -= count;
      sent += count;
    }
    return sent;
  }
}

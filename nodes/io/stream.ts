import { getSystemErrorName } from 'node:util';
import { KB } from '../../common/numbers.ts';
import { Queue } from '../../common/queue.ts';
import {
  connect,
  type Endpoint,
  receive,
  send,
  setOption,
  SHUT_WR,
  shutdown,
  TCP_NODELAY,
  tcpSocket,
} from '../native/sockets.ts';
import { close, EAGAIN, must } from '../native/sys.ts';
import { ENDED, type Loop, READABLE, type Watch, WRITABLE } from './loop.ts';

/** Whoever uses a stream now. A connection changes hands by getting another one. */
export interface StreamHandler {
  /** The bytes are valid only during the call. */
  onData(bytes: Buffer): void;
  /** The other end will send no more. */
  onEnd(): void;
  /** The stream has been closed. `code` is such as ECONNRESET. */
  onError(code: string): void;
  /** All that was written has been passed to the kernel. */
  onDrain?(): void;
}

const input = Buffer.alloc(64 * KB);
export const NO_BYTES = Buffer.alloc(0);

/** A TCP connection that never blocks. Handlers are only ever called from the loop, never from a method. */
export class Stream {
  /** Written, but not yet taken by the kernel. */
  backlogBytes = 0;
  closed = false;
  /** The other end has said that it will send no more. */
  readEnded = false;
  private readonly backlog = new Queue<Buffer>();
  /** What the kernel has not yet taken of the backlog's first piece. */
  private unsent: Buffer = NO_BYTES;
  private readonly watch: Watch;
  private paused = false;

  private ending = false;

  constructor(
    loop: Loop,
    readonly fd: number,
    public handler: StreamHandler,
  ) {
    this.watch = loop.watch(fd, READABLE, (events) => this.onEvents(events));
  }

  /** It can be written to at once. Throws a SystemError if this host is out of sockets or ports. */
  static connect(loop: Loop, remote: Endpoint, handler: StreamHandler): Stream {
    const fd = tcpSocket();
    setOption(fd, TCP_NODELAY, 1);
    const result = connect(fd, remote);
    if (result < 0) close(fd);
    must('connect', result);
    return new Stream(loop, fd, handler);
  }

  write(bytes: Uint8Array): void {
    if (this.closed) return;
    const sent = this.backlogBytes === 0 ? send(this.fd, bytes) : 0;
    if (sent === bytes.length) return;
    // After an error the rest is kept too: the next attempt fails again, from the loop, and is reported.
    const rest = Buffer.from(bytes.subarray(Math.max(0, sent)));
    this.backlog.push(rest);
    this.backlogBytes += rest.length;
    this.updateWatch();
  }

  /** Sends a FIN after what has been written. Reading goes on. */
  end(): void {
    this.ending = true;
    if (!this.closed && this.backlogBytes === 0) shutdown(this.fd, SHUT_WR);
  }

  setPaused(paused: boolean): void {
    this.paused = paused;
    this.updateWatch();
  }

  close(): void {
    if (!this.closed) close(this.release());
  }

  /** Gives up the descriptor without closing it. */
  release(): number {
    this.closed = true;
    this.watch.cancel();
    return this.fd;
  }

  private get reading(): boolean {
    return !this.closed && !this.paused && !this.readEnded;
  }

  private updateWatch(): void {
    if (!this.closed) this.watch.set((this.reading ? READABLE : 0) | (this.backlogBytes > 0 ? WRITABLE : 0));
  }

  private onEvents(events: number): void {
    if (this.reading && events & (READABLE | ENDED)) this.read();
    if (!this.closed && this.backlogBytes > 0 && events & (WRITABLE | ENDED)) this.flush();
  }

  private read(): void {
    const count = receive(this.fd, input);
    if (count > 0) return this.handler.onData(input.subarray(0, count));
    if (count < 0) return this.failUnlessBusy(count);
    this.readEnded = true;
    this.updateWatch();
    this.handler.onEnd();
  }

  private flush(): void {
    while (this.backlogBytes > 0) {
      if (this.unsent.length === 0) this.unsent = this.backlog.shift()!;
      const sent = send(this.fd, this.unsent);
      if (sent < 0) return this.failUnlessBusy(sent);
      this.unsent = this.unsent.subarray(sent);
      this.backlogBytes -= sent;
    }
    this.updateWatch();
    if (this.ending) this.end();
    this.handler.onDrain?.();
  }

  private failUnlessBusy(result: number): void {
    if (result === -EAGAIN) return;
    this.close();
    this.handler.onError(getSystemErrorName(result));
  }
}

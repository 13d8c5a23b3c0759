import { getSystemErrorName } from 'node:util';
import { KB } from '../../common/numbers.ts';
import {
  connect,
  disconnect,
  type Endpoint,
  peek,
  receive,
  send,
  setOption,
  SHUT_WR,
  shutdown,
  TCP_NODELAY,
  tcpSocket,
} from '../native/sockets.ts';
import { close, EAGAIN, ECONNREFUSED, must } from '../native/sys.ts';
import { Backlog } from './backlog.ts';
import { EDGE_TRIGGERED, ENDED, type Loop, READ_ENDED, READABLE, type Watch, WRITABLE } from './loop.ts';
import { NO_HANDLER, type Pipe, type PipeHandler } from './pipe.ts';

const input = Buffer.alloc(64 * KB);

/** A kernel socket, as a pipe. */
export class Stream implements Pipe {
  closed = false;
  readEnded = false;
  /** While it is a number, so many bytes have been shown to the handler, and are still in the socket. */
  peekedBytes: number | undefined = undefined;
  /** Runs just before the descriptor is closed or given up. */
  onRelease: (() => void) | undefined = undefined;
  onClosed: (() => void) | undefined = undefined;
  private readonly backlog = new Backlog();
  private readonly watch: Watch;
  private gathered: Uint8Array[] | undefined = undefined;
  private ending = false;
  /** While it is true, the loop is not told what to watch for. */
  private isNew = false;
  /** The kernel tells this only once, and if a write hears it, a read sees a plain end. */
  private wasRefused = false;

  constructor(
    private readonly loop: Loop,
    readonly fd: number,
    public handler: PipeHandler = NO_HANDLER,
    private paused = false,
  ) {
    this.watch = loop.watch(fd, paused ? 0 : READABLE, (events) => this.onEvents(events));
  }

  /** Gives `use` a paused stream, and reads at once what has come. Often that is all, and the loop need never watch it. */
  static accept(loop: Loop, fd: number, use: (stream: Stream) => void): void {
    const stream = new Stream(loop, fd, NO_HANDLER, true);
    stream.isNew = true;
    use(stream);
    stream.onEvents(READABLE);
    stream.isNew = false;
    stream.updateWatch();
  }

  /** It can be written to at once. Throws a SystemError if this host is out of sockets or ports. */
  static connect(loop: Loop, remote: Endpoint, handler: PipeHandler): Stream {
    return new Stream(loop, socketTo(remote), handler);
  }

  /** The same, with its first bytes. Undefined if it has been refused already, which on a link with no delay costs no more than this. */
  static connectWith(bytes: Buffer, loop: Loop, remote: Endpoint, handler: PipeHandler): Stream | undefined {
    const fd = socketTo(remote);
    const sent = send(fd, bytes);
    if (sent === -ECONNREFUSED) return void keepForReuse(fd);
    const stream = new Stream(loop, fd, handler);
    if (sent < bytes.length) stream.keep(bytes, sent);
    return stream;
  }

  get backlogBytes(): number {
    return this.backlog.bytes;
  }

  write(bytes: Uint8Array): void {
    if (this.closed) return;
    const sent = this.backlogBytes === 0 ? send(this.fd, bytes) : 0;
    if (sent < bytes.length) this.keep(bytes, sent);
  }

  gather(bytes: Uint8Array): void {
    if (this.gathered) return void this.gathered.push(bytes);
    const pieces = (this.gathered = [bytes]);
    this.loop.beforeSleep(() => {
      this.gathered = undefined;
      this.write(pieces.length === 1 ? bytes : Buffer.concat(pieces));
    });
  }

  end(): void {
    this.ending = true;
    if (!this.closed && this.backlogBytes === 0) shutdown(this.fd, SHUT_WR);
  }

  setPaused(paused: boolean): void {
    this.paused = paused;
    this.updateWatch();
  }

  /** Peeking leaves what is read in the socket, for whoever gets it next. Reading afterwards starts over. */
  setPeeking(peeking: boolean): void {
    if (this.peekedBytes !== undefined) this.readEnded = false;
    this.peekedBytes = peeking ? 0 : undefined;
    this.updateWatch();
  }

  close(): void {
    if (!this.closed) close(this.release());
  }

  /** Resets the connection, and tells the handler. */
  fail(code: string): void {
    if (this.closed) return;
    disconnect(this.fd);
    this.close();
    this.handler.onError(code);
  }

  /** Gives up the descriptor without closing it. */
  release(): number {
    this.onRelease?.();
    this.closed = true;
    this.watch.cancel();
    this.onClosed?.();
    return this.fd;
  }

  /** What a send has left. After an error that is all: the next attempt fails again, from the loop, and is reported. */
  private keep(bytes: Uint8Array, sent: number): void {
    this.wasRefused ||= sent === -ECONNREFUSED;
    this.backlog.push(bytes.subarray(Math.max(0, sent)));
    this.updateWatch();
  }

  private get reading(): boolean {
    return !this.closed && !this.paused && !this.readEnded;
  }

  private updateWatch(): void {
    // Bytes that stay in the socket would be reported again and again.
    const reads = this.peekedBytes === undefined ? READABLE : READABLE + READ_ENDED + EDGE_TRIGGERED;
    if (!this.closed && !this.isNew)
      this.watch.set((this.reading ? reads : 0) + (this.backlogBytes > 0 ? WRITABLE : 0));
  }

  private onEvents(events: number): void {
    if (this.reading && events & (READABLE | ENDED)) {
      if (this.peekedBytes === undefined) this.read();
      else this.peek(this.peekedBytes, (events & READ_ENDED) !== 0);
    }
    if (!this.closed && this.backlogBytes > 0 && events & (WRITABLE | ENDED)) this.flush();
  }

  private read(): void {
    const count = receive(this.fd, input);
    if (count > 0) return this.handler.onData(input.subarray(0, count));
    if (count < 0) return this.failUnlessBusy(count);
    this.onEnd();
  }

  private peek(from: number, isLast: boolean): void {
    const count = peek(this.fd, input);
    if (count < 0) return this.failUnlessBusy(count);
    this.peekedBytes = count;
    if (count > from) this.handler.onData(input.subarray(from, count));
    if (isLast && this.reading && this.peekedBytes !== undefined) this.onEnd();
  }

  private onEnd(): void {
    if (this.wasRefused) return this.failUnlessBusy(-ECONNREFUSED);
    this.readEnded = true;
    this.updateWatch();
    this.handler.onEnd();
  }

  private flush(): void {
    while (this.backlogBytes > 0) {
      const sent = send(this.fd, this.backlog.peek());
      if (sent < 0) return this.failUnlessBusy(sent);
      this.backlog.drop(sent);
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

/** A socket that was refused. To open and close one is a quarter of what a refusal costs. */
let spareSocket: number | undefined;

function keepForReuse(fd: number): void {
  disconnect(fd);
  spareSocket = fd;
}

function socketTo(remote: Endpoint): number {
  const fd = spareSocket ?? tcpSocket();
  if (spareSocket === undefined) setOption(fd, TCP_NODELAY, 1);
  spareSocket = undefined;
  const result = connect(fd, remote);
  if (result < 0) close(fd);
  must('connect', result);
  return fd;
}

import { Queue } from '../../../common/queue.ts';
import { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import { type Loop, READABLE, type Watch, WRITABLE } from '../../io/loop.ts';
import { duplicate, receive, sendDescriptor, unreadBytes } from '../../native/sockets.ts';
import { close } from '../../native/sys.ts';

/** As in preload.c: a note has the arrival path, and for a loan its number and the request. */
const LOAN_NOTE_BYTES = 5;
const PLAIN_NOTES = Object.values(ArrivalPath).map((arrival) => Buffer.of(arrival));
/** A loan's number, and then 1 if the connection may stay open. */
const returned = Buffer.alloc(8);

/** The socket from which a stock server accepts, and the connections for which it has no room yet. */
export class DescriptorChannel {
  private readonly waiting = new Queue<{ fd: number; note: Buffer }>();
  private readonly loans = new Map<number, (staysOpen: boolean) => void>();
  private readonly watch: Watch;
  private lastLoan = 0;

  constructor(
    loop: Loop,
    private readonly socket: number,
    private readonly serversEnd: number,
  ) {
    this.watch = loop.watch(socket, READABLE, () => {
      this.takeBack();
      this.passWaiting();
    });
  }

  /** The connections that the server has not accepted. */
  waitingCount(): number {
    // A loan's note is longer than a byte, so those in the socket cannot be counted.
    return this.waiting.length + (this.lastLoan > 0 ? 0 : unreadBytes(this.serversEnd));
  }

  /** Gives the server its own descriptor of a connection. */
  pass(fd: number, arrival: ArrivalPath): void {
    this.send(fd, PLAIN_NOTES[arrival]);
  }

  /** Lends the server a connection for one request, which has been read already. `onReturn` runs when the reply is written. */
  lend(fd: number, arrival: ArrivalPath, request: Buffer, onReturn: (staysOpen: boolean) => void): void {
    const note = Buffer.concat([Buffer.alloc(LOAN_NOTE_BYTES, arrival), request]);
    this.lastLoan = (this.lastLoan + 1) >>> 0;
    note.writeUInt32LE(this.lastLoan, 1);
    this.loans.set(this.lastLoan, onReturn);
    this.send(fd, note);
  }

  private send(fd: number, note: Buffer): void {
    if (this.waiting.length === 0 && sendDescriptor(this.socket, fd, note) >= 0) return;
    this.waiting.push({ fd: duplicate(fd), note });
    this.watch.set(READABLE + WRITABLE);
  }

  private takeBack(): void {
    while (receive(this.socket, returned) > 0) {
      const onReturn = this.loans.get(returned.readUInt32LE(0))!;
      this.loans.delete(returned.readUInt32LE(0));
      onReturn(returned.readUInt32LE(4) === 1);
    }
  }

  private passWaiting(): void {
    for (let next = this.waiting.peek(); next; next = this.waiting.peek()) {
      if (sendDescriptor(this.socket, next.fd, next.note) < 0) return;
      close(this.waiting.shift()!.fd);
    }
    this.watch.set(READABLE);
  }
}

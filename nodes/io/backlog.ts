import { Queue } from '../../common/queue.ts';
import { NO_BYTES } from './pipe.ts';

/** Copies of bytes that wait their turn. */
export class Backlog {
  bytes = 0;
  private readonly pieces = new Queue<Buffer>();
  /** What is left of the first piece. */
  private first: Buffer = NO_BYTES;

  push(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.pieces.push(Buffer.from(bytes));
    this.bytes += bytes.length;
  }

  /** Some of the oldest bytes. It must not be empty. */
  peek(): Buffer {
    if (this.first.length === 0) this.first = this.pieces.shift()!;
    return this.first;
  }

  /** Up to as many as `peek` gave. */
  drop(count: number): void {
    this.first = count === this.first.length ? NO_BYTES : this.first.subarray(count);
    this.bytes -= count;
  }
}

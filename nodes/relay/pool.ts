import type { Pipe, PipeHandler } from '../io/pipe.ts';

/** Persistent connections to one node's server. Each carries one request at a time. */
export class Pool {
  /** The most recently used is last, and is used again first: its congestion window is still open. */
  private readonly idle: Pipe[] = [];
  private busy = 0;

  /** An idle connection ties up one of the server's threads, so no more than `mostKept` stay open. */
  constructor(
    private readonly connect: () => Pipe,
    private mostKept: number,
  ) {}

  /** Whether the next connection to be taken has been used before. */
  get hasIdle(): boolean {
    return this.idle.length > 0;
  }

  take(handler: PipeHandler): Pipe {
    const stream = this.idle.pop() ?? this.connect();
    stream.handler = handler;
    this.busy++;
    return stream;
  }

  giveBack(stream: Pipe, reusable: boolean): void {
    this.busy--;
    if (!reusable || stream.closed || this.busy + this.idle.length >= this.mostKept) return stream.close();
    const discard = (): void => {
      this.idle.splice(this.idle.indexOf(stream), 1);
      stream.close();
    };
    stream.handler = { onData: discard, onEnd: discard, onError: discard };
    stream.setPaused(false);
    this.idle.push(stream);
  }

  /** Keeps none from now on. */
  close(): void {
    this.mostKept = 0;
    for (const stream of this.idle.splice(0)) stream.close();
  }
}

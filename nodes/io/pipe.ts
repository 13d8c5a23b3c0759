/** Whoever uses a pipe now. A connection changes hands by getting another one. */
export interface PipeHandler {
  /** The bytes are valid only during the call. */
  onData(bytes: Buffer): void;
  /** The other end will send no more. */
  onEnd(): void;
  /** The pipe has been closed. `code` is such as ECONNRESET. */
  onError(code: string): void;
  /** The backlog has all been sent. */
  onDrain?(): void;
}

/** Bytes in order, both ways, over TCP or the SAN. It never blocks, and calls its handler only from the loop. */
export interface Pipe {
  handler: PipeHandler;
  /** Runs once it has been closed, whoever has it then. */
  onClosed?: () => void;
  /** Written, but not yet sent. A writer should wait while this is large. */
  readonly backlogBytes: number;
  readonly closed: boolean;
  /** The other end has said that it will send no more. */
  readonly readEnded: boolean;
  write(bytes: Uint8Array): void;
  /** Writes these together with all else that is gathered before the loop sleeps. They must not change meanwhile. */
  gather?(bytes: Uint8Array): void;
  /** Tells the other end, after what has been written, that no more will come. Reading goes on. */
  end(): void;
  /** While it is paused, the other end can send only so much. */
  setPaused(paused: boolean): void;
  /** Drops the backlog. */
  close(): void;
}

export const NO_BYTES = Buffer.alloc(0);

/** A new pipe's handler, which is replaced before the loop can call it. */
export const NO_HANDLER: PipeHandler = { onData: () => {}, onEnd: () => {}, onError: () => {} };

/** Passes each pipe's bytes to the other, no faster than that takes them, until both have ended. */
export function splice(first: Pipe, second: Pipe): void {
  const pipes = [first, second];
  const close = (): void => pipes.forEach((pipe) => pipe.close());
  const update = (): void => {
    pipes.forEach((pipe, side) => pipe.setPaused(pipes[1 - side].backlogBytes > 0));
    if (pipes.every((pipe) => pipe.readEnded && pipe.backlogBytes === 0)) close();
  };
  pipes.forEach((pipe, side) => {
    const other = pipes[1 - side];
    pipe.handler = {
      onData(bytes) {
        other.write(bytes);
        update();
      },
      onEnd() {
        other.end();
        update();
      },
      onError: close,
      onDrain: update,
    };
  });
}

/** Counts the messages that a thread has sent and the main thread has yet to write, so that memory stays bounded. */
export type Backlog = Int32Array;

/** In memory that both threads share. */
export function newBacklog(): Backlog {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}

/** For the thread. It waits while `most` messages are unwritten. */
export function sendWithin(backlog: Backlog, most: number, send: () => void): void {
  Atomics.add(backlog, 0, 1);
  send();
  while (Atomics.load(backlog, 0) === most) Atomics.wait(backlog, 0, most);
}

/** For the main thread. */
export function noteWritten(backlog: Backlog): void {
  Atomics.sub(backlog, 0, 1);
  Atomics.notify(backlog, 0);
}

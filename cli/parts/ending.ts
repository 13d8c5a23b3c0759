import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import { runCleanups } from '../../common/cleanup.ts';

const LONGEST_THREAD_STOP_MS = 2000;

const threads = new Set<Worker>();
let interrupted = false;

export const isInterrupted = (): boolean => interrupted;

/** Has a signal end the command, after its clean-up. Nothing that a user's policy does in a thread can prevent that. */
export function endOnSignals(): void {
  process.on('worker', (thread) => threads.add(thread.once('exit', () => threads.delete(thread))));
  // A thread that is left at the end is one that has been given up on.
  process.once('beforeExit', () => void stopThreads('SIGTERM'));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      interrupted = true;
      void runCleanups()
        .finally(() => stopThreads(signal))
        .finally(() => process.exit(128 + constants.signals[signal]));
    });
  }
}

/**
 * Node cannot exit while a thread waits in a system call, such as a read of a pipe. Then we let the signal kill us,
 * for which a shell gives the same status.
 */
async function stopThreads(signal: NodeJS.Signals): Promise<void> {
  const stopped = Promise.all([...threads].map((thread) => thread.terminate()));
  await Promise.race([stopped, sleep(LONGEST_THREAD_STOP_MS, undefined, { ref: false })]);
  if (threads.size > 0) process.removeAllListeners(signal).kill(process.pid, signal);
}

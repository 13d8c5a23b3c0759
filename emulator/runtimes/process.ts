import type { ChildProcess, ChildProcessWithoutNullStreams } from 'node:child_process';
import { constants } from 'node:os';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { Process } from './runtime.ts';

/** A shell adds the number of the signal that killed a process to this. */
const SIGNAL_STATUS_BASE = 128;
const NOT_FOUND_STATUS = 127;
export const NO_DESCRIPTOR_LEFT = 'No descriptor is left to start a program. Raise "ulimit -n".';

/** A process of this machine, in the form that every runtime gives. */
export function processOf(child: ChildProcessWithoutNullStreams): Process {
  const stderr = new PassThrough();
  // Node gives it no pipes if it could not open them.
  if (!child.stdin) {
    stderr.end(NO_DESCRIPTOR_LEFT);
    return { stdin: new PassThrough(), stdout: new PassThrough().end(), stderr, ended: statusOf(child) };
  }
  child.stdin.on('error', () => {}); // its ending says more
  child.stderr.pipe(stderr);
  child.on('error', (error) => stderr.write(error.message));
  return { stdin: child.stdin, stdout: child.stdout, stderr, ended: statusOf(child) };
}

export function statusOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve) => {
    child.on('error', () => resolve(NOT_FOUND_STATUS));
    child.on('exit', (status, signal) => resolve(status ?? SIGNAL_STATUS_BASE + constants.signals[signal!]));
  });
}

/** Waits for a process to end. If it failed, gives what it wrote to standard error. */
export async function failureOf({ stderr, ended }: Process): Promise<string | undefined> {
  const [written, status] = await Promise.all([text(stderr), ended]);
  return status === 0 ? undefined : written.trim() || endingOf(status);
}

export function endingOf(status: number): string {
  const signal = Object.entries(constants.signals).find(
    ([, number]) => SIGNAL_STATUS_BASE + number === status,
  );
  return signal ? `it was killed by ${signal[0]}` : `it exited with status ${status}`;
}

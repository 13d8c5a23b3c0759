import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { codeOf, ExitStatus, HostError, InputError, OverloadError, RunError } from '../../common/errors.ts';
import { newBacklog, noteWritten } from './backlog.ts';
import type { Failure, News, ThreadData, ThreadMessage } from './serve.ts';

/** How long a user's policy may keep a thread from making progress. */
export const PATIENCE_SECONDS = 30;

export interface Supervision {
  /** The error for a thread that these files of the user's have held up. */
  whenStuck(suspects: string): Error;
  /** If it rejects, that ends the thread. */
  onNews?(news: News): void | Promise<void>;
  signal?: AbortSignal;
}

const scripts = new Map<string, Promise<string>>();

/** Runs a file of this folder in a new thread, and gives its result. serve.ts is the other end. */
export async function supervise<Result>(
  mainFile: string,
  input: unknown,
  { whenStuck, onNews, signal }: Supervision,
): Promise<Result> {
  if (!scripts.has(mainFile)) scripts.set(mainFile, bundle(mainFile));
  const script = await scripts.get(mainFile)!;
  signal?.throwIfAborted();
  const workerData: ThreadData = { input, unprinted: newBacklog() };
  const worker = new Worker(script, { eval: true, execArgv: [], workerData });
  let suspects = '';
  let silentSeconds = 0;
  let outcome: { result: unknown } | Error | undefined;

  // It does not wait for the thread to end, which one that is inside a system call may never do.
  let stop!: (reason: unknown) => void;
  const ended = new Promise((resolve, reject) => {
    worker.once('exit', resolve);
    stop = (reason) => {
      void worker.terminate();
      worker.removeAllListeners('message').unref();
      reject(reason);
    };
  });
  const abort = (): void => stop(signal!.reason);
  signal?.addEventListener('abort', abort);
  const watchdog = setInterval(() => {
    // A policy that waits for a pager to take what it prints is not stuck.
    if (suspects === '' || process.stderr.writableLength > 0) return;
    if (++silentSeconds === PATIENCE_SECONDS) stop(whenStuck(suspects));
  }, 1000);

  worker.on('message', (message: ThreadMessage) => {
    // An endless loop may print, so that is no progress.
    if ('printed' in message)
      return void process.stderr.write(message.printed, () => noteWritten(workerData.unprinted));
    silentSeconds = 0;
    if ('suspects' in message) suspects = message.suspects;
    else if ('result' in message) outcome = message;
    else if ('failure' in message) outcome = errorOf(message);
    else onNews?.(message)?.catch(stop);
  });
  worker.on('error', (error) => {
    outcome = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory(suspects) : error;
  });

  await ended.finally(() => {
    clearInterval(watchdog);
    signal?.removeEventListener('abort', abort);
  });
  outcome ??= new RunError(`${suspects || 'Something'} ended the simulation early.`);
  if (outcome instanceof Error) throw outcome;
  return outcome.result as Result;
}

function errorOf({ failure, exitStatus, isOverload }: Failure): Error {
  if (isOverload) return new OverloadError(failure);
  return exitStatus === ExitStatus.badInput ? new InputError(failure) : new RunError(failure);
}

function outOfMemory(suspects: string): HostError {
  const orLoop = suspects && `, or look for an endless loop in ${suspects}`;
  return new HostError(
    `The simulation ran out of memory. Make the cluster or the workload smaller${orLoop}.`,
  );
}

/** A thread cannot load TypeScript by itself, and one file starts much sooner than many. */
async function bundle(mainFile: string): Promise<string> {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(mainFile, import.meta.url))],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // An installed copy has no tsconfig.json. Fields that are assigned make objects faster than fields that are defined.
    tsconfigRaw: { compilerOptions: { alwaysStrict: true, useDefineForClassFields: false } },
    logLevel: 'silent',
  });
  return outputFiles[0].text;
}

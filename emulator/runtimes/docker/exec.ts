import { once } from 'node:events';
import { addAbortSignal, type Duplex, PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Container, Exec, ExecCreateOptions } from 'dockerode';
import type { Output, Process } from '../runtime.ts';
import type { Variables } from '../tether.ts';
import { complaintOf } from './engine.ts';

/** Docker's own status for a command that it could not run. */
export const ENGINE_FAILED = 125;
const KILLED_BY_SIGPIPE = 141;
const STATUS_PAUSE_MS = 5;

export interface ContainerRef {
  container: Container;
  /** Lets go of its commands. The engine may keep their streams open for ever once the container has gone. */
  signal: AbortSignal;
}

/** Starts a command in a container. What is written to it meanwhile waits. */
export function execIn({ container, signal }: ContainerRef, options: ExecCreateOptions): Process {
  const stdin = new PassThrough();
  const stdout = new PassThrough();
  const stderr = new PassThrough();
  async function run(): Promise<number> {
    const exec = await container.exec({
      ...options,
      AttachStdin: true,
      AttachStdout: true,
      AttachStderr: true,
    });
    const stream = await exec.start({ hijack: true, stdin: true, Tty: options.Tty });
    stdin.pipe(stream);
    if (options.Tty) {
      stream.pipe(stdout, { end: false });
      void exec.resize({ h: process.stdout.rows, w: process.stdout.columns }).catch(() => {}); // it may have ended
    } else container.modem.demuxStream(stream, stdout, stderr);
    await closing(addAbortSignal(signal, stream));
    return statusOf(exec, signal);
  }
  const ended = run().catch((error: unknown) => {
    if (!signal.aborted) stderr.write(`Docker: ${complaintOf(error)}\n`);
    return ENGINE_FAILED;
  });
  void ended.then(() => [stdout.end(), stderr.end()]);
  return { stdin, stdout, stderr, ended };
}

/** Runs a user's command with our own input and output, on a terminal if we are on one. */
export async function execForUser(
  target: ContainerRef,
  command: string[],
  output: Output,
  hasInput = true,
  folder = process.cwd(),
  variables: Variables = {},
): Promise<number> {
  const onTerminal = hasInput && output === 'stdout' && process.stdin.isTTY === true && process.stdout.isTTY;
  const child = execIn(target, {
    // Through the shell, a command that is not found gets the usual message and status.
    Cmd: ['sh', '-c', 'exec "$@"', 'batonnet', ...command],
    WorkingDir: folder,
    Env: Object.entries(variables).map((pair) => pair.join('=')),
    Tty: onTerminal,
  });
  if (onTerminal) process.stdin.setRawMode(true);
  if (hasInput) process.stdin.pipe(child.stdin);
  else child.stdin.end();
  child.stdout.pipe(process[output], { end: false });
  child.stderr.pipe(process.stderr, { end: false });
  // The engine cannot close a command's output. It ends with its container instead.
  const watching = new AbortController();
  const readerLeft = once(process[output], 'error', { signal: watching.signal }).then(
    () => KILLED_BY_SIGPIPE,
    () => child.ended,
  );
  return Promise.race([child.ended, readerLeft]).finally(() => {
    if (onTerminal) process.stdin.setRawMode(false);
    if (hasInput) process.stdin.unpipe(child.stdin).pause();
    watching.abort();
  });
}

/** An error only means that the other end has gone. */
export function closing(stream: Duplex): Promise<void> {
  return new Promise((resolve) => stream.on('error', () => {}).on('close', () => resolve()));
}

/** Its output may close a moment before the engine knows how it ended. */
async function statusOf(exec: Exec, signal: AbortSignal): Promise<number> {
  for (;;) {
    const { Running, ExitCode } = await exec.inspect();
    if (!Running && ExitCode !== null) return ExitCode;
    await sleep(STATUS_PAUSE_MS, undefined, { signal });
  }
}

import { spawn, type SpawnOptions } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { exit } from './exit.ts';
import { childrenOf, cpuSecondsOf, cpuSecondsOfFamily, familyOf } from './processes.ts';
import { ThreadWatch } from './thread-watch.ts';

export interface ChildSpec extends Pick<SpawnOptions, 'env' | 'cwd'> {
  /** Names it if it dies. */
  label: string;
  command: string[];
  /** Shown if it dies. */
  logFile?: string;
  /** It gets these from 3 on. */
  descriptors?: number[];
  /** Whether its CPU time must include that of processes which it starts. */
  mayFork?: boolean;
}

export interface Child {
  cpuSeconds(): number;
  /** How many processes of its own it has now. */
  children(): number;
  /** Its own id, and those of all its living descendants. */
  pids(): number[];
}

let threadWatch: ThreadWatch | undefined;

/** Of the program that this node has started. 0 if it has started none. */
export function busiestThreadSeconds(): number {
  return threadWatch?.busiestSeconds() ?? 0;
}

/** Starts a program without which this node is of no use. */
export function startChild({
  label,
  command: [program, ...args],
  logFile,
  descriptors = [],
  mayFork,
  env,
  cwd,
}: ChildSpec): Child {
  const child = spawn(program, args, { env, cwd, stdio: ['ignore', 'inherit', 'inherit', ...descriptors] });
  const die = (how: string): void => {
    if (logFile && existsSync(logFile)) console.error(readFileSync(logFile, 'utf8').trim());
    console.error(`${label} ${how}.`);
    exit(1);
  };
  child.on('error', (error) => die(`could not start: ${error.message}`));
  child.on('exit', (status, signal) =>
    die(
      signal
        ? `was killed by ${signal}`
        : `exited with status ${status}${status === 0 ? '. It must stay in the foreground' : ''}`,
    ),
  );
  return watchProgram(child.pid!, mayFork);
}

/** Measures the program that does this node's work, whoever has started it. */
export function watchProgram(pid: number, mayFork = false): Child {
  const cpuSeconds = (): number => (mayFork ? cpuSecondsOfFamily : cpuSecondsOf)(pid);
  threadWatch = new ThreadWatch(pid, cpuSeconds);
  return { cpuSeconds, children: () => childrenOf(pid), pids: () => familyOf(pid) };
}

import type { ChildProcess } from 'node:child_process';
import { HostError } from '../../common/errors.ts';
import { TOOL_PATH } from '../host/tools.ts';
import type { Sandbox } from './runtime.ts';

/** None of the user's settings, so that none can change a result. */
export const PLAIN_ENVIRONMENT = { PATH: TOOL_PATH, LC_ALL: 'C' };

/** Shell commands that set something up, and what to tell the user if they fail. */
export interface Script {
  /** Completes "Cannot …". */
  purpose: string;
  lines: string[];
  remedy: string;
}

/** Stops at the first command that fails, and throws: a cluster that is not as asked must not run. */
export async function runScript(
  sandbox: Sandbox,
  host: string,
  { purpose, lines, remedy }: Script,
): Promise<void> {
  // Detached, here and elsewhere, so that Ctrl-C reaches only us and we close things in order.
  const shell = sandbox.spawn(host, ['sh', '-e'], {
    stdio: ['pipe', 'ignore', 'pipe'],
    env: PLAIN_ENVIRONMENT,
    detached: true,
  });
  shell.stdin!.on('error', () => {}).end(lines.join('\n') + '\n');
  const complaint = await failureOf(shell);
  if (complaint !== undefined) throw new HostError(`Cannot ${purpose}: ${complaint}\n${remedy}`);
}

/** Waits for a process to end. If it failed, gives what it wrote to standard error. */
export function failureOf(child: ChildProcess): Promise<string | undefined> {
  let written = '';
  child.stderr!.on('data', (bytes) => (written += bytes));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (status, signal) =>
      resolve(status === 0 ? undefined : written.trim() || endingOf(status, signal)),
    );
  });
}

export function endingOf(status: number | null, signal: NodeJS.Signals | null): string {
  return signal ? `it was killed by ${signal}` : `it exited with status ${status}`;
}

/** Gives `ip` or `tc` many commands at once, which is much faster than starting it for each. */
export function batch(tool: 'ip' | 'tc', commands: string[]): string[] {
  return [`${tool} -batch - <<'END'`, ...commands, 'END'];
}

export function quoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

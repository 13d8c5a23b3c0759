import { text } from 'node:stream/consumers';
import { HostError } from '../../common/errors.ts';
import { forThisKernel } from '../host/remedies.ts';
import { failureOf } from './process.ts';
import type { Sandbox } from './runtime.ts';

/** For a namespace's first process: waits for its input to close. While it waits for a child, a shell reaps orphans too. */
export const HOLD_AND_REAP = 'cat > /dev/null; exit 0';

/** Shell commands that set something up, and what to tell the user if they fail. */
export interface Script {
  /** Completes "Cannot …". */
  purpose: string;
  lines: string[];
  remedy: string;
}

/**
 * Gives what the commands print. It stops at the first that fails, and throws: a cluster that is not as asked
 * must not run.
 */
export async function runScript(
  sandbox: Sandbox,
  host: string,
  { purpose, lines, remedy }: Script,
): Promise<string> {
  const shell = sandbox.spawn(host, ['sh', '-e']);
  shell.stdin.end(lines.join('\n') + '\n');
  const [printed, complaint] = await Promise.all([text(shell.stdout), failureOf(shell)]);
  if (complaint !== undefined)
    throw new HostError(`Cannot ${purpose}: ${complaint}\n${forThisKernel(remedy)}`);
  return printed;
}

/** Gives a tool of iproute2 many commands at once, which is much faster than starting it for each. */
export function batch(tool: 'ip' | 'tc' | 'bridge', commands: string[]): string[] {
  return [`${tool} -batch - <<'END'`, ...commands, 'END'];
}

export function quoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

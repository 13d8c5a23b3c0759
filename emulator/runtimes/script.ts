import { text } from 'node:stream/consumers';
import { HostError } from '../../common/errors.ts';
import { forThisKernel } from '../machine/remedies.ts';
import { failureOf, NO_DESCRIPTOR_LEFT } from './process.ts';
import { type Sandbox, SWITCHES } from './runtime.ts';

/** For a namespace's first process: waits for its input to close. While it waits for a child, a shell reaps orphans too. */
export const HOLD_AND_REAP = 'cat > /dev/null; exit 0';

/** Shell commands that set something up, and what to tell the user if they fail. */
export interface Script {
  /** Completes "Cannot …". */
  purpose: string;
  lines: string[];
  remedy: string | ((complaint: string) => string);
}

/**
 * Gives what the commands print. It stops at the first that fails, and throws: a cluster that is not as asked
 * must not run.
 */
export async function runScript(sandbox: Sandbox, host: string, script: Script): Promise<string> {
  const [printed, complaint] = await runShell(sandbox, host, script.lines);
  if (complaint !== undefined) throw refusal(script, complaint);
  return printed;
}

/**
 * Sets up the networks of many places at once, each with its own lines. To start a process from this large one is slow,
 * so one shell starts them all if the runtime allows.
 */
export async function runOnEach(
  sandbox: Sandbox,
  places: [place: string, lines: string[]][],
  { purpose, remedy }: Omit<Script, 'lines'>,
): Promise<void> {
  const busy = places.filter(([, lines]) => lines.length > 0);
  if (busy.length < 2 || sandbox.intoNetworkOf === undefined) {
    await Promise.all(
      busy.map(([place, lines]) =>
        runScript(sandbox, place, { purpose: `${purpose} on ${place}`, lines, remedy }),
      ),
    );
    return;
  }
  const starts = busy.flatMap(([place, lines], index) => [
    `${place === SWITCHES ? '' : sandbox.intoNetworkOf!(place).map(quoted).join(' ')} sh -e <<'PLACE' &`,
    ...lines,
    'PLACE',
    `job${index}=$!`,
  ]);
  const waits = busy.map(
    ([place], index) => `wait $job${index} || { echo ${quoted(`on ${place}`)}; exit 1; }`,
  );
  const [where, complaint] = await runShell(sandbox, SWITCHES, [...starts, ...waits]);
  if (complaint !== undefined) throw refusal({ purpose: `${purpose} ${where}`.trim(), remedy }, complaint);
}

/** Gives a tool of iproute2 many commands at once, which is much faster than starting it for each. */
export function batch(tool: 'ip' | 'tc' | 'bridge', commands: string[]): string[] {
  return commands.length === 0 ? [] : [`${tool} -batch - <<'END'`, ...commands, 'END'];
}

/** Gives what the shell prints, and its complaint if it fails. */
function runShell(sandbox: Sandbox, host: string, lines: string[]): Promise<[string, string | undefined]> {
  const shell = sandbox.spawn(host, ['sh', '-e']);
  shell.stdin.end(lines.join('\n') + '\n');
  return Promise.all([text(shell.stdout), failureOf(shell)]);
}

function refusal({ purpose, remedy }: Omit<Script, 'lines'>, complaint: string): HostError {
  if (complaint === NO_DESCRIPTOR_LEFT) return new HostError(`Cannot ${purpose}: ${complaint}`);
  // What fails on one host usually fails on all.
  const withoutRepeats = [...new Set(complaint.split('\n'))].join('\n');
  return new HostError(
    `Cannot ${purpose}: ${withoutRepeats}\n${forThisKernel(typeof remedy === 'string' ? remedy : remedy(complaint))}`,
  );
}

export function quoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

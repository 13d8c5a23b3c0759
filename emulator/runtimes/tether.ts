import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onInterrupt } from '../../common/cleanup.ts';
import { HostError } from '../../common/errors.ts';
import { PLAIN_ENVIRONMENT } from '../machine/tools.ts';
import { newRunName } from './owner.ts';
import { failureOf, processOf } from './process.ts';
import type { Process } from './runtime.ts';

// A process that gets SIGKILL cannot end what it has started. So a small watcher reads a pipe from us, which the kernel
// closes however we end. It finds our commands by a variable that they and their children inherit. A process group
// would not do: it would take the terminal from a command, and a daemon leaves it.

/** $1 is the variable with its value, and the rest are files to remove. */
const WATCH = `
trap '' INT TERM HUP
mark=$1; shift
echo ready
exec > /dev/null 2>&1
read -r released && exit
rm -f -- "$@"

pids() { cut -d / -f 3; }
living() { for pid; do grep -qs '^State:.[^Z]' /proc/$pid/status && echo $pid; done; }
# A child may have dropped the variable.
family() { for pid; do echo $pid; family $(grep -lsx "PPid:.$pid" /proc/[0-9]*/status | pids); done; }
ours() { family $(grep -lsxzF "$mark" /proc/[0-9]*/environ | pids) $(living $found) | sort -u; }

# First they may finish their files, for a second or so. Each later round is for those that were forked meanwhile.
found=$(ours)
kill -s TERM $found
for tenth in 1 2 3 4 5 6 7 8 9 10; do [ "$(living $found)" ] && sleep 0.1; done
for round in 1 2 3 4 5; do found=$(ours); [ "$found" ] || break; kill -s KILL $found; done`;

/** For the environment of each command that is to end when this process does. */
export type Variables = Record<string, string>;

/** Starts the watcher where it can see the commands, with an input that closes when this process ends. */
type StartWatcher = (command: string[]) => Process;

/** Ties commands on this machine to this process. `files` are removed when it ends. */
export async function tether(files: string[]): Promise<Variables> {
  return (await startWatching(onThisMachine, files)).variables;
}

/** Ties one command to this process while it runs. What it leaves in the background, if it finishes, may go on. */
export async function whileTethered(
  run: (variables: Variables) => Promise<number>,
  startWatcher: StartWatcher = onThisMachine,
): Promise<number> {
  const { variables, watcher } = await startWatching(startWatcher, []);
  const ended = run(variables);
  let isInterrupted = false;
  const withdraw = onInterrupt(async () => void (isInterrupted = true));
  return ended.finally(() => {
    withdraw();
    if (!isInterrupted) watcher.stdin.end('released\n');
  });
}

async function startWatching(
  start: StartWatcher,
  files: string[],
): Promise<{ variables: Variables; watcher: Process }> {
  // The name is ours alone, since a tethered command may tether its own.
  const name = `BATONNET_TETHER_${process.pid}`;
  const value = newRunName();
  const watcher = start(['sh', '-c', WATCH, 'batonnet-tether', `${name}=${value}`, ...files]);
  const complaint = await Promise.race([
    once(watcher.stdout, 'data').then(() => undefined),
    failureOf(watcher),
  ]);
  if (complaint !== undefined)
    throw new HostError(`Cannot start the sh that cleans up after commands: ${complaint}`);
  return { variables: { [name]: value }, watcher };
}

function onThisMachine([program, ...args]: string[]): Process {
  // Detached, so that a signal to our process group does not reach it.
  const child = spawn(program, args, { env: PLAIN_ENVIRONMENT, detached: true });
  // Once it is ready, it must not keep us alive.
  child.stdout?.once('data', () => child.unref());
  return processOf(child);
}

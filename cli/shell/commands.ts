import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../common/errors.ts';
import { nearestMatch } from '../../common/suggest.ts';
import { statusOf } from '../../emulator/runtimes/process.ts';
import { MILLISECONDS } from '../../topologies/keys/units.ts';
import { link } from './link.ts';
import { load, stats } from './load-commands.ts';
import { dump, iperf, net, nodes, pingall } from './network.ts';
import { quantityIn } from './quantity.ts';
import type { Command, Session } from './session.ts';
import { where } from './where.ts';

/** So that a command which Ctrl-C has ended, such as ping, prints its summary before the next prompt. */
const FINAL_OUTPUT_MS = 200;

/** Such a command gets no terminal, as it would end with that. */
const BACKGROUND = /&\s*$/;

function fault(kind: 'crash' | 'stop' | 'restart' | 'drain' | 'add', help: string): Command {
  return {
    usage: 'HOST',
    help,
    mostWords: 1,
    words: ({ hostNames }) => hostNames,
    run: (session, [name]) => session.fault(kind, name),
  };
}

const exit: Command = {
  usage: '[STATUS]',
  help: 'Removes the cluster',
  mostWords: 1,
  run(session, [status = '0']) {
    if (!/^\d+$/.test(status) || Number(status) > 255)
      throw new InputError(`${status} is no exit status. Write 0 to 255.`);
    session.exitStatus = Number(status);
  },
};

const COMMANDS: Record<string, Command> = {
  nodes,
  net,
  dump,
  pingall,
  iperf,
  link,
  load,
  stats,
  where,
  crash: fault('crash', 'Cuts its links and kills its programs'),
  stop: fault('stop', "Kills a plain server's programs, and leaves its kernel up"),
  restart: fault('restart', 'Starts it again, with an empty cache'),
  drain: fault('drain', 'Takes a back-end out of service'),
  add: fault('add', 'Puts it back'),
  sleep: {
    usage: 'TIME',
    help: 'Waits, in emulated time',
    mostWords: 1,
    async run({ cluster }, [time = ''], signal) {
      const ms = quantityIn(/^[\d.]+$/.test(time) ? `${time}s` : time, MILLISECONDS);
      await sleep(Math.min(2 ** 31 - 1, ms * cluster.slowdown), undefined, { signal }).catch(() => {}); // Ctrl-C
    },
  },
  attach: {
    usage: 'HOST',
    help: 'Says how to open a second terminal there',
    mostWords: 1,
    words: ({ hostNames }) => hostNames,
    run: (session, [name]) =>
      session.console.print(
        `In another terminal: batonnet attach ${session.host(name).name} --to ${process.pid}`,
      ),
  },
  help: {
    usage: '',
    help: 'Shows this',
    mostWords: 1,
    run({ console }) {
      const rows = [
        ['HOST COMMAND…', 'Runs a command there, such as: client1 curl -i cluster/'],
        ['sh COMMAND…', 'Runs a command on this machine'],
        ...Object.entries(COMMANDS).map(([name, { usage, help }]) => [`${name} ${usage}`, help]),
      ];
      const width = Math.max(...rows.map(([usage]) => usage.length));
      for (const [usage, help] of rows) console.print(`${usage.padEnd(width)}  ${help}`);
    },
  },
  exit,
};
/** Mininet's names. */
const ALIASES: Record<string, string> = { quit: 'exit', links: 'net', xterm: 'attach', '?': 'help' };

/** Does what one line says. */
export async function runLine(session: Session, line: string, signal: AbortSignal): Promise<void> {
  const [, first, rest] = /^\s*([^\s#]\S*)\s*(.*)$/.exec(line) ?? [];
  if (first === undefined) return;
  if (first === 'sh' || session.conditions.has(first)) return runOn(session, first, rest, signal);

  const name = Object.hasOwn(ALIASES, first) ? ALIASES[first] : first;
  if (!Object.hasOwn(COMMANDS, name)) {
    const nearest = nearestMatch(first, [...Object.keys(COMMANDS), ...session.hostNames]);
    throw new InputError(
      `"${first}" is neither a command nor a host. ${nearest ? `Did you mean ${nearest}? ` : ''}Type help, or nodes.`,
    );
  }
  const { usage, mostWords, run } = COMMANDS[name];
  const words = rest.replace(/#.*/, '').split(/\s+/).filter(Boolean);
  if (words.length > mostWords)
    throw new InputError(`"${words[mostWords]}" is one word too many. Write: ${name} ${usage}`.trim());
  await run(session, words, signal);
}

export function completionsOf(session: Session, line: string): string[] {
  const [first, ...rest] = line.trimStart().split(/ +/);
  const later = Object.hasOwn(COMMANDS, first)
    ? (COMMANDS[first].words?.(session) ?? [])
    : ['cluster', ...session.hostNames];
  const words = rest.length === 0 ? [...Object.keys(COMMANDS), 'sh', ...session.hostNames] : later;
  return words.filter((word) => word.startsWith(rest.at(-1) ?? first));
}

/** `place` is a host, or `sh` for this machine. */
async function runOn(
  { cluster, console }: Session,
  place: string,
  command: string,
  signal: AbortSignal,
): Promise<void> {
  if (command === '') throw new InputError(`Say what to run, as in: ${place} ip address`);
  const { output, hasTerminal, variables } = console;
  const status =
    place === 'sh'
      ? await statusOf(
          spawn('sh', ['-c', command], {
            stdio: [hasTerminal ? 'inherit' : 'ignore', process[output], 'inherit'],
            env: { ...process.env, ...variables },
          }),
        )
      : await cluster.sandbox.enter(
          place,
          ['sh', '-c', command],
          output,
          hasTerminal && !BACKGROUND.test(command),
        );
  if (signal.aborted) await sleep(FINAL_OUTPUT_MS);
  else if (status) console.tell(`The command exited with status ${status}.`);
}

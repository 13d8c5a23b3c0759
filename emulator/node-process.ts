import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../common/errors.ts';
import { formatBytes } from '../common/numbers.ts';
import { Queue } from '../common/queue.ts';
import { added, type Counters, type Sample } from '../cluster/counters/counters.ts';
import { frame, unframer } from '../nodes/protocol/framing.ts';
import { REPORTS_FD } from '../nodes/protocol/layout.ts';
import { type Command, commands, type Report, reports } from '../nodes/protocol/messages.ts';
import { PRINTED_MARK } from '../nodes/protocol/printed.ts';
import type { Limits } from '../topologies/topology.ts';
import { launchCommand, type ProgramName } from './machine/programs.ts';
import { endingOf } from './runtimes/process.ts';
import type { ImageServer, Installation, Process } from './runtimes/runtime.ts';

const LOG_CHARACTERS_KEPT = 8000;
const LOG_LINES_SHOWN = 12;
/** A dead process's last output may still be in the pipe. */
const FINAL_OUTPUT_MS = 100;
const PATIENCE_SECONDS = 30;
/** Linux's usual ceiling. Docker may allow a billion, and HAProxy then runs out of memory making room for them all. */
const MOST_DESCRIPTORS = 2 ** 20;

export interface NodeListener {
  /** A report that answers no command. */
  onNews(report: Report, from: string): void;
  /** A line from a user's policy. */
  onPrinted(line: string, from: string): void;
  /** A promise, if the failure is known before its explanation is. */
  onFailure(error: RunError | Promise<RunError>): void;
}

/** What may explain a node's failure. */
export interface Hints {
  limits?: Limits;
  /** The files of the user's that run on it. */
  suspects?: string;
}

/** A node program takes commands on standard input. Its reports must not mix with what it or its children print. */
export function nodeCommand(installation: Installation, program: ProgramName): string[] {
  const script = [
    `[ "$(ulimit -Hn)" -le ${MOST_DESCRIPTORS} ] || ulimit -n ${MOST_DESCRIPTORS}`,
    `exec "$@" ${REPORTS_FD}>&1 >&2`,
  ];
  return ['sh', '-c', script.join('\n'), 'sh', ...launchCommand(installation, program)];
}

/** The control plane's end of one node program. */
export class NodeProcess {
  private readonly waiting = new Queue<(report: Report) => void>();
  private log = '';
  /** The start of a line from a user's policy, whose end is still to come. */
  private halfPrinted = '';
  /** Added to its counters, so that they go on from those of the host's earlier life. */
  private offsets: Counters = {};
  /** The same without the kernel's counters, which a brief sample lacks. */
  private briefOffsets: Counters = {};
  /** Set just before it is killed. */
  private lastSample: Promise<Sample> | undefined;
  private processGroup = 0;
  private server: ImageServer | undefined;

  constructor(
    readonly name: string,
    private readonly child: Process,
    private readonly listener: NodeListener,
    private readonly hints: Hints = {},
  ) {
    child.stderr.setEncoding('utf8').on('data', (text: string) => this.onOutput(text));
    child.stdout.on(
      'data',
      unframer(reports, (report) => this.onReport(report)),
    );
    void child.ended.then(
      (status) => this.lastSample !== undefined || this.fail(`died: ${endingOf(status)}`),
    );
  }

  /** Makes a container part of this host: what it prints goes into the log, and it lives and dies with the program. */
  adopt(server: ImageServer): void {
    this.server = server;
    server.output.on('data', (bytes) => this.addToLog(bytes));
    void server.ended.then(
      (status) =>
        this.lastSample !== undefined ||
        this.fail(`has lost the server of backends.image: ${endingOf(status)}`),
    );
  }

  /** If the program dies or hangs this never settles, and the listener hears of it. */
  ask(command: Command): Promise<Report> {
    this.child.stdin.write(frame(commands, command));
    // Counted in ticks, so that a laptop that has slept does not blame the node.
    let seconds = 0;
    const timer = setInterval(() => {
      if (++seconds === PATIENCE_SECONDS) this.fail(`has not answered for ${PATIENCE_SECONDS} s`);
    }, 1000).unref();
    return new Promise<Report>((resolve) => this.waiting.push(resolve)).finally(() => clearInterval(timer));
  }

  /** For a command whose answer is JSON. */
  async askFor<Answer>(command: Command): Promise<Answer> {
    return JSON.parse(((await this.ask(command)) as { answerJson: string }).answerJson);
  }

  async sample(isBrief = false): Promise<Sample> {
    if (this.lastSample) return this.lastSample;
    const { sample } = (await this.ask({ kind: 'sample', sample: { isBrief } })) as { sample: Sample };
    return { ...sample, counters: added(sample.counters, isBrief ? this.briefOffsets : this.offsets) };
  }

  /** Kills the program and all that it has started. `run` runs a shell command on its host. */
  async kill(run: (command: string) => Promise<unknown>): Promise<void> {
    await (this.lastSample = this.sample().then(({ counters }) => ({ counters })));
    await run(`kill -s KILL -- -${this.processGroup}`);
    await Promise.all([this.child.ended, this.server?.kill()]);
  }

  async continueCountersOf(killed: NodeProcess): Promise<void> {
    const whole = (await this.sample()).counters;
    const brief = (await this.sample(true)).counters;
    this.offsets = added((await killed.sample()).counters, whole, -1);
    this.briefOffsets = Object.fromEntries(
      Object.entries(this.offsets).filter(([name]) => name in brief || !(name in whole)),
    );
  }

  /** Separates what a user's policy has printed from the log. */
  private onOutput(text: string): void {
    const lines = (this.halfPrinted + text).split(/(?<=\n)/);
    this.halfPrinted = '';
    for (const line of lines) {
      const at = line.indexOf(PRINTED_MARK);
      this.addToLog(at < 0 ? line : line.slice(0, at));
      if (at < 0) continue;
      if (line.endsWith('\n')) this.listener.onPrinted(line.slice(at + 1, -1), this.name);
      else this.halfPrinted = line.slice(at);
    }
  }

  private addToLog(output: Buffer | string): void {
    this.log = (this.log + output).slice(-LOG_CHARACTERS_KEPT);
  }

  private onReport(report: Report): void {
    if (report.kind === 'ready') this.processGroup = report.ready.processGroup;
    if (['ready', 'sample', 'answerJson'].includes(report.kind)) this.waiting.shift()!(report);
    else if (report.kind === 'failure') this.listener.onFailure(new RunError(report.failure));
    else this.listener.onNews(report, this.name);
  }

  private fail(what: string): void {
    const explain = (): RunError => {
      const lines = this.log.split('\n').filter((line) => line.trim() !== '');
      const tail = lines
        .slice(-LOG_LINES_SHOWN)
        .map((line) => `\n  ${line}`)
        .join('');
      const message = `${this.name} ${what}. ${tail ? `Its last log lines:${tail}` : 'Its log is empty.'}`;
      return new RunError(message + adviceOn(message, this.hints));
    };
    this.listener.onFailure(sleep(FINAL_OUTPUT_MS).then(explain));
  }
}

/** What probably held a host up, or what it ran out of. */
function adviceOn(message: string, { limits: { memoryBytes } = {}, suspects }: Hints): string {
  if (suspects && /not answered|heap out of memory/.test(message) && !memoryBytes)
    return `\nLook for an endless loop in ${suspects}.`;
  if (/Too many open files|EMFILE/.test(message))
    return '\nIt ran out of descriptors. Raise "ulimit -n", or use fewer connections.';
  if (/unable to create \w+ thread/.test(message))
    return '\nIt could not start its threads. Raise "ulimit -u", or use fewer hosts or backends.server: builtin.';
  // Without memory a host is killed, or else it stalls while the kernel looks for some.
  if (memoryBytes && /SIGKILL|not answered/.test(message))
    return `\nIt probably reached its limits.memory of ${formatBytes(memoryBytes)}. Raise that.`;
  return message.includes('SIGKILL')
    ? '\nIf nobody killed it, this machine ran out of memory. Use fewer hosts or connections, or the simulator.'
    : '';
}

import type { ChildProcess } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../common/errors.ts';
import { Queue } from '../common/queue.ts';
import { frame, unframer } from '../nodes/protocol/framing.ts';
import { CONTROL_FD } from '../nodes/protocol/layout.ts';
import { type Command, commands, type Report, reports } from '../nodes/protocol/messages.ts';
import type { Sandbox } from './runtimes/runtime.ts';
import { endingOf, PLAIN_ENVIRONMENT } from './runtimes/script.ts';

const LOG_CHARACTERS_KEPT = 8000;
const LOG_LINES_SHOWN = 12;
/** A dead process's last words may still be in the pipe. */
const LAST_WORDS_MS = 100;
const PATIENCE_SECONDS = 30;
/** Many small processes share few cores, so helper threads for garbage collection cost more than they save. */
const NODE_FLAGS = ['--single-threaded-gc'];

export interface NodeListener {
  /** A report that answers no command. */
  onNews(report: Report): void;
  onFailure(error: Promise<RunError>): void;
}

/** The control plane's end of one node program. */
export class NodeProcess {
  private readonly child: ChildProcess;
  private readonly control: Duplex;
  private readonly waiting = new Queue<(report: Report) => void>();
  private log = '';

  constructor(
    sandbox: Sandbox,
    readonly name: string,
    host: string,
    programFile: string,
    private readonly listener: NodeListener,
  ) {
    this.child = sandbox.spawn(host, [process.execPath, ...NODE_FLAGS, programFile], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      env: PLAIN_ENVIRONMENT,
      detached: true,
    });
    for (const output of [this.child.stdout!, this.child.stderr!]) {
      output.on('data', (bytes) => (this.log = (this.log + bytes).slice(-LOG_CHARACTERS_KEPT)));
    }
    this.control = this.child.stdio[CONTROL_FD] as Duplex;
    this.control.on('error', () => {}); // its exit says more
    this.control.on(
      'data',
      unframer(reports, (report) => this.onReport(report)),
    );
    this.child.on('error', (error) => this.fail(`could not start: ${error.message}`));
    this.child.on('exit', (status, signal) => this.fail(`died: ${endingOf(status, signal)}`));
  }

  /** If the program dies or hangs this never settles, and the listener hears of it. */
  ask(command: Command): Promise<Report> {
    this.control.write(frame(commands, command));
    // Counted in ticks, so that a laptop that has slept does not blame the node.
    let seconds = 0;
    const timer = setInterval(() => {
      if (++seconds === PATIENCE_SECONDS) this.fail(`has not answered for ${PATIENCE_SECONDS} s`);
    }, 1000).unref();
    return new Promise<Report>((resolve) => this.waiting.push(resolve)).finally(() => clearInterval(timer));
  }

  private onReport(report: Report): void {
    if (report.kind === 'ready' || report.kind === 'sample') this.waiting.shift()!(report);
    else if (report.kind === 'failure')
      this.listener.onFailure(Promise.resolve(new RunError(report.failure)));
    else this.listener.onNews(report);
  }

  private fail(what: string): void {
    const explain = (): RunError => {
      const lines = this.log.split('\n').filter((line) => line.trim() !== '');
      const tail = lines
        .slice(-LOG_LINES_SHOWN)
        .map((line) => `\n  ${line}`)
        .join('');
      return new RunError(
        `${this.name} ${what}. ${tail ? `Its last log lines:${tail}` : 'Its log is empty.'}`,
      );
    };
    this.listener.onFailure(sleep(LAST_WORDS_MS).then(explain));
  }
}

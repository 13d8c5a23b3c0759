import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { clearLine, createInterface, cursorTo, type Interface } from 'node:readline';
import { codeOf, fileProblem } from '../../common/errors.ts';
import { makeFolder } from '../../reports/folder/make-folder.ts';

const PROMPT = 'batonnet> ';
const MOST_HISTORY = 1000;
const HISTORY_FILE = join(process.env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'batonnet/history');

export interface Line {
  text: string;
  number: number;
  /** Says that Ctrl-C has ended this command. */
  signal: AbortSignal;
}

/** The whole words that the last word of a line could become. */
type Completer = (line: string) => string[];

/** Lines from a terminal, with history and completion, or else from a script. */
export class Prompt {
  readonly isTerminal = process.stdin.isTTY === true;
  private reader: Interface | undefined;
  /** The newest first. */
  private history: string[] = [];
  private keepsHistory = true;

  constructor(private readonly tell: (text: string) => void) {}

  async *lines(complete: Completer): AsyncIterable<Line> {
    let number = 0;
    let stopper = new AbortController();
    if (!this.isTerminal) {
      this.reader = createInterface({ input: process.stdin, crlfDelay: Infinity });
      for await (const text of this.reader) yield { text, number: ++number, signal: stopper.signal };
      return;
    }
    // As in any shell, Ctrl-C ends only the command that is running.
    const usualListeners = process.listeners('SIGINT');
    process.removeAllListeners('SIGINT').on('SIGINT', () => stopper.abort());
    this.withHistoryFile(
      () => (this.history = readFileSync(HISTORY_FILE, 'utf8').split('\n').filter(Boolean)),
    );
    try {
      for (let typed = await this.ask(complete); typed.length > 0; typed = await this.ask(complete)) {
        for (const text of typed) {
          stopper = new AbortController();
          yield { text, number: ++number, signal: stopper.signal };
          if (stopper.signal.aborted) break;
        }
      }
    } finally {
      // The cluster's end may have to wait for a node that hangs, and Ctrl-C must cut that short.
      process.removeAllListeners('SIGINT');
      for (const listener of usualListeners) process.once('SIGINT', listener);
    }
    this.tell('');
  }

  /** Prints a line above whatever is being typed. */
  say(text: string): void {
    const typing = this.isTerminal ? this.reader : undefined;
    if (typing) {
      cursorTo(process.stderr, 0);
      clearLine(process.stderr, 0);
    }
    this.tell(text);
    typing?.prompt(true);
  }

  close(): void {
    this.reader?.close();
  }

  /** Several lines if they were pasted, and none at Ctrl-D. The terminal is free for a command afterwards. */
  private ask(complete: Completer): Promise<string[]> {
    const typed: string[] = [];
    const reader = (this.reader = createInterface({
      input: process.stdin,
      output: process.stderr,
      prompt: PROMPT,
      terminal: true,
      history: this.history,
      historySize: MOST_HISTORY,
      completer: (line: string) => [complete(line).map((word) => `${word} `), line.split(' ').at(-1)!],
    }));
    reader.on('line', (text) => typed.push(text) === 1 && setImmediate(() => reader.close()));
    reader.on('history', (history) => {
      this.history = history;
      this.withHistoryFile(() => {
        makeFolder(dirname(HISTORY_FILE));
        writeFileSync(HISTORY_FILE, history.join('\n'), { mode: 0o600 });
      });
    });
    reader.on('SIGINT', () => {
      reader.write(null, { ctrl: true, name: 'e' });
      reader.write(null, { ctrl: true, name: 'u' });
      this.say('Type exit, or Ctrl-D, to leave.');
    });
    reader.prompt();
    return new Promise((resolve) =>
      reader.on('close', () => {
        this.reader = undefined;
        resolve(typed);
      }),
    );
  }

  private withHistoryFile(use: () => void): void {
    try {
      if (this.keepsHistory) use();
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return;
      this.keepsHistory = false;
      this.tell(`History is not kept in ${HISTORY_FILE}, because ${fileProblem(error)}.`);
    }
  }
}

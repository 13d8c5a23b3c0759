import { monotonicMs } from '../protocol/clock.ts';
import { threadSecondsOfFamily } from './processes.ts';

/** A program that has used less of a core than this has no full thread, and its threads, which may be a thousand, are not read. */
const WORTH_A_LOOK = 0.5;

/** Finds out whether a server or a proxy is held back by the one core that each of its threads can use. */
export class ThreadWatch {
  private totalSeconds = 0;
  private last = { atMs: monotonicMs(), cpuSeconds: 0 };
  private threads = new Map<string, number>();

  constructor(
    private readonly pid: number,
    private readonly cpuSeconds: () => number,
  ) {}

  /** The CPU time of whichever thread was busiest between each two calls, added up. */
  busiestSeconds(): number {
    const now = { atMs: monotonicMs(), cpuSeconds: this.cpuSeconds() };
    let seconds = now.cpuSeconds - this.last.cpuSeconds;
    if (1000 * seconds >= WORTH_A_LOOK * (now.atMs - this.last.atMs)) {
      const threads = threadSecondsOfFamily(this.pid);
      const used = [...threads].map(([thread, total]) => total - (this.threads.get(thread) ?? 0));
      seconds = Math.min(seconds, Math.max(0, ...used));
      this.threads = threads;
    }
    this.last = now;
    return (this.totalSeconds += seconds);
  }
}

import { readLog } from './log.ts';
import type { Log } from './parsed-log.ts';
import type { LogNeeds, LogOptions } from './specs.ts';

/** Keeps the logs of a sweep. Each is read once, because a pipe cannot be read again and a live log would have changed. */
export class LogCache {
  private readonly logs = new Map<string, Log>();
  private readonly wanted: LogNeeds = { durations: false, prefixes: false, urls: false };

  /** Call it for every point before the first is read. A need that comes later has the log read again. */
  expect({ durations = false, prefixes = false, urls = false }: LogNeeds): void {
    this.wanted.durations ||= durations;
    this.wanted.prefixes ||= prefixes;
    this.wanted.urls ||= urls;
  }

  /** The log may have more than is needed. */
  async read(files: string | string[], options: LogOptions | undefined, needs: LogNeeds): Promise<Log> {
    this.expect(needs);
    const key = JSON.stringify([files, options, this.wanted]);
    if (!this.logs.has(key)) this.logs.set(key, await readLog(files, options, { ...this.wanted }));
    return this.logs.get(key)!;
  }
}

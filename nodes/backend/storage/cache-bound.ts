import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Counters } from '../../../cluster/counters/counters.ts';
import { codeOf } from '../../../common/errors.ts';
import type { Loop } from '../../io/loop.ts';
import type { Cgroup } from '../../protocol/storage-plan.ts';

/** Real time. */
const PERIOD_MS = 50;

/** A cgroup's files, by its version. Unlike v2's memory.max, memory.high never has a process killed. */
const FILES = {
  1: { limit: 'memory.limit_in_bytes', usage: 'memory.usage_in_bytes', empty: 'memory.force_empty' },
  2: { limit: 'memory.high', usage: 'memory.current', empty: 'memory.high' },
};

/**
 * Holds a server's page cache to a size. A cgroup has one limit for the cache and all other memory together, so the
 * limit must follow the server's own memory as that grows and shrinks.
 */
export class CacheBound {
  readonly counters = { cacheByteMs: 0, serverByteMs: 0, cacheFull: 0 } satisfies Counters;
  private readonly files: (typeof FILES)[1];
  private lastMs: number;

  constructor(
    private readonly loop: Loop,
    private readonly cgroup: Cgroup,
    private readonly cacheBytes: number,
  ) {
    this.files = FILES[cgroup.version];
    this.lastMs = loop.nowMs;
    this.adjust();
    loop.every(PERIOD_MS, () => this.adjust());
  }

  /** Call it while the cgroup has no process. */
  static empty({ version, folder }: Cgroup): void {
    writeFileSync(join(folder, FILES[version].empty), '0');
  }

  private adjust(): void {
    const { loop, counters, files, cgroup } = this;
    const stat = this.read('memory.stat');
    const cachedBytes = numberIn(stat, 'active_file') + numberIn(stat, 'inactive_file');
    const serverBytes = Math.max(0, Number(this.read(files.usage)) - cachedBytes);
    counters.cacheByteMs += cachedBytes * (loop.nowMs - this.lastMs);
    counters.serverByteMs += serverBytes * (loop.nowMs - this.lastMs);
    counters.cacheFull =
      cgroup.version === 1
        ? Number(this.read('memory.failcnt'))
        : numberIn(this.read('memory.events'), 'high');
    this.lastMs = loop.nowMs;
    try {
      writeFileSync(join(cgroup.folder, files.limit), String(Math.round(this.cacheBytes + serverBytes)));
    } catch (error) {
      // v1 keeps the old limit if too many pages are in use to get down to the new one.
      if (codeOf(error) !== 'EBUSY') throw error;
    }
  }

  private read(file: string): string {
    return readFileSync(join(this.cgroup.folder, file), 'utf8');
  }
}

function numberIn(table: string, name: string): number {
  return Number(new RegExp(`^${name} (\\d+)$`, 'm').exec(table)![1]);
}

import { openSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { Counters } from '../../../cluster/counters/counters.ts';
import { codeOf } from '../../../common/errors.ts';
import { KB, sum } from '../../../common/numbers.ts';
import type { Loop } from '../../io/loop.ts';
import { withoutPreemption } from '../../native/scheduling.ts';
import type { Cgroup } from '../../protocol/storage-plan.ts';

/** Real time. */
const PERIOD_MS = 50;
/** The least that Linux evicts at once. */
const BATCH_BYTES = 128 * KB;

/** A cgroup's files, by its version, and the value that lifts the limit. */
const FILES = {
  1: { usage: 'memory.usage_in_bytes', limit: 'memory.limit_in_bytes', noLimit: '-1' },
  2: { usage: 'memory.current', limit: 'memory.high', noLimit: 'max' },
};

/** The rows of memory.stat that are a server's own memory, by version. v1 has the kernel's part in a file of its own. */
const SERVER_ROWS = {
  1: ['rss', 'shmem'],
  2: ['anon', 'shmem', 'sock', 'kernel_stack', 'pagetables', 'slab'],
};

/**
 * Holds a server's page cache to a size, by having Linux evict what it would if memory were full.
 *
 * A standing limit on the cgroup would not do. It would count the server's own memory against the cache. And a page cannot
 * be evicted while it waits for the disk or for a socket, so a small cache can fill with such pages, and the server
 * would then get no memory at all. So the limit allows for the server's memory, and is lifted as soon as it has been met.
 */
export class CacheBound {
  readonly counters = { cacheByteMs: 0, serverByteMs: 0, cacheFull: 0 } satisfies Counters;
  private readonly files: (typeof FILES)[1];
  private readonly limitFd: number;
  private missedBytes = 0;
  private measuredMs: number;

  constructor(
    private readonly loop: Loop,
    private readonly cgroup: Cgroup,
    private readonly cacheBytes: number,
  ) {
    this.files = FILES[cgroup.version];
    this.limitFd = openSync(join(cgroup.folder, this.files.limit), 'w');
    this.measuredMs = loop.nowMs;
    loop.every(PERIOD_MS, () => this.trim());
  }

  /** The server is about to read a file from the disk. */
  onMiss(sizeBytes: number): void {
    if ((this.missedBytes += sizeBytes) >= BATCH_BYTES) this.trim();
  }

  /** Call it while the cgroup has no process. */
  empty(): void {
    this.evictDownTo(0);
  }

  private trim(): void {
    const { loop, counters, cgroup } = this;
    const stat = this.read('memory.stat');
    const bytesIn = (rows: string[]): number => sum(rows.map((row) => numberIn(stat, row)));
    const kernelBytes = cgroup.version === 1 ? Number(this.read('memory.kmem.usage_in_bytes')) : 0;
    // Not the usage less the cache: the rows may be out of date, and the cache changes fastest.
    const serverBytes = bytesIn(SERVER_ROWS[cgroup.version]) + kernelBytes;
    counters.cacheByteMs += bytesIn(['active_file', 'inactive_file']) * (loop.nowMs - this.measuredMs);
    counters.serverByteMs += serverBytes * (loop.nowMs - this.measuredMs);
    this.measuredMs = loop.nowMs;
    this.missedBytes = 0;

    const limitBytes = Math.round(this.cacheBytes + serverBytes);
    if (Number(this.read(this.files.usage)) <= limitBytes) return;
    counters.cacheFull++;
    this.evictDownTo(limitBytes);
  }

  private evictDownTo(limitBytes: number): void {
    withoutPreemption(() => {
      try {
        writeSync(this.limitFd, String(limitBytes), 0);
      } catch (error) {
        // It has evicted all that it could.
        if (codeOf(error) !== 'EBUSY') throw error;
      }
      writeSync(this.limitFd, this.files.noLimit, 0);
    });
  }

  private read(file: string): string {
    return readFileSync(join(this.cgroup.folder, file), 'utf8');
  }
}

function numberIn(table: string, name: string): number {
  return Number(new RegExp(`^${name} (\\d+)$`, 'm').exec(table)![1]);
}

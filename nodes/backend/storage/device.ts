import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Counters } from '../../../cluster/counters/counters.ts';
import { SECTOR_BYTES } from '../../native/sys.ts';
import type { Cgroup } from '../../protocol/storage-plan.ts';

/** Columns of a block device's stat file. A read that was merged with another was still a read to the throttle. */
const READS = 0;
const MERGED_READS = 1;
const SECTORS_READ = 2;
const READING_MS = 3;

/** The block device that a folder is mounted from. */
export class Device {
  /** Such as 7:3. */
  private readonly number: string;

  constructor(folder: string) {
    const { dev } = statSync(folder);
    // As in makedev(3), for numbers that fit 32 bits.
    this.number = `${(dev >>> 8) & 0xfff}:${(dev & 0xff) | ((dev >>> 12) & 0xfff00)}`;
  }

  /** Limits the reads of a cgroup's processes, in real time. */
  throttle(
    { version, folder }: Cgroup,
    { iops, bytesPerSecond }: { iops?: number; bytesPerSecond?: number },
  ): void {
    const limits = [
      { value: iops, v1: 'blkio.throttle.read_iops_device', v2: 'riops' },
      { value: bytesPerSecond, v1: 'blkio.throttle.read_bps_device', v2: 'rbps' },
    ];
    for (const { value, v1, v2 } of limits) {
      if (value === undefined) continue;
      if (version === 1) writeFileSync(join(folder, v1), `${this.number} ${value}`);
      else writeFileSync(join(folder, 'io.max'), `${this.number} ${v2}=${value}`);
    }
  }

  /** A read reaches the device only when the throttle has let it go, so its time there is this machine's alone. */
  counters(slowdown: number): Counters {
    const columns = readFileSync(`/sys/dev/block/${this.number}/stat`, 'utf8').trim().split(/ +/).map(Number);
    return {
      diskReads: columns[READS] + columns[MERGED_READS],
      diskReadBytes: SECTOR_BYTES * columns[SECTORS_READ],
      realDiskMs: columns[READING_MS] / slowdown,
    };
  }
}

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Counters } from '../../../cluster/counters/counters.ts';
import { codeOf } from '../../../common/errors.ts';
import type { BackendGroup } from '../../../topologies/topology.ts';
import type { Context } from '../../host/program.ts';
import { diskDir } from '../../protocol/layout.ts';
import { readStoragePlan, type StorageCgroups } from '../../protocol/storage-plan.ts';
import type { Site } from '../servers/site.ts';
import { CacheBound } from './cache-bound.ts';
import { Device } from './device.ts';
import { PageCache } from './page-cache.ts';

/** A back-end's page cache and block device, under `storage: real`. nodes/disks/ has made the device. */
export class RealStorage {
  readonly pageCache: PageCache;
  private readonly cgroups: StorageCgroups;
  private readonly device: Device;
  private readonly bound: CacheBound;

  constructor(
    private readonly context: Context,
    private readonly group: BackendGroup,
    site: Site,
  ) {
    this.cgroups = readStoragePlan().hosts[context.name];
    this.device = new Device(diskDir(context.name));
    this.bound = new CacheBound(context.loop, this.cgroups.memory, group.cacheBytes);
    this.pageCache = new PageCache(site, (sizeBytes) => this.bound.onMiss(sizeBytes));
    // A host that is restarted has lost its memory.
    if (context.life > 0) this.bound.empty();
  }

  /** Call it once the server has started. Its program's own pages then stay outside, and take none of the cache. */
  confine(pids: number[]): void {
    const { context, group, cgroups } = this;
    const { loop } = context;
    const slowed = (rate: number | undefined): number | undefined => rate && Math.round(rate / loop.slowdown);
    this.device.throttle(cgroups.io, {
      iops: slowed(group.disk?.iops),
      bytesPerSecond: slowed(group.disk?.bytesPerSecond),
    });
    for (const { folder } of [cgroups.memory, cgroups.io]) for (const pid of pids) moveInto(folder, pid);
  }

  counters(): Counters {
    const { device, bound, pageCache, group, context } = this;
    const read = device.counters(context.loop.slowdown);
    const { iops = Infinity, bytesPerSecond = Infinity } = group.disk ?? {};
    return {
      ...read,
      ...bound.counters,
      askedPageBytes: pageCache.askedPageBytes,
      // How much of each of the throttle's two allowances has been used.
      diskBusyMs: (1000 * read.diskReadBytes!) / bytesPerSecond,
      diskOccupiedMs: (1000 * read.diskReads!) / iops,
    };
  }
}

function moveInto(cgroup: string, pid: number): void {
  try {
    writeFileSync(join(cgroup, 'cgroup.procs'), String(pid));
  } catch (error) {
    // It has ended meanwhile.
    if (codeOf(error) !== 'ESRCH') throw error;
  }
}

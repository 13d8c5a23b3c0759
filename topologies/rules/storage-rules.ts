import { formatBytes, MB } from '../../common/numbers.ts';
import { architectureOf } from '../parts/architectures.ts';
import { DEFAULT_SERVER, servers } from '../parts/servers.ts';
import type { Topology } from '../topology.ts';
import type { RefuseIf } from './finding.ts';

/** Linux counts a cgroup's memory in batches of 256 KB for each core, so it cannot keep to less. */
const LEAST_CACHE_BYTES = 2 * MB;

/** What `backends.storage: real` needs. */
export function checkStorage(topology: Topology, refuseIf: RefuseIf): void {
  const { backends, engine, policy, persistent, slowdown } = topology;
  const isEmulated = engine === 'emulate';
  backends.forEach(({ storage, server, cacheBytes, disk, gms }, index) => {
    if (storage !== 'real') return;
    const path = `backends.${index}.storage` as const;
    refuseIf(engine === 'model', path, 'the model has only the disks of its profile. Use engine: emulate.');
    refuseIf(architectureOf(topology).hasOrigin, path, 'caches have no disk. Use another architecture.');
    refuseIf(gms, path, 'Linux has no global memory. Remove one of the two.');
    refuseIf(
      !servers[server].runsApart,
      path,
      `${servers[server].label} would stop its whole node at each read. Use server: ${DEFAULT_SERVER}.`,
    );
    refuseIf(
      cacheBytes < LEAST_CACHE_BYTES,
      `backends.${index}.cache`,
      `Linux cannot hold its page cache to less than ${formatBytes(LEAST_CACHE_BYTES)}. Make it larger.`,
    );
    refuseIf(
      isEmulated && persistent !== undefined && 'diskQueue' in policy.options,
      path,
      `${policy.name} asks how many reads wait for the disk, and Linux does not count those that a throttle holds. Use modelled storage, or another policy.`,
    );
    refuseIf(
      isEmulated && slowdown !== 'auto' && !Number.isInteger((disk?.iops ?? 0) / slowdown),
      'slowdown',
      `Linux takes only a whole number of reads a second. Choose a slowdown that divides backends.disk.iops, which is ${disk?.iops}.`,
    );
  });
}

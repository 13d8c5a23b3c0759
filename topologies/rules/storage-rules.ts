import { formatBytes, MB } from '../../common/numbers.ts';
import { architectureOf } from '../parts/architectures.ts';
import { DEFAULT_SERVER, servers } from '../parts/servers.ts';
import type { BackendGroup, Topology } from '../topology.ts';
import type { RefuseIf } from './finding.ts';

/** Linux counts a cgroup's memory in batches of 256 KB for each core, so it cannot keep to less. */
const LEAST_CACHE_BYTES = 2 * MB;

/** Linux's throttle lets a whole number of reads go in each tenth of a second. */
const IOPS_STEP = 10;
const MOST_IOPS_ERROR = 0.02;

/** Why Linux would not keep to a group's `disk.iops`. Undefined if it would. */
export function iopsProblemOf({ disk }: BackendGroup, { engine, slowdown }: Topology): string | undefined {
  const step = IOPS_STEP * (slowdown === 'auto' ? 1 : slowdown);
  const iops = disk?.iops;
  if (engine !== 'emulate' || iops === undefined || (iops % step) / iops <= MOST_IOPS_ERROR) return undefined;
  const lower = iops - (iops % step);
  const outcome =
    lower > 0
      ? `the disk will make only about ${lower} reads a second. Write ${lower} or`
      : 'the disk will not keep to this. Write';
  return `Linux throttles in steps of ${step}${step > IOPS_STEP ? ' at this slowdown' : ''}, so ${outcome} ${lower + step}.`;
}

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

import { HostError } from '../common/errors.ts';
import { countOf, formatBytes, GB, KB, sum } from '../common/numbers.ts';
import { inWholePages, PAGE_BYTES } from '../cluster/hardware/paged-cache.ts';
import type { Job } from '../cluster/job/job.ts';
import { carriedRequestsOf, lastEndOf } from '../cluster/job/plan.ts';
import { LARGEST_DOCUMENT_BYTES } from '../nodes/protocol/layout.ts';
import { backendsOf, hasOnlyRealStorage } from '../topologies/topology.ts';
import { targetAt } from '../traces/workload.ts';
import { machineBytes } from './machine/capacity.ts';

// Which of a workload's files an emulated run needs, and whether this machine has room for them.

/** A file takes whole pages, and an inode besides. */
const INODE_BYTES = KB;
/** More would make every point slow to start. */
const MOST_BYTES_WRITTEN = 2 * GB;
const WRITTEN_BYTES_TRIED = [Infinity, 64 * KB, PAGE_BYTES];
/** Beyond this many requests, it is quicker to write every file than to find those that are asked for. */
const MOST_REQUESTS_SCANNED = 20_000_000;

export interface FilePlan {
  /** By target: 1 if the replay can reach it. */
  wanted: Uint8Array;
  /** How much of each file is written. The rest is a hole. */
  writtenBytes: number;
  /** The memory that they take. 0 if no back-end reads them from there. */
  memoryBytes: number;
}

/** Throws if the files would not fit in memory even as holes. */
export function planFiles({
  topology,
  workload,
  plan,
}: Pick<Job, 'topology' | 'workload' | 'plan'>): FilePlan {
  const { firstRequest, totalRequests } = plan;
  const { sizes } = workload;
  const wanted = new Uint8Array(sizes.length);
  if (topology.workload?.urls === 'logged') return { wanted, writtenBytes: Infinity, memoryBytes: 0 };
  if (totalRequests > MOST_REQUESTS_SCANNED) wanted.fill(1);
  else for (let at = firstRequest, end = lastEndOf(plan); at < end; at++) wanted[targetAt(workload, at)] = 1;
  for (const request of carriedRequestsOf(plan)) wanted[targetAt(workload, request)] = 1;
  if (hasOnlyRealStorage(topology)) return { wanted, writtenBytes: Infinity, memoryBytes: 0 };

  const memoryWith = (writtenBytes: number): number =>
    sizes.reduce(
      (total, size, target) =>
        total + wanted[target] * (INODE_BYTES + inWholePages(Math.min(size, writtenBytes))),
      0,
    );
  const memoryBytes = machineBytes();
  const roomBytes = Math.min(MOST_BYTES_WRITTEN, memoryBytes / 4);
  const writtenBytes = WRITTEN_BYTES_TRIED.find((bytes) => memoryWith(bytes) <= roomBytes) ?? 0;
  if (memoryWith(writtenBytes) > memoryBytes / 2) {
    throw new HostError(
      `The workload's ${countOf(sum(wanted), 'file')} take ${formatBytes(memoryWith(0))} even with no content, and must fit in half of this ` +
        `machine's memory (${formatBytes(memoryBytes / 2)}). Replay a part of it with workload.requests, or use the simulator.`,
    );
  }
  return { wanted, writtenBytes, memoryBytes: memoryWith(writtenBytes) };
}

/** Real caches hold real bytes. Throws if this machine has no room for them. */
export function checkCachesFit({ topology, workload }: Job, wanted: Uint8Array): void {
  const sizes = workload.sizes.map((size, target) => size * wanted[target]);
  const remedy = 'Replay less of the workload, or use the simulator.';
  if (sizes.some((size) => size > LARGEST_DOCUMENT_BYTES))
    throw new HostError(
      `An emulated cache carries files of ${formatBytes(LARGEST_DOCUMENT_BYTES)} at most, and the workload has a larger one. ${remedy}`,
    );
  const dataBytes = sum(sizes);
  const heldBytes = sum(backendsOf(topology).map(({ cacheBytes }) => Math.min(cacheBytes, dataBytes)));
  if (heldBytes > machineBytes() / 2)
    throw new HostError(
      `The caches could come to hold ${formatBytes(heldBytes)}, which is over half of this machine's memory. Make them smaller. ${remedy}`,
    );
}

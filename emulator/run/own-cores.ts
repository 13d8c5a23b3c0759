import type { CoreClaim, Job } from '../../cluster/job/job.ts';
import { sum } from '../../common/numbers.ts';
import { backendsOf, hasOwnServer, hasRealStorage, type Topology } from '../../topologies/topology.ts';
import { shareOfRoom } from '../cluster.ts';
import { planFiles } from '../file-plan.ts';
import { coresToPass, firstSlowdownOf, type Outlook } from './auto-slowdown.ts';

/** On so many a run does as well as on a whole machine. */
export const AMPLE_CORES = 4;
/** Real time. Much of a short run goes on building its cluster, so two of them at half the speed still end sooner. */
const SHORT_RUN_MS = 30_000;

/** How many of the shared cores a run should have. `outlook` is for the whole machine. */
export async function coresWanted(
  job: Job,
  outlook: Outlook,
  claim: CoreClaim,
  runtime: string,
): Promise<number> {
  const { topology } = job;
  // Docker starts an image's server, so it would not keep to its cluster's cores.
  if (topology.backends.some(({ own }) => own?.image !== undefined)) return claim.total;
  const forWork = claim.isFixed
    ? claim.fairShare
    : isEasilyDisturbed(topology)
      ? Infinity
      : coresForWork(outlook, claim.fairShare);
  // A run holds as large a part of the cores as it takes of the memory or the threads, so those cannot run out.
  const cacheBytes = topology.origin ? sum(backendsOf(topology).map((cache) => cache.cacheBytes)) : 0;
  const share = await shareOfRoom(topology, runtime, planFiles(job).memoryBytes + cacheBytes);
  return Math.min(claim.total, Math.max(forWork, Math.ceil(share * claim.total)));
}

/** The fewest on which it would probably pass and take no longer. A short run may take twice as long, to keep to its fair share. */
export function coresForWork(outlook: Outlook, fairShare: number): number {
  const slowdown = firstSlowdownOf(outlook);
  const needed = coresToPass(outlook, slowdown);
  if (needed <= fairShare || outlook.topology.slowdown !== 'auto') return needed;
  const onFewer = firstSlowdownOf({ ...outlook, cores: fairShare });
  const isBearable = onFewer <= 2 * slowdown && onFewer * outlook.lengthMs <= SHORT_RUN_MS;
  return isBearable ? Math.max(fairShare, coresToPass(outlook, onFewer)) : needed;
}

/** Nothing predicts what a user's server or a real disk takes. And faults are timed by this process, which another run may hold up. */
function isEasilyDisturbed(topology: Topology): boolean {
  return hasOwnServer(topology) || hasRealStorage(topology) || topology.faults !== undefined;
}

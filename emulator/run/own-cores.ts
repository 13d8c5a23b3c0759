import type { CoreClaim, Job } from '../../cluster/job/job.ts';
import { sum } from '../../common/numbers.ts';
import { backendsOf, hasOwnServer, hasRealStorage, type Topology } from '../../topologies/topology.ts';
import { shareOfRoom } from '../cluster.ts';
import { planFiles } from '../file-plan.ts';
import { coresToKeepUp, type Outlook } from './auto-slowdown.ts';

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
  const forWork = claim.each ?? (isEasilyDisturbed(topology) ? Infinity : coresToKeepUp(outlook));
  // A run holds as large a part of the cores as it takes of the memory or the threads, so those cannot run out.
  const cacheBytes = topology.origin ? sum(backendsOf(topology).map((cache) => cache.cacheBytes)) : 0;
  const share = await shareOfRoom(topology, runtime, planFiles(job).memoryBytes + cacheBytes);
  return Math.min(claim.total, Math.max(forWork, Math.ceil(share * claim.total)));
}

/** Nothing predicts what a user's server or a real disk takes. And faults are timed by this process, which another run may hold up. */
function isEasilyDisturbed(topology: Topology): boolean {
  return hasOwnServer(topology) || hasRealStorage(topology) || topology.faults !== undefined;
}

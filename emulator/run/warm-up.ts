import { InputError } from '../../common/errors.ts';
import { countOf, formatNumber } from '../../common/numbers.ts';
import { inWholePages } from '../../cluster/hardware/paged-cache.ts';
import type { Job } from '../../cluster/job/job.ts';
import type { Journal } from '../../cluster/job/journal.ts';
import { carriedRequestsOf, planStart, type ReplayPlan } from '../../cluster/job/plan.ts';
import { cachedTargetsFile, journalFile } from '../../nodes/protocol/layout.ts';
import { inThread } from '../../simulator/threads/threads.ts';
import { backendName } from '../../topologies/hosts.ts';
import { backendsOf } from '../../topologies/topology.ts';
import type { FilePlan } from '../file-plan.ts';
import { fileOf, type Sandbox } from '../runtimes/runtime.ts';
import { putFiles } from '../staging.ts';

/** So many real requests let the queues settle, and the programs compile. */
const REAL_REQUESTS_A_CONNECTION = 5;
/** A journal takes about 75 bytes for each request. */
const MOST_SIMULATED_REQUESTS = 10_000_000;

/** The part of a plan that runs on real packets: all of it, unless its warm-up is to be simulated. */
export function realPartOf({ topology, plan }: Pick<Job, 'topology' | 'plan'>): ReplayPlan {
  if (topology.workload!.warmupEngine !== 'simulate') return plan;
  const { warmupRequests, totalRequests } = plan;
  const real = Math.min(
    REAL_REQUESTS_A_CONNECTION * topology.clients.connections,
    Math.floor(warmupRequests / 2),
  );
  const simulated = warmupRequests - real;
  if (simulated > MOST_SIMULATED_REQUESTS) {
    throw new InputError(
      `workload.warmup is ${countOf(warmupRequests, 'request')}, and an emulated run can take its state from ` +
        `${formatNumber(MOST_SIMULATED_REQUESTS)} at most. Make the warm-up shorter.`,
    );
  }
  return { ...plan, firstRequest: simulated, warmupRequests: real, totalRequests: totalRequests - simulated };
}

/** Simulates what the job asks to have simulated, and returns the plan for the rest. */
export async function simulateWarmup(job: Job): Promise<{ plan: ReplayPlan; journal?: Journal }> {
  const { topology } = job;
  let { plan } = job;
  if (topology.workload!.warmupEngine === 'simulate' && plan.warmupMs > 0) {
    const { requests, errors } = await inThread('simulate', {
      ...job,
      plan: planStart({ durationMs: plan.warmupMs }),
    });
    plan = { ...plan, warmupMs: 0, warmupRequests: requests + errors };
  }
  plan = realPartOf({ topology, plan });
  if (plan.firstRequest === 0) return { plan };
  const { carried, arrivals, ...journal } = await inThread('writeJournal', {
    ...job,
    plan: planStart({ totalRequests: plan.firstRequest }),
  });
  const more = carriedRequestsOf({ carried }).length;
  return {
    plan: {
      ...plan,
      carried,
      arrivals,
      warmupRequests: plan.warmupRequests + more,
      totalRequests: plan.totalRequests + more,
    },
    journal,
  };
}

/** Puts each host's notes where it finds them as it starts. The files that a real page cache starts with become wanted. */
export async function stageJournal(
  sandbox: Sandbox,
  journal: Journal,
  { topology, workload }: Job,
  { wanted }: FilePlan,
): Promise<void> {
  const files = (['caches', 'policies'] as const).flatMap((part) =>
    Object.entries(journal[part]).map(([host, notes]) => fileOf(journalFile(part, host), notes)),
  );
  // A request may go to another node this time, so each gets them all.
  for (const host of journal.reads ? Object.keys(journal.caches) : [])
    files.push(fileOf(journalFile('reads', host), journal.reads!));
  backendsOf(topology).forEach(({ storage, cacheBytes }, node) => {
    if (storage !== 'real') return;
    const targets = lastUsedIn(journal.caches[backendName(node)], workload.sizes, cacheBytes);
    for (const target of targets) wanted[target] = 1;
    files.push(fileOf(cachedTargetsFile(backendName(node)), targets.join('\n')));
  });
  const notEmpty = files.filter(({ sizeBytes }) => sizeBytes > 0);
  await putFiles(sandbox, notEmpty, { purpose: 'put the warm-up in memory', remedy: 'Make it shorter.' });
}

/** What an LRU cache holds after these notes of its use, the oldest first. */
function lastUsedIn(notes: Float64Array, sizes: Float64Array, cacheBytes: number): number[] {
  const targets = new Set<number>();
  for (let at = notes.length - 1, roomBytes = cacheBytes; at >= 0; at--) {
    const target = notes[at] < 0 ? ~notes[at] : notes[at];
    if (targets.has(target) || sizes[target] > cacheBytes) continue;
    if ((roomBytes -= inWholePages(sizes[target])) < 0) break;
    targets.add(target);
  }
  return [...targets].reverse();
}

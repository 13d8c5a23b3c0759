import { InputError } from '../../common/errors.ts';
import { countOf, formatNumber } from '../../common/numbers.ts';
import type { WorkloadSpec } from '../../topologies/topology.ts';
import { lengthOf, type Workload } from '../../traces/workload.ts';

/** How many requests of an endless workload are measured if the file sets no end. */
const DEFAULT_REQUESTS = 20_000;

/** Which part of a run is measured. What has no limit is Infinity. */
export interface ReplayPlan {
  /** Where in the workload the replay starts. The counts below are from there. */
  firstRequest: number;
  warmupRequests: number;
  warmupMs: number;
  /** With the warm-up. */
  totalRequests: number;
  /** After the warm-up. */
  durationMs: number;
  /** After the duration: how long to wait, at most, for the requests that were due in it. */
  drainMs: number;
  /**
   * Connections that a simulated warm-up left under way, each as its next request and its end. They are made first,
   * and count as warm-up. Most wait for a disk, so with them the queues start as long as they were.
   */
  carried?: number[];
  /** Where it left each client host's random arrivals, so that they go on as in the simulator. */
  arrivals?: number[];
  /** Present if all of it is another run's warm-up, in which no fault happens. */
  isWarmup?: true;
}

export function carriedRequestsOf({ carried = [] }: Pick<ReplayPlan, 'carried'>): number[] {
  return carried.flatMap((next, at) =>
    at % 2 === 0 ? Array.from({ length: carried[at + 1] - next }, (_, step) => next + step) : [],
  );
}

/** Just beyond the last request to be replayed. */
export function lastEndOf(plan: ReplayPlan): number {
  return plan.firstRequest + plan.totalRequests - carriedRequestsOf(plan).length;
}

export function firstAfterWarmupOf(plan: ReplayPlan): number {
  return plan.firstRequest + plan.warmupRequests - carriedRequestsOf(plan).length;
}

/** A plan for a simulated warm-up: the workload's first requests, or its first milliseconds. */
export function planStart({
  totalRequests = Infinity,
  durationMs = Infinity,
}: Partial<ReplayPlan>): ReplayPlan {
  return {
    firstRequest: 0,
    warmupRequests: 0,
    warmupMs: 0,
    totalRequests,
    durationMs,
    drainMs: 0,
    isWarmup: true,
  };
}

/** How much of a replay is done, from 0 to 1. `warmedUpAfterMs` is Infinity while it is not known. */
export function shareDone(
  plan: ReplayPlan,
  ended: number,
  elapsedMs: number,
  warmedUpAfterMs: number,
): number {
  // A large cluster warms up for minutes, so the rate so far has to tell how long that will take.
  const warmupMs =
    warmedUpAfterMs === Infinity && ended > 0
      ? elapsedMs * Math.max(1, plan.warmupRequests / ended)
      : warmedUpAfterMs;
  return Math.max(ended / plan.totalRequests, elapsedMs / (warmupMs + plan.durationMs));
}

export function planReplay(spec: WorkloadSpec, workload: Workload): ReplayPlan {
  const length = lengthOf(workload);
  const durationMs = spec.durationMs ?? Infinity;
  const isEndless = length === Infinity && durationMs === Infinity;
  const requests = spec.requests ?? (isEndless ? DEFAULT_REQUESTS : Infinity);

  let warmupRequests = 0;
  let warmupMs = 0;
  if ('requests' in spec.warmup) warmupRequests = spec.warmup.requests;
  else if (length < Infinity) warmupRequests = Math.floor(spec.warmup.share * length);
  else if (requests < Infinity) warmupRequests = Math.round(spec.warmup.share * requests);
  else warmupMs = spec.warmup.share * durationMs;

  if (warmupRequests >= length) {
    throw new InputError(
      `workload.warmup is ${countOf(warmupRequests, 'request')}, but the workload has only ${formatNumber(length)}, ` +
        'so nothing would be measured. Make the warm-up shorter.',
    );
  }
  return {
    firstRequest: 0,
    warmupRequests,
    warmupMs,
    totalRequests: Math.min(length, warmupRequests + requests),
    durationMs,
    drainMs: durationMs < Infinity ? (spec.drainMs ?? durationMs) : 0,
  };
}

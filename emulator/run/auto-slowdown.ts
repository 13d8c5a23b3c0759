import type { Job } from '../../cluster/job/job.ts';
import { MB, ratio } from '../../common/numbers.ts';
import { allCpuMsPerRequest, type Measurement } from '../../reports/results.ts';
import { isOpenLoop, type Topology } from '../../topologies/topology.ts';
import type { AddedLatency } from '../verdict/added-latency.ts';
import { excessOf, type Measure } from '../verdict/measures.ts';
import { MARGIN, type Verdict } from '../verdict/verdict.ts';

/** `slowdown: auto` goes no further. Beyond this, the user should choose to wait so long. */
export const MOST_AUTO_SLOWDOWN = 64;
/** Real time. It makes a run no longer than this for the sake of a measure that the run is about, or of another. */
const LONGEST_RUN_MS = { subject: 300_000, other: 10_000 };

// First guesses at real times. They touch no result: the verdict judges each run.
const HOST_MS_A_REQUEST = 1.15;
const HOST_MS_A_MB = 3;
const LATE_MS = 0.4;
const HOLDUP_MS = 2.5;
/** The front-end's one thread does about a third of the work, so more cores than these do not help. */
const MOST_USEFUL_CORES = 3;
/** Under the verdict's limit, so that the first attempt usually passes. */
const PLANNED_CPU = 0.7;

/** What the choice of a point's slowdown goes by. */
export interface Outlook {
  topology: Topology;
  /** The measures that the run is about. */
  subjects: Measure[];
  /** How long it will run, in emulated time. */
  lengthMs: number;
}

/** The emulated time that a job will take, with its warm-up and the wait for its last requests. NaN if nothing tells. */
export function lengthMsOf(
  { plan, topology }: Pick<Job, 'plan' | 'topology'>,
  predicted?: Measurement,
): number {
  const { warmupRequests, warmupMs, totalRequests, durationMs, drainMs } = plan;
  const msFor = (requests: number): number =>
    (1000 * requests) / (predicted?.throughput || (topology.workload!.requestsPerSecond ?? NaN));
  const measuredMs = predicted
    ? 1000 * predicted.measuredSeconds + Math.min(drainMs, predicted.latencyMs.max!)
    : Math.min(durationMs, msFor(totalRequests - warmupRequests) || durationMs);
  const lengthMs = warmupMs + (warmupRequests && msFor(warmupRequests)) + measuredMs;
  return Number.isFinite(lengthMs) ? lengthMs : NaN;
}

/** The slowdown at which a machine with these cores will probably pass, if its work takes `correction` times the first guess. */
export function firstSlowdown(
  outlook: Outlook,
  predicted: Measurement,
  cores: number,
  correction = 1,
): number {
  const hostMs = correction * guessedHostMs(predicted);
  const forCpu = (predicted.throughput * hostMs) / 1000 / (PLANNED_CPU * Math.min(cores, MOST_USEFUL_CORES));
  const least = Math.min(MOST_AUTO_SLOWDOWN, Math.ceil(Math.max(1, forCpu)));
  const added: AddedLatency = { workMs: hostMs, lateMs: LATE_MS, holdupMs: () => HOLDUP_MS };
  const isOpen = isOpenLoop(outlook.topology.workload!);
  const needFor = (measure: Measure): number =>
    Math.ceil(MARGIN * excessOf(measure, added, predicted, isOpen));
  const forSubjects = highestBearable(
    outlook.subjects.map(needFor),
    least,
    outlook.lengthMs,
    LONGEST_RUN_MS.subject,
  );
  const forOthers = highestBearable(
    [needFor('p50'), needFor('p99')],
    0,
    outlook.lengthMs,
    LONGEST_RUN_MS.other,
  );
  return Math.max(least, forSubjects, forOthers);
}

/** The slowdown for another attempt, with the reason. Undefined if none is worth making for these measures. */
export function nextSlowdown(
  verdict: Verdict,
  measures: Measure[],
  lengthMs: number,
): { slowdown: number; reason: string; isForLatency: boolean } | undefined {
  const { slowdown } = verdict.seen;
  if (slowdown >= MOST_AUTO_SLOWDOWN) return undefined;
  const strain = verdict.strains.find(({ slowBy }) => slowBy !== undefined);
  // A machine that cannot keep up makes everything late, so its latencies tell nothing yet.
  if (strain) {
    const next = Math.min(MOST_AUTO_SLOWDOWN, Math.ceil(slowdown * strain.slowBy!));
    return { slowdown: next, reason: strain.reason, isForLatency: false };
  }
  // Timers that other programs make late would be chased without end, so then only the cluster's own work counts.
  const ownAdded = verdict.isDisturbed ? { ...verdict.added, lateMs: 0, holdupMs: () => 0 } : verdict.added;
  const spoilt = measures.filter((measure) => verdict.isSpoiltBy(ownAdded, measure));
  const needs = spoilt.map((measure) => verdict.slowdownToMend(measure, ownAdded));
  const next = highestBearable(needs, slowdown, lengthMs, LONGEST_RUN_MS.subject);
  return next > slowdown
    ? { slowdown: next, reason: verdict.describe(spoilt), isForLatency: true }
    : undefined;
}

/** A run that is long anyway may always take twice as long. 0 if no need can be met. */
function highestBearable(needs: number[], slowdown: number, lengthMs: number, longestMs: number): number {
  const most = Math.min(MOST_AUTO_SLOWDOWN, Math.max(2 * slowdown, longestMs / lengthMs));
  // A need has a margin in it, so one that is a little too high may yet be met.
  const bearable = needs.filter((need) => need <= MARGIN * most);
  return Math.max(0, ...bearable.map((need) => Math.min(need, Math.floor(most))));
}

/** Machines differ, so the points of a sweep learn from each first slowdown that was too low. */
export class Corrections {
  /** Real CPU time as a multiple of the first guess, by the cluster's design. */
  private readonly byDesign = new Map<string, number>();

  of(topology: Topology): number {
    return this.byDesign.get(designOf(topology)) ?? 1;
  }

  /** A point that started at `guessed` has ended with this measurement. */
  learn(topology: Topology, guessed: number, measured: Measurement): void {
    if (!measured.fidelity.ok || measured.slowdown <= guessed) return;
    const correction = this.of(topology);
    const seen = allCpuMsPerRequest(measured) / guessedHostMs(measured);
    // With few requests, most of the CPU time is not theirs. So the guess was no further out than the slowdown shows.
    const most = (correction * measured.slowdown) / guessed;
    if (seen > correction) this.byDesign.set(designOf(topology), Math.min(seen, most));
  }
}

function guessedHostMs({ bodyBytes, requests }: Measurement): number {
  return HOST_MS_A_REQUEST + (HOST_MS_A_MB * ratio(bodyBytes, requests)) / MB;
}

function designOf({ architecture, mechanism, communication }: Topology): string {
  return `${architecture} ${mechanism} ${communication}`;
}

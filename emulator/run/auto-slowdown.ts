import type { Job } from '../../cluster/job/job.ts';
import { MB, ratio } from '../../common/numbers.ts';
import { allCpuMsPerRequest, type Measurement } from '../../reports/results.ts';
import { backendsOf, isLargeCluster, isOpenLoop, type Topology } from '../../topologies/topology.ts';
import type { AddedLatency } from '../verdict/added-latency.ts';
import { MARGIN, type Measure, slowdownToStand } from '../verdict/measures.ts';
import type { Verdict } from '../verdict/verdict.ts';

/** `slowdown: auto` goes no further, unless there are more back-ends than this. Beyond it, the user should choose to wait so long. */
const MOST_AUTO_SLOWDOWN = 64;
/** Real time, of all a point's attempts. It waits no longer for the sake of a measure that the run is about, or of another. */
const LONGEST_WAIT_MS = { subject: 300_000, other: 10_000 };
/** With fewer timed requests, an attempt's latencies are too much a matter of chance to give it up for. */
const FEWEST_JUDGED_EARLY = 300;
/** The requests under way at one moment vary by chance. */
const MOST_UNEXPLAINED = 3;
/** The tail of a run's first seconds is that of programs which are still being compiled. */
const JUDGED_EARLY: Measure[] = ['throughput', 'mean', 'p50'];

// First guesses at real times. They touch no result: the verdict judges each run.
const HOST_MS_A_REQUEST = 0.95;
/** In a large cluster each request finds its back-end's programs gone from the processor's caches. */
const LARGE_CLUSTER_FACTOR = 1.45;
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
  /** How long it will run, in emulated time. NaN if nothing tells. */
  lengthMs: number;
  /** The simulator's result. Without one, the first attempt is at full speed. */
  predicted?: Measurement;
  cores: number;
  /** This machine's work as a multiple of the first guess. */
  correction: number;
  /** That of an attempt which did not pass on fewer cores. More cores at a higher speed would be about as busy. */
  failedSlowdown?: number;
}

/** The emulated time that a job will take, with its warm-up and the wait for its last requests. NaN if nothing tells. */
export function lengthMsOf(
  { plan, topology }: Pick<Job, 'plan' | 'topology'>,
  predicted?: Measurement,
): number {
  const { warmupRequests, warmupMs, totalRequests, durationMs, drainMs } = plan;
  const msFor = (requests: number): number =>
    (1000 * requests) /
    ((predicted && fullRateOf(predicted, topology)) || (topology.workload!.requestsPerSecond ?? NaN));
  const measuredMs = predicted
    ? 1000 * predicted.measuredSeconds + Math.min(drainMs, predicted.latencyMs.max!)
    : Math.min(durationMs, msFor(totalRequests - warmupRequests) || durationMs);
  const lengthMs = warmupMs + (warmupRequests && msFor(warmupRequests)) + measuredMs;
  return Number.isFinite(lengthMs) ? lengthMs : NaN;
}

/** A closed loop that runs out of requests ends slowly, which lowers its throughput. Little's law gives the rate until then. */
function fullRateOf({ throughput, requests, latencyMs }: Measurement, topology: Topology): number {
  if (isOpenLoop(topology.workload!) || requests < topology.clients.connections) return throughput;
  const byLittle = ratio(1000 * topology.clients.connections, latencyMs.mean);
  return byLittle > MARGIN * throughput ? byLittle : throughput;
}

/** Chooses the slowdown of each attempt at one point. */
export class AutoSlowdown {
  slowdown = 1;
  lengthMs: number;
  /** What the machine needs in order to keep up, whatever that does to latency. */
  least = 1;
  /** Those that another attempt may be made for. */
  private measures: Measure[];
  private readonly most: number;

  constructor(outlook: Outlook) {
    this.lengthMs = outlook.lengthMs;
    this.measures = outlook.subjects;
    this.most = Math.max(MOST_AUTO_SLOWDOWN, backendsOf(outlook.topology).length);
    if (outlook.predicted) this.guess(outlook, outlook.predicted);
  }

  private guess(outlook: Outlook, predicted: Measurement): void {
    const { subjects, cores } = outlook;
    const forCpu = coresAtFullSpeed(outlook, predicted) / Math.min(cores, MOST_USEFUL_CORES);
    this.least = Math.min(this.most, Math.ceil(Math.max(1, forCpu)));
    const needFor = (measure: Measure): number => guessedNeed(measure, outlook, predicted);
    this.slowdown = Math.max(
      this.least,
      outlook.failedSlowdown ?? 1,
      highestBearable(subjects.map(needFor), this.mostForSubjects(0)),
      highestBearable([needFor('p50'), needFor('p99')], LONGEST_WAIT_MS.other / this.lengthMs),
    );
  }

  /** Sees an attempt that is under way. If it is better given up, this raises the slowdown and says why. */
  afterPart(verdict: Verdict, spentMs: number): string | undefined {
    const { seen, measured } = verdict;
    // The quickest requests end first, so the latencies tell nothing while many more are under way than they explain.
    const isTelling =
      seen.latencies.count >= FEWEST_JUDGED_EARLY &&
      seen.meanByLittleMs() <= MOST_UNEXPLAINED * measured.latencyMs.mean;
    const measures = this.measures.filter((measure) => isTelling && JUDGED_EARLY.includes(measure));
    return this.raiseForStrain(verdict) ?? this.raiseForLatency(verdict, measures, spentMs);
  }

  /** The same for one that has ended. `spentMs` is the real time of all attempts so far. */
  afterWhole(verdict: Verdict, spentMs: number): string | undefined {
    this.lengthMs ||= verdict.seen.spanMs;
    const strain = this.raiseForStrain(verdict);
    if (strain) return strain;
    const { measures } = this;
    // A whole run is thrown away for its latencies only once, since a chance holdup may spoil any.
    this.measures = [];
    return this.raiseForLatency(verdict, measures, spentMs);
  }

  /** A machine that cannot keep up makes everything late, so this comes before any look at latencies. */
  private raiseForStrain({ strains }: Verdict): string | undefined {
    const strain = strains.find(({ slowBy }) => slowBy !== undefined);
    if (strain === undefined || this.slowdown >= this.most) return undefined;
    this.slowdown = this.least = Math.min(this.most, Math.ceil(this.slowdown * strain.slowBy!));
    return strain.reason;
  }

  private raiseForLatency(verdict: Verdict, measures: Measure[], spentMs: number): string | undefined {
    // Timers that other programs make late would be chased without end, so then only the cluster's own work counts.
    const own = verdict.isDisturbed ? { ...verdict.added, lateMs: 0, holdupMs: () => 0 } : verdict.added;
    const spoilt = measures.filter((measure) => verdict.isSpoiltBy(own, measure));
    const needs = spoilt.map((measure) => verdict.slowdownToMend(measure, own));
    const next = highestBearable(needs, this.mostForSubjects(spentMs));
    if (next <= this.slowdown) return undefined;
    this.slowdown = next;
    return verdict.describe(spoilt);
  }

  /** A run that is long anyway may always take twice as long as it must. */
  private mostForSubjects(spentMs: number): number {
    return Math.max(2 * this.least, (LONGEST_WAIT_MS.subject - spentMs) / this.lengthMs || 0);
  }
}

/** The cores that a run would probably need if it were not slowed, as a fraction. */
function coresAtFullSpeed({ topology, correction }: Outlook, predicted: Measurement): number {
  return (
    (fullRateOf(predicted, topology) * correction * guessedHostMs(predicted, topology)) / 1000 / PLANNED_CPU
  );
}

/** The slowdown at which a measure would probably stand. */
function guessedNeed(measure: Measure, { topology, correction }: Outlook, predicted: Measurement): number {
  const added: AddedLatency = {
    slowdown: 1,
    isDrowsy: false,
    workMs: correction * guessedHostMs(predicted, topology),
    lateMs: LATE_MS,
    holdupMs: () => HOLDUP_MS,
  };
  return slowdownToStand(measure, added, predicted, isOpenLoop(topology.workload!));
}

export function firstSlowdownOf(outlook: Outlook): number {
  const { slowdown } = outlook.topology;
  return slowdown === 'auto' ? new AutoSlowdown(outlook).slowdown : slowdown;
}

/** The cores on which a run would probably pass at this slowdown. Infinity if nothing tells, or if no number would do. */
export function coresToPass(outlook: Outlook, slowdown: number): number {
  const { subjects, predicted } = outlook;
  if (predicted === undefined) return Infinity;
  if (subjects.some((measure) => guessedNeed(measure, outlook, predicted) > MARGIN * slowdown))
    return Infinity;
  return Math.max(1, Math.ceil(coresAtFullSpeed(outlook, predicted) / slowdown));
}

/** The highest of these needs that a slowdown of `most` would meet. 0 if there is none. */
function highestBearable(needs: number[], most: number): number {
  const limit = Math.min(MOST_AUTO_SLOWDOWN, most);
  // A need has a margin in it, so one that is a little too high may yet be met.
  const bearable = needs.filter((need) => need <= MARGIN * limit);
  return Math.max(0, ...bearable.map((need) => Math.min(need, Math.floor(limit))));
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
    const seen = allCpuMsPerRequest(measured) / guessedHostMs(measured, topology);
    // With few requests, most of the CPU time is not theirs. So the guess was no further out than the slowdown shows.
    const most = (correction * measured.slowdown) / guessed;
    if (seen > correction) this.byDesign.set(designOf(topology), Math.min(seen, most));
  }
}

function guessedHostMs({ bodyBytes, requests }: Measurement, topology: Topology): number {
  return (
    HOST_MS_A_REQUEST * (isLargeCluster(topology) ? LARGE_CLUSTER_FACTOR : 1) +
    (HOST_MS_A_MB * ratio(bodyBytes, requests)) / MB
  );
}

function designOf({ architecture, mechanism, communication }: Topology): string {
  return `${architecture} ${mechanism} ${communication}`;
}

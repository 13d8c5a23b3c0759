import { InputError } from '../common/errors.ts';
import { formatNumber, formatSpan } from '../common/numbers.ts';
import type { Observation } from '../cluster/counters/observation.ts';
import type { Job, JobOptions, PlanOptions } from '../cluster/job/job.ts';
import type { Journal } from '../cluster/job/journal.ts';
import { measurementOf } from '../reports/metrics/measurement.ts';
import { comparedWith, type Measurement } from '../reports/results.ts';
import { inThread } from '../simulator/threads/threads.ts';
import { canSimulate, followsRealClock } from '../topologies/topology.ts';
import { prepareEmulation, withCluster } from './cluster.ts';
import { checkCachesFit, planFiles } from './file-plan.ts';
import { allowedCores } from './machine/cpu.ts';
import { quotaCores } from './machine/quota.ts';
import { Corrections, firstSlowdown, lengthMsOf, nextSlowdown } from './run/auto-slowdown.ts';
import { observe } from './run/observer.ts';
import { drain, replay } from './run/replay.ts';
import { realPartOf, simulateWarmup, stageJournal } from './run/warm-up.ts';
import type { Installation, Sandbox } from './runtimes/runtime.ts';
import { stageWorkload } from './staging.ts';
import { subjectsOf } from './verdict/measures.ts';
import { Verdict } from './verdict/verdict.ts';
import { endRecords } from './watch/records.ts';

/** With fewer timed requests, an attempt's latencies are too much a matter of chance to give it up for. */
const FEWEST_JUDGED_EARLY = 300;
/** Real time. A shorter run is over before a note of its length would be of use. */
const SHORTEST_ANNOUNCED_MS = 5000;

const corrections = new Corrections();

/** Throws if the job could not be emulated here. Gives the versions of the programs that it will run. */
export async function prepareJob(job: Job, options: PlanOptions): Promise<Record<string, string>> {
  const { wanted } = planFiles(job.workload, realPartOf(job));
  if (job.topology.origin) checkCachesFit(job, wanted);
  return (await prepareEmulation({ topology: job.topology, ...options })).versions;
}

/** Runs a job on real packets and real servers, and sets the simulator's result beside it. */
export async function emulate(job: Job, options: JobOptions): Promise<Measurement> {
  options.onProgress(0, 'simulating it first');
  const [predicted, warmed] = await Promise.all([predict(job), simulateWarmup(job)]);
  const measurement = await runSlowlyEnough({ ...job, ...warmed }, predicted, options);
  return predicted ? comparedWith(measurement, predicted) : measurement;
}

/** What the simulator gives for a job. Undefined if it cannot be simulated, or nothing in it takes any modelled time. */
async function predict(job: Job): Promise<Measurement | undefined> {
  if (!canSimulate(job.topology)) return undefined;
  try {
    return await inThread('simulate', job);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A job whose plan starts where its journal, if it has one, ends. */
type WarmedJob = Job & { journal?: Journal };

async function runSlowlyEnough(
  job: WarmedJob,
  predicted: Measurement | undefined,
  options: JobOptions,
): Promise<Measurement> {
  const { topology } = job;
  const isAuto =
    topology.slowdown === 'auto' && topology.hardware.costs !== undefined && !followsRealClock(topology);
  const subjects = subjectsOf(topology, options.drawnMetrics);
  let lengthMs = lengthMsOf(job, predicted);
  const cores = Math.min(allowedCores().length, quotaCores());
  const guess = predicted
    ? firstSlowdown({ topology, subjects, lengthMs }, predicted, cores, corrections.of(topology))
    : 1;
  /** Those that another attempt may be made for. */
  let measures = subjects;
  let next: ReturnType<typeof nextSlowdown>;

  function givesUp(soFar: Observation): boolean {
    // The tail of a run's first seconds is that of programs which are still being compiled.
    const early =
      soFar.latencies.count < FEWEST_JUDGED_EARLY
        ? []
        : measures.filter((one) => ['throughput', 'mean', 'p50'].includes(one));
    next = nextSlowdown(new Verdict(soFar, topology, predicted), early, lengthMs);
    return next !== undefined;
  }

  for (let slowdown = topology.slowdown === 'auto' ? guess : topology.slowdown; ; slowdown = next!.slowdown) {
    if (slowdown * lengthMs >= SHORTEST_ANNOUNCED_MS)
      options.onNote(`At slowdown ${slowdown} this will take about ${roughly(slowdown * lengthMs)}.`);
    const finished = await attempt(job, slowdown, options, isAuto ? givesUp : undefined);
    if (finished) {
      const verdict = new Verdict(finished.seen, topology, predicted);
      const measurement = { ...finished.measurement, fidelity: verdict.fidelityOf(subjects) };
      lengthMs ||= finished.seen.spanMs;
      if (isAuto && predicted) corrections.learn(topology, guess, measurement);
      next = isAuto ? nextSlowdown(verdict, measures, lengthMs) : undefined;
      if (next === undefined) return measurement;
      // A whole run is thrown away for its latencies only once, since a chance holdup may spoil any.
      if (next.isForLatency) measures = [];
    }
    options.onNote(`${next!.reason} Starting again with slowdown ${next!.slowdown}.`);
  }
}

function roughly(ms: number): string {
  const unitMs = ms < 120_000 ? 1000 : ms < 3_600_000 ? 60_000 : 1_800_000;
  return formatSpan(unitMs * Math.round(ms / unitMs));
}

/** Undefined if `givesUp` has stopped it. */
function attempt(
  job: WarmedJob,
  slowdown: number,
  options: JobOptions,
  givesUp?: (soFar: Observation) => boolean,
): Promise<{ measurement: Omit<Measurement, 'fidelity'>; seen: Observation } | undefined> {
  const { topology, workload, plan, policyCode, journal } = job;
  options.onProgress(0, 'building the cluster');
  const stage = async (sandbox: Sandbox, installation: Installation): Promise<void> => {
    await stageWorkload(sandbox, installation, workload, plan);
    if (journal) await stageJournal(sandbox, journal);
  };
  return withCluster({ topology, policyCode, slowdown, stage, runtime: options.runtime }, async (cluster) => {
    const endObserving = await observe(cluster, options);
    const onProgress = (share: number, rate: number): void =>
      options.onProgress(share, `${formatNumber(rate)} req/s${slowdown > 1 ? `, slowdown ${slowdown}` : ''}`);
    const measured = await replay(cluster, plan, { onProgress, givesUp });
    const ended = measured?.observation.totalEver('ended') ?? 0;
    const observed = await endObserving(ended >= plan.totalRequests);
    if (measured === undefined) return undefined;
    options.onProgress(1, 'waiting for the last requests');
    const replayed = await endRecords(cluster, await drain(cluster, plan, measured));
    const measurement = {
      engine: 'emulate' as const,
      ...measurementOf(replayed, job),
      ...observed,
      shaper: cluster.shaper,
      ...(journal && { simulatedWarmup: plan.firstRequest }),
    };
    return { measurement, seen: replayed.observation };
  });
}

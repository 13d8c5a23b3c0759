import { InputError } from '../common/errors.ts';
import { countOf, formatNumber, formatSpan } from '../common/numbers.ts';
import type { Observation } from '../cluster/counters/observation.ts';
import type { Job, JobOptions, PlanOptions } from '../cluster/job/job.ts';
import type { Journal } from '../cluster/job/journal.ts';
import { measurementOf } from '../reports/metrics/measurement.ts';
import { comparedWith, type Measurement } from '../reports/results.ts';
import { inThread } from '../simulator/threads/threads.ts';
import { canSimulate, followsRealClock, hasRealStorage, isOpenLoop } from '../topologies/topology.ts';
import { prepareEmulation, withCluster } from './cluster.ts';
import { checkCachesFit, planFiles } from './file-plan.ts';
import { allowedCores } from '../nodes/host/real-cores.ts';
import { quotaCores } from './machine/quota.ts';
import { AutoSlowdown, Corrections, lengthMsOf, type Outlook } from './run/auto-slowdown.ts';
import { observe } from './run/observer.ts';
import { coresWanted } from './run/own-cores.ts';
import { drain, replay } from './run/replay.ts';
import { realPartOf, simulateWarmup, stageJournal } from './run/warm-up.ts';
import type { Installation, Sandbox } from './runtimes/runtime.ts';
import { stageWorkload } from './staging.ts';
import { subjectsOf } from './verdict/measures.ts';
import { Verdict } from './verdict/verdict.ts';
import { endRecords } from './watch/records.ts';

/** Real time. A shorter run is over before a note of its length would be of use. */
const SHORTEST_ANNOUNCED_MS = 5000;
const SHORTEST_EXPLAINED_MS = 60_000;

const corrections = new Corrections();

/** Throws if the job could not be emulated here. Gives the versions of the programs that it will run. */
export async function prepareJob(job: Job, options: PlanOptions): Promise<Record<string, string>> {
  const { wanted } = planFiles({ ...job, plan: realPartOf(job) });
  if (job.topology.origin) checkCachesFit(job, wanted);
  return (await prepareEmulation({ topology: job.topology, ...options })).versions;
}

/** Runs a job on real packets and real servers, and sets the simulator's result beside it. */
export async function emulate(job: Job, options: JobOptions): Promise<Measurement> {
  options.onProgress(0, 'simulating it first');
  const [predicted, warmed] = await Promise.all([predict(job), simulateWarmup(job)]);
  const measurement = await runOnItsCores({ ...job, ...warmed }, predicted, options);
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

/** `cores` are those that a run keeps to. Absent if it has the whole machine. */
type PlacedOptions = JobOptions & { cores?: number[] };

async function runOnItsCores(
  job: WarmedJob,
  predicted: Measurement | undefined,
  options: JobOptions,
): Promise<Measurement> {
  const { topology } = job;
  const { claim, runtime } = options;
  const outlookOn = (cores: number): Outlook => ({
    topology,
    predicted,
    cores,
    subjects: subjectsOf(topology, options.drawnMetrics),
    lengthMs: lengthMsOf(job, predicted),
    correction: corrections.of(topology),
  });
  const allCores = Math.min(allowedCores().length, quotaCores());
  if (claim) {
    options.onProgress(0, 'waiting for its cores');
    const cores = await claim.take(await coresWanted(job, outlookOn(allCores), claim, runtime));
    if (cores.length < claim.total) {
      const measurement = await runAndJudge(job, outlookOn(cores.length), { ...options, cores });
      // Sharing that the user has not asked for must not cost a result.
      if (measurement.fidelity.ok || claim.each !== undefined) return measurement;
      options.onNote(
        `It was flagged on ${countOf(cores.length, 'core')}. Starting again on the whole machine.`,
      );
      await claim.take(claim.total);
    }
  }
  return runAndJudge(job, outlookOn(allCores), options);
}

async function runAndJudge(job: WarmedJob, outlook: Outlook, options: PlacedOptions): Promise<Measurement> {
  const { topology, subjects, lengthMs, predicted } = outlook;
  const judge = (seen: Observation): Verdict => new Verdict(seen, topology, predicted);
  const withVerdict = ({ measurement, seen }: Finished): Measurement => ({
    ...measurement,
    fidelity: judge(seen).fidelityOf(subjects),
  });

  // Such a closed loop fills the machine at any slowdown.
  const takesNoTime = canSimulate(topology) && !predicted && !isOpenLoop(topology.workload!);
  const canSlowDown =
    topology.hardware.costs !== undefined &&
    !followsRealClock(topology) &&
    !hasRealStorage(topology) &&
    !takesNoTime;
  if (topology.slowdown !== 'auto' || !canSlowDown) {
    const slowdown = topology.slowdown === 'auto' ? 1 : topology.slowdown;
    announce(slowdown, lengthMs, options);
    return withVerdict((await attempt(job, slowdown, options))!);
  }

  const auto = new AutoSlowdown(outlook);
  const guess = auto.slowdown;
  const startMs = performance.now();
  const spentMs = (): number => performance.now() - startMs;
  const startsAgainFor = (reason: string | undefined): boolean => {
    if (reason) options.onNote(`${reason} Starting again with slowdown ${auto.slowdown}.`);
    return reason !== undefined;
  };
  for (;;) {
    announce(auto.slowdown, auto.lengthMs, options);
    if (auto.slowdown > auto.least && auto.slowdown * auto.lengthMs >= SHORTEST_EXPLAINED_MS)
      options.onNote(
        `That keeps this machine's own time out of the latencies. For a quicker, rougher run, set slowdown to ${auto.least}.`,
      );
    const finished = await attempt(job, auto.slowdown, options, (soFar) =>
      startsAgainFor(auto.afterPart(judge(soFar), spentMs())),
    );
    if (finished === undefined) continue;
    const measurement = withVerdict(finished);
    if (predicted) corrections.learn(topology, guess, measurement);
    if (!startsAgainFor(auto.afterWhole(judge(finished.seen), spentMs()))) return measurement;
  }
}

function announce(slowdown: number, lengthMs: number, { onNote }: JobOptions): void {
  if (slowdown * lengthMs >= SHORTEST_ANNOUNCED_MS)
    onNote(`At slowdown ${slowdown} this will take about ${roughly(slowdown * lengthMs)}.`);
}

function roughly(ms: number): string {
  const unitMs = ms < 120_000 ? 1000 : ms < 3_600_000 ? 60_000 : 1_800_000;
  return formatSpan(unitMs * Math.round(ms / unitMs));
}

interface Finished {
  measurement: Omit<Measurement, 'fidelity'>;
  seen: Observation;
}

/** Undefined if `givesUp` has stopped it. */
function attempt(
  job: WarmedJob,
  slowdown: number,
  options: PlacedOptions,
  givesUp?: (soFar: Observation) => boolean,
): Promise<Finished | undefined> {
  const { topology, plan, policyCode, replacementCodes, journal } = job;
  options.onProgress(0, 'building the cluster');
  const stage = async (sandbox: Sandbox, installation: Installation): Promise<void> => {
    const files = planFiles(job);
    if (journal) await stageJournal(sandbox, journal, job, files);
    await stageWorkload(sandbox, installation, job, files);
  };
  const { runtime, cores, signal } = options;
  const setup = { topology, policyCode, replacementCodes, slowdown, stage, runtime, cores, signal };
  return withCluster(setup, async (cluster) => {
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

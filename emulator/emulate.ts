import { formatNumber, ratio } from '../common/numbers.ts';
import type { Job, JobOptions, PlanOptions } from '../cluster/job/job.ts';
import type { Journal } from '../cluster/job/journal.ts';
import { measurementOf } from '../reports/metrics/measurement.ts';
import { comparedWith, type Measurement } from '../reports/results.ts';
import { followsRealClock } from '../topologies/topology.ts';
import { prepareEmulation, withCluster } from './cluster.ts';
import { type FidelityProblem, fidelityProblems } from './run/fidelity.ts';
import { checkCachesFit, planFiles } from './file-plan.ts';
import { allowedCores } from './machine/cpu.ts';
import { observe } from './run/observer.ts';
import { predict, SlowdownGuesser } from './run/prediction.ts';
import { drain, replay } from './run/replay.ts';
import type { Installation, Sandbox } from './runtimes/runtime.ts';
import { stageWorkload } from './staging.ts';
import { realPartOf, simulateWarmup, stageJournal } from './run/warm-up.ts';
import { endRecords } from './watch/records.ts';

/** `slowdown: auto` goes no further. Beyond this, the user should choose to wait so long. */
const MOST_AUTO_SLOWDOWN = 64;
/** How long an attempt runs, in real time, before it may be given up. */
const PATIENCE_SECONDS = 1.9;

const guesser = new SlowdownGuesser();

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

/** A job whose plan starts where its journal, if it has one, ends. */
type WarmedJob = Job & { journal?: Journal };

async function runSlowlyEnough(
  job: WarmedJob,
  predicted: Measurement | undefined,
  options: JobOptions,
): Promise<Measurement> {
  const { slowdown: asked, hardware } = job.topology;
  const isAuto = asked === 'auto' && hardware.costs !== undefined && !followsRealClock(job.topology);
  const guess = predicted
    ? Math.min(MOST_AUTO_SLOWDOWN, guesser.guess(job.topology, predicted, allowedCores().length))
    : 1;
  for (let slowdown = asked === 'auto' ? guess : asked; ;) {
    const mayRetry = isAuto && slowdown < MOST_AUTO_SLOWDOWN;
    const { measurement, curable } = await attempt(job, slowdown, mayRetry, options);
    if (curable.length > 0 && !mayRetry && hardware.costs) {
      const remedy = ` Set slowdown above ${slowdown}${asked === 'auto' || followsRealClock(job.topology) ? '' : ', or to auto'}.`;
      const { reasons } = measurement.fidelity;
      reasons[reasons.indexOf(curable[0].reason)] += remedy;
    }
    if (isAuto && predicted) guesser.learn(job.topology, guess, measurement);
    if (!mayRetry || curable.length === 0) return measurement;
    slowdown = Math.min(
      MOST_AUTO_SLOWDOWN,
      Math.ceil(slowdown * Math.max(...curable.map(({ slowBy }) => slowBy!))),
    );
    options.onNote(`${curable[0].reason} Starting again with slowdown ${slowdown}.`);
  }
}

interface Attempt {
  measurement: Measurement;
  /** The problems that a slower run would remove. */
  curable: FidelityProblem[];
}

function attempt(
  job: WarmedJob,
  slowdown: number,
  mayGiveUp: boolean,
  options: JobOptions,
): Promise<Attempt> {
  const { topology, workload, plan, policyCode, journal } = job;
  options.onProgress(0, 'building the cluster');
  const stage = async (sandbox: Sandbox, installation: Installation): Promise<void> => {
    await stageWorkload(sandbox, installation, workload, plan);
    if (journal) await stageJournal(sandbox, journal);
  };
  return withCluster({ topology, policyCode, slowdown, stage, runtime: options.runtime }, async (cluster) => {
    const endObserving = await observe(cluster, options);
    let isGivenUp = false;
    let replayed = await replay(cluster, plan, (share, soFar) => {
      const rate = formatNumber(ratio(soFar.total('ended'), soFar.spanMs / 1000));
      options.onProgress(share, `${rate} req/s${slowdown > 1 ? `, slowdown ${slowdown}` : ''}`);
      return (isGivenUp =
        mayGiveUp &&
        soFar.realSeconds > PATIENCE_SECONDS &&
        fidelityProblems(soFar, topology).some(isCurable));
    });
    const observed = await endObserving(replayed.observation.totalEver('ended') >= plan.totalRequests);
    if (!isGivenUp) replayed = await drain(cluster, plan, replayed);
    replayed = await endRecords(cluster, replayed);
    const problems = fidelityProblems(replayed.observation, topology);
    const reasons = problems.map(({ reason }) => reason);
    const measurement: Measurement = {
      engine: 'emulate',
      ...measurementOf(replayed, job),
      ...observed,
      shaper: cluster.shaper,
      fidelity: { ok: problems.length === 0, reasons, hostCpu: replayed.observation.hostBusy() },
      ...(journal && { simulatedWarmup: plan.firstRequest }),
    };
    return { measurement, curable: problems.filter(isCurable) };
  });
}

function isCurable({ slowBy }: FidelityProblem): boolean {
  return slowBy !== undefined;
}

import { InputError } from '../common/errors.ts';
import { countOf } from '../common/numbers.ts';
import type { Job, JobOptions, PlanOptions } from '../cluster/job/job.ts';
import { allowedCores } from '../nodes/host/real-cores.ts';
import { comparedWith, type Measurement } from '../reports/results.ts';
import { inThread } from '../simulator/threads/threads.ts';
import { canSimulate } from '../topologies/topology.ts';
import { prepareEmulation } from './cluster.ts';
import { checkCachesFit, planFiles } from './file-plan.ts';
import { quotaCores } from './machine/quota.ts';
import { corrections, type PlacedOptions, runAndJudge, tryOnce, type WarmedJob } from './run/attempts.ts';
import { firstSlowdownOf, lengthMsOf, type Outlook } from './run/auto-slowdown.ts';
import { AMPLE_CORES, coresWanted } from './run/own-cores.ts';
import { realPartOf, simulateWarmup } from './run/warm-up.ts';
import { subjectsOf } from './verdict/measures.ts';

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
  if (claim === undefined) return runAndJudge(job, outlookOn(allCores), options);

  const take = async (count: number): Promise<[Outlook, PlacedOptions]> => {
    options.onProgress(0, 'waiting for its cores');
    const cores = await claim.take(count);
    return cores.length < claim.total
      ? [outlookOn(cores.length), { ...options, cores }]
      : [outlookOn(allCores), options];
  };
  const wanted = await coresWanted(job, outlookOn(allCores), claim, runtime);
  const ample = Math.min(claim.total, AMPLE_CORES);
  if (wanted >= ample || claim.isFixed) return runAndJudge(job, ...(await take(wanted)));

  // Sharing that the user has not asked for must not cost a result, so few cores get only one attempt.
  const [tight, placed] = await take(wanted);
  const passed = await tryOnce(job, tight, placed);
  if (passed) return passed;
  options.onNote(`It did not pass on ${countOf(wanted, 'core')}. Starting again on ${ample}.`);
  const failedSlowdown = firstSlowdownOf(tight);
  const [roomy, placedAgain] = await take(ample);
  const measurement = await runAndJudge(job, { ...roomy, failedSlowdown }, placedAgain);
  corrections.learn(topology, (failedSlowdown * wanted) / ample, measurement);
  return measurement;
}

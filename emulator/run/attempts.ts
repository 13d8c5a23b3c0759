import { formatNumber, formatSpan } from '../../common/numbers.ts';
import type { Observation } from '../../cluster/counters/observation.ts';
import type { Job, JobOptions } from '../../cluster/job/job.ts';
import type { Journal } from '../../cluster/job/journal.ts';
import { measurementOf } from '../../reports/metrics/measurement.ts';
import type { Measurement } from '../../reports/results.ts';
import { canSimulate, followsRealClock, hasRealStorage, isOpenLoop } from '../../topologies/topology.ts';
import { withCluster } from '../cluster.ts';
import { planFiles } from '../file-plan.ts';
import type { Installation, Sandbox } from '../runtimes/runtime.ts';
import { stageWorkload } from '../staging.ts';
import { Verdict } from '../verdict/verdict.ts';
import { endRecords } from '../watch/records.ts';
import { AutoSlowdown, Corrections, firstSlowdownOf, type Outlook } from './auto-slowdown.ts';
import { observe } from './observer.ts';
import { BURST_SECONDS, drain, replay } from './replay.ts';
import { stageJournal } from './warm-up.ts';

/** Real time. A shorter run is over before a note of its length would be of use. */
const SHORTEST_ANNOUNCED_MS = 5000;
const SHORTEST_EXPLAINED_MS = 60_000;

export const corrections = new Corrections();

/** A job whose plan starts where its journal, if it has one, ends. */
export type WarmedJob = Job & { journal?: Journal };

/** `cores` are those that a run keeps to. Absent if it has the whole machine. */
export type PlacedOptions = JobOptions & { cores?: number[] };

/** Undefined if it is flagged, or is given up because it would be. */
export async function tryOnce(
  job: WarmedJob,
  outlook: Outlook,
  options: PlacedOptions,
): Promise<Measurement | undefined> {
  const slowdown = firstSlowdownOf(outlook);
  announce(slowdown, outlook.lengthMs, options);
  // The first seconds are the busiest, and another attempt would have to wait for the other points' cores anyway.
  const isHopeless = (soFar: Observation): boolean =>
    soFar.realSeconds > BURST_SECONDS && verdictOn(soFar, outlook).strains.length > 0;
  const finished = await attempt(job, slowdown, options, isHopeless);
  const measurement = finished && withVerdict(finished, outlook);
  return measurement?.fidelity.ok ? measurement : undefined;
}

function verdictOn(seen: Observation, { topology, predicted }: Outlook): Verdict {
  return new Verdict(seen, topology, predicted);
}

function withVerdict({ measurement, seen }: Finished, outlook: Outlook): Measurement {
  return { ...measurement, fidelity: verdictOn(seen, outlook).fidelityOf(outlook.subjects) };
}

/** Under `slowdown: auto`, it starts again more slowly for as long as the verdict calls for that. */
export async function runAndJudge(
  job: WarmedJob,
  outlook: Outlook,
  options: PlacedOptions,
): Promise<Measurement> {
  const { topology, lengthMs, predicted } = outlook;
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
    return withVerdict((await attempt(job, slowdown, options))!, outlook);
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
      startsAgainFor(auto.afterPart(verdictOn(soFar, outlook), spentMs())),
    );
    if (finished === undefined) continue;
    const measurement = withVerdict(finished, outlook);
    if (predicted) corrections.learn(topology, guess, measurement);
    if (!startsAgainFor(auto.afterWhole(verdictOn(finished.seen, outlook), spentMs()))) return measurement;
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

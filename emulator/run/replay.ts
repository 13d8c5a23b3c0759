import { Observation, type Replayed } from '../../cluster/counters/observation.ts';
import type { Snapshot } from '../../cluster/counters/snapshot.ts';
import { type ReplayPlan, shareDone } from '../../cluster/job/plan.ts';
import { ratio, sum } from '../../common/numbers.ts';
import { isOpenLoop } from '../../topologies/topology.ts';
import type { Cluster } from '../cluster.ts';
import { scheduleFaults } from './faults.ts';

/** Real time. */
const PROGRESS_PERIOD_MS = 1000;
const DRAIN_PERIOD_MS = 100;
/** Real time. A snapshot holds every host up for a moment, which would show in the tail, so they become ever rarer. */
const FIRST_LOOK_SECONDS = 1.9;
const LONGEST_UNSEEN_SECONDS = 15;
/** So that every client has the plan before it starts. */
const LEAD_MS = 20;
/** Real time. A run starts with a burst, while every program compiles, that says nothing of a warm-up's rest. */
export const BURST_SECONDS = 4;

export interface ReplayWatcher {
  /** `share` of the whole replay is done, and so many requests a second have ended. */
  onProgress(share: number, rate: number): void;
  /** Sees the warm-up or the measured part so far, now and then. Returning true stops the replay. */
  givesUp?(soFar: Observation): boolean;
}

/** Has the clients replay the staged workload, and watches the cluster until the measured part ends. Undefined if it is given up. */
export async function replay(
  cluster: Cluster,
  plan: ReplayPlan,
  { onProgress, givesUp }: ReplayWatcher,
): Promise<Replayed | undefined> {
  const { slowdown, history, topology } = cluster;
  let snapshots: Snapshot[] = [await cluster.snapshot()];
  const startMs = cluster.nowMs() + LEAD_MS / slowdown;
  // Nothing happens before the start, so the first snapshot holds for it.
  snapshots[0] = {
    ...snapshots[0],
    atMs: startMs,
    hostIdleMs: snapshots[0].hostIdleMs + (startMs - snapshots[0].atMs) * slowdown,
  };

  let fromMs = plan.warmupRequests > 0 ? Infinity : startMs + plan.warmupMs;
  let finishedMs = Infinity;
  let isWarm = fromMs === startMs;
  let isInBurst = !isWarm;
  // A closed loop opens all its connections at once, whatever the slowdown. With thousands, that is a longer burst.
  const burstRequests = isOpenLoop(topology.workload!) ? 0 : topology.clients.connections;
  let wake = (): void => {};
  cluster.on('news', (report) => {
    if (report.kind === 'warmedUpAtMs') fromMs = report.warmedUpAtMs;
    if (report.kind === 'finishedAtMs') finishedMs = report.finishedAtMs;
    wake();
  });
  const start = { kind: 'replay', replay: { ...plan, startMs } } as const;
  await Promise.all([cluster.askAll('client', start), cluster.askAll('monitor', start)]);

  if (isWarm) beginMeasuring(cluster, snapshots[0], plan);

  const firstLookSeconds = givesUp ? FIRST_LOOK_SECONDS : LONGEST_UNSEEN_SECONDS;
  let lookSeconds = firstLookSeconds;
  function startAnew(snapshot: Snapshot): void {
    isInBurst = false;
    snapshots = [snapshot];
    lookSeconds = firstLookSeconds;
  }

  for (;;) {
    const untilMs = (): number => Math.min(finishedMs, fromMs + plan.durationMs);
    const waitMs = (): number => ((isWarm ? untilMs() : fromMs) - cluster.nowMs()) * slowdown;
    if (waitMs() > 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, Math.min(PROGRESS_PERIOD_MS, Math.ceil(waitMs()))).unref();
      });
    }
    if (waitMs() <= 0) {
      const snapshot = await (plan.durationMs < Infinity ? cluster.gentleSnapshot() : cluster.snapshot());
      if (isWarm) {
        history.end({ ...snapshot, atMs: untilMs() });
        const observation = new Observation([...snapshots, snapshot], slowdown);
        return { observation, measuredMs: untilMs() - fromMs, history };
      }
      isWarm = true;
      beginMeasuring(cluster, snapshot, plan);
      startAnew(snapshot);
      continue;
    }

    const ended = sum((await cluster.sampleClients(true)).map(({ counters }) => counters.ended!));
    const elapsedMs = cluster.nowMs() - startMs;
    onProgress(shareDone(plan, ended, elapsedMs, fromMs - startMs), ratio(1000 * ended, elapsedMs));

    const seconds = ((cluster.nowMs() - snapshots[0].atMs) * slowdown) / 1000;
    if (isInBurst && seconds > BURST_SECONDS && ended >= burstRequests) startAnew(await cluster.snapshot());
    else if (seconds < lookSeconds) snapshots.push({ ...cluster.machineSnapshot(), ended });
    else {
      lookSeconds = seconds + Math.min(seconds, LONGEST_UNSEEN_SECONDS);
      // Even with nobody to look at it, a snapshot finds out a host that has hung.
      const soFar = new Observation([...snapshots, await cluster.gentleSnapshot()], slowdown);
      if (!isInBurst && givesUp?.(soFar)) return undefined;
    }
  }
}

/** Keeps the load on until the timed requests have ended, or the plan allows no more. The result has their latencies. */
export async function drain(cluster: Cluster, plan: ReplayPlan, replayed: Replayed): Promise<Replayed> {
  const { observation, measuredMs } = replayed;
  const endMs = observation.startMs + measuredMs + plan.drainMs;
  const isAwaiting = async (): Promise<boolean> =>
    (await cluster.sampleClients(true)).some(({ counters }) => counters.awaited! > 0);
  while (cluster.nowMs() < endMs && (await isAwaiting()))
    await cluster.until(Math.min(endMs, cluster.nowMs() + DRAIN_PERIOD_MS / cluster.slowdown));
  return { ...replayed, observation: observation.withDrained(await cluster.sampleClients(false)) };
}

/** Starts the faults and the timeline. */
function beginMeasuring(cluster: Cluster, first: Snapshot, { durationMs }: ReplayPlan): void {
  const { history, topology } = cluster;
  scheduleFaults(cluster, first.atMs, durationMs);
  if (topology.timelineStepMs === undefined) return;
  history.add(first);
  void (async (): Promise<void> => {
    for (;;) {
      await cluster.until(history.nextDueMs());
      history.add(await cluster.snapshot(true));
    }
  })();
}

import { Observation, type Replayed } from '../../cluster/counters/observation.ts';
import type { Snapshot } from '../../cluster/counters/snapshot.ts';
import { type ReplayPlan, shareDone } from '../../cluster/job/plan.ts';
import { isOpenLoop } from '../../topologies/topology.ts';
import type { Cluster } from '../cluster.ts';
import { scheduleFaults } from './faults.ts';

/** Real time. */
const SAMPLE_PERIOD_MS = 1000;
const DRAIN_PERIOD_MS = 100;
/** So that every client has the plan before it starts. */
const LEAD_MS = 20;
/** Real time. A run starts with a burst, while every program compiles, that says nothing of a warm-up's rest. */
const BURST_SECONDS = 4;

/** Hears that `share` of the whole replay is done. Returning true stops the replay. */
export type ReplayWatcher = (share: number, soFar: Observation) => boolean;

/** Has the clients replay the staged workload, and watches the cluster until the measured part ends. */
export async function replay(cluster: Cluster, plan: ReplayPlan, watcher: ReplayWatcher): Promise<Replayed> {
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

  for (;;) {
    const untilMs = (): number => Math.min(finishedMs, fromMs + plan.durationMs);
    const waitMs = ((isWarm ? untilMs() : fromMs) - cluster.nowMs()) * slowdown;
    if (waitMs > 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, Math.min(SAMPLE_PERIOD_MS, Math.ceil(waitMs))).unref();
      });
    }

    const snapshot = await cluster.snapshot();
    if (!isWarm && snapshot.atMs >= fromMs) {
      isWarm = true;
      isInBurst = false;
      beginMeasuring(cluster, snapshot, plan);
      snapshots = [snapshot];
      continue;
    }
    snapshots.push(snapshot);
    const observation = new Observation(snapshots, slowdown);
    if (snapshot.atMs >= untilMs()) {
      history.end({ ...snapshot, atMs: untilMs() });
      return { observation, measuredMs: untilMs() - fromMs, history };
    }

    const share = shareDone(plan, observation.totalEver('ended'), snapshot.atMs - startMs, fromMs - startMs);
    if (watcher(share, observation) && !isInBurst) {
      return { observation, measuredMs: observation.spanMs, history };
    }
    if (isInBurst && observation.realSeconds > BURST_SECONDS && observation.total('ended') >= burstRequests) {
      isInBurst = false;
      snapshots = [snapshot];
      continue;
    }
    // Only the first and the last snapshots' counters are ever used, and a long run has many.
    snapshots[snapshots.length - 1] = { ...snapshot, samples: {} };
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

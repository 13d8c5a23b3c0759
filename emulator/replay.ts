import type { ReplayPlan } from '../topologies/replay.ts';
import type { Cluster } from './cluster.ts';
import { Observation, type Snapshot, takeSnapshot } from './observation.ts';

/** Real time. */
const SAMPLE_PERIOD_MS = 1000;
/** So that every client has the plan before it starts. */
const LEAD_MS = 20;

/** Hears that `share` of the whole replay is done. Returning true stops the replay. */
export type ReplayWatcher = (share: number, soFar: Observation) => boolean;

export interface Replayed {
  observation: Observation;
  /** The exact length of the measured part, in emulated time. */
  measuredMs: number;
}

/** Has the clients replay the staged workload, and watches the cluster until the measured part ends. */
export async function replay(cluster: Cluster, plan: ReplayPlan, watcher: ReplayWatcher): Promise<Replayed> {
  const { slowdown } = cluster;
  let snapshots: Snapshot[] = [await takeSnapshot(cluster)];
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
  let wake = (): void => {};
  cluster.on('news', (report) => {
    if (report.kind === 'warmedUpAtMs') fromMs = report.warmedUpAtMs;
    if (report.kind === 'finishedAtMs') finishedMs = report.finishedAtMs;
    wake();
  });
  const clients = cluster.hosts.filter(({ role }) => role === 'client');
  await Promise.all(
    clients.map(({ name }) => cluster.nodes.get(name)!.ask({ kind: 'replay', replay: { ...plan, startMs } })),
  );

  for (;;) {
    const untilMs = (): number => Math.min(finishedMs, fromMs + plan.durationMs);
    const waitMs = ((isWarm ? untilMs() : fromMs) - cluster.nowMs()) * slowdown;
    if (waitMs > 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, Math.min(SAMPLE_PERIOD_MS, Math.ceil(waitMs))).unref();
      });
    }

    const snapshot = await takeSnapshot(cluster);
    if (!isWarm && snapshot.atMs >= fromMs) {
      isWarm = true;
      snapshots = [snapshot];
      continue;
    }
    snapshots.push(snapshot);
    const observation = new Observation(snapshots, slowdown);
    if (snapshot.atMs >= untilMs()) return { observation, measuredMs: untilMs() - fromMs };

    const ended = observation.totalEver('ended');
    const byTime = fromMs === Infinity ? 0 : (snapshot.atMs - startMs) / (fromMs - startMs + plan.durationMs);
    if (watcher(Math.max(ended / plan.totalRequests, byTime), observation)) {
      return { observation, measuredMs: observation.spanMs };
    }
    // Only the first and the last snapshots' counters are ever used, and a long run has many.
    snapshots[snapshots.length - 1] = { ...snapshot, samples: {} };
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { JobOptions } from '../../cluster/job/job.ts';
import type { HostFacts, MonitorReport, StateChange } from '../../cluster/counters/monitoring.ts';
import { Observation } from '../../cluster/counters/observation.ts';
import type { Snapshot } from '../../cluster/counters/snapshot.ts';
import { Alerts } from '../../nodes/monitor/diagnosis/alerts.ts';
import { describeChange } from '../../reports/pages/monitoring.ts';
import type { Replay } from '../../nodes/protocol/messages.ts';
import { longestRoundTripMs } from '../../topologies/rules/fault-rules.ts';
import { type Captured, startCapture } from '../watch/capture.ts';
import { startRecords } from '../watch/records.ts';
import type { Cluster } from '../cluster.ts';
import { factsOf, liveUpdateOf } from '../watch/live-update.ts';

/** Real time. */
const PERIOD_MS = 1000;
const CLOSING_MS = 50;
const SNAPSHOTS_KEPT = 5;
/** The monitor's graphs in a live view go so far back. */
const LIVE_STEPS = 300;

export type Observed = Captured & { monitor?: MonitorReport };

/** Starts whatever watches a cluster: captures, records, the monitor and a live view. The returned function ends all but the records, and is told whether the clients have finished. */
export async function observe(
  cluster: Cluster,
  {
    captureFileOf,
    openRecords,
    onGlimpse,
    onNote,
  }: Pick<JobOptions, 'captureFileOf' | 'openRecords' | 'onGlimpse' | 'onNote'>,
): Promise<(isQuiet: boolean) => Promise<Observed>> {
  const { topology, slowdown } = cluster;
  const endCapture = topology.capture && (await startCapture(cluster, captureFileOf));
  startRecords(cluster, openRecords);
  const monitor = cluster.nodes.get('monitor');
  const alerts = new Alerts(topology.monitor?.alert);
  const startMs = cluster.nowMs();
  // A replay sets its clock again, to the first request.
  await monitor?.ask({ kind: 'replay', replay: { startMs } as Replay });
  const troubled = new Set<string>();
  cluster.on('news', (report) => {
    if (report.kind !== 'changeJson') return;
    const change: StateChange = JSON.parse(report.changeJson);
    alerts.raise(change);
    // A healthy start is no news.
    if (change.state !== 'running' || troubled.has(change.server)) onNote(describeChange(change)[0]);
    if (change.state !== 'running') troubled.add(change.server);
  });

  let facts: Record<string, HostFacts> = {};
  let hasEnded = false;
  const look = (mostSteps: number): Promise<MonitorReport> | undefined =>
    monitor?.askFor({
      kind: 'look',
      look: { factsJson: JSON.stringify(facts), mostSteps, isLast: hasEnded },
    });

  async function pollCluster(): Promise<void> {
    let snapshots: Snapshot[] = [await cluster.snapshot()];
    for (;;) {
      await cluster.until(snapshots.at(-1)!.atMs + PERIOD_MS / slowdown);
      if (hasEnded) return;
      const before = snapshots.at(-1)!;
      const now = await cluster.snapshot();
      if (hasEnded) return;
      snapshots = [...snapshots, now].slice(-SNAPSHOTS_KEPT);
      const update = liveUpdateOf(cluster, before, now);
      if (topology.monitor?.counters)
        facts = factsOf(cluster, update.nodes, new Observation(snapshots, slowdown));
      const seen = await look(onGlimpse ? LIVE_STEPS : 0);
      onGlimpse?.({
        ...update,
        seconds: (now.atMs - startMs) / 1000,
        isFirst: snapshots.length === 2,
        monitor: seen,
      });
    }
  }
  if (onGlimpse || topology.monitor?.counters) void pollCluster();

  return async (isQuiet) => {
    // The last connections are still closing.
    if (isQuiet && (monitor || endCapture))
      await sleep(CLOSING_MS + 2 * longestRoundTripMs(topology) * slowdown);
    hasEnded = true;
    const [captured, report] = await Promise.all([endCapture?.(), look(Infinity)]);
    report?.warnings.push(...(await alerts.done()));
    return { ...captured, ...(report && { monitor: report }) };
  };
}

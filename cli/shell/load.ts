import { countOf, formatNumber, formatPercent, ratio } from '../../common/numbers.ts';
import { Verdict } from '../../emulator/verdict/verdict.ts';
import type { Cluster } from '../../emulator/cluster.ts';
import { liveUpdateOf } from '../../emulator/watch/live-update.ts';
import type { NodeUpdate } from '../../cluster/counters/monitoring.ts';
import { Observation } from '../../cluster/counters/observation.ts';
import type { Snapshot } from '../../cluster/counters/snapshot.ts';
import type { ReplayPlan } from '../../cluster/job/plan.ts';
import { NODE_COLUMNS } from '../../reports/live/node-columns.ts';
import type { Replay } from '../../nodes/protocol/messages.ts';
import { tableOf } from '../../reports/tables/summary.ts';
import { terminalTable } from '../../reports/tables/terminal.ts';
import { isOpenLoop } from '../../topologies/topology.ts';
import type { Condition } from '../../topologies/conditions.ts';
import { lengthOf, type Workload } from '../../traces/workload.ts';

/** The whole workload, with no warm-up and no end but its own. */
export function planFor(workload: Workload): ReplayPlan {
  return {
    firstRequest: 0,
    warmupRequests: 0,
    warmupMs: 0,
    totalRequests: lengthOf(workload),
    durationMs: Infinity,
    drainMs: 0,
  };
}

/** The clients' replay of the workload, which the user starts and stops. */
export class Load {
  private isRunning = false;
  isOpenLoop = false;
  /** Where the next statistics start. */
  private since: Snapshot | undefined;
  /** Where the statistics end, once the load has ended. */
  private ending: Promise<Snapshot> | undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly workload: Workload,
    private readonly conditions: Map<string, Condition>,
    tell: (text: string) => void,
  ) {
    cluster.on('news', ({ kind }) => {
      if (kind !== 'finishedAtMs' || !this.isRunning) return;
      this.ending ??= cluster.snapshot();
      tell('The workload has ended. "load start" begins it again.');
    });
  }

  async start(amount: Pick<Replay, 'requestsPerSecond' | 'connections'>): Promise<void> {
    const { cluster, workload, conditions } = this;
    await this.stop();
    const replay = { ...planFor(workload), ...amount, startMs: cluster.nowMs() };
    this.isRunning = true;
    this.ending = undefined;
    this.isOpenLoop =
      !amount.connections &&
      (amount.requestsPerSecond !== undefined || isOpenLoop(cluster.topology.workload!));
    await cluster.askAll('client', { kind: 'replay', replay });
    for (const { host, isDrained } of conditions.values())
      if (host.role === 'backend')
        await cluster.askAll('client', {
          kind: 'service',
          service: { node: host.index, isServing: !isDrained },
        });
    this.since = await cluster.snapshot();
  }

  /** False if it was not running. */
  async stop(): Promise<boolean> {
    if (!this.isRunning) return false;
    this.isRunning = false;
    await (this.ending ??= this.cluster.snapshot());
    await this.cluster.askAll('client', { kind: 'stop', stop: {} });
    return true;
  }

  /** What has happened since the load started, or since this was last called. */
  async report(): Promise<string[]> {
    const { cluster } = this;
    const before = this.since;
    const now = await (this.ending ?? cluster.snapshot());
    if (before === undefined || now.atMs <= before.atMs) return ['No load is running. Type: load start'];
    this.since = now;
    const seen = new Observation([before, now], cluster.slowdown);
    const grown = (counter: 'answered' | 'errors' | 'corrupt'): number =>
      seen.total(counter) - new Observation([before], 1).total(counter);
    const lookUps = seen.total('hits') + seen.total('misses');
    const facts = [
      `${formatNumber(ratio(1000 * grown('answered'), seen.spanMs))} req/s`,
      lookUps > 0 && `${formatPercent(seen.total('hits') / lookUps)} hits`,
      countOf(grown('errors'), 'error'),
      grown('corrupt') > 0 && `${formatNumber(grown('corrupt'))} CORRUPT`,
    ];
    // No latency is shown, so only the throughput is judged.
    const verdict = new Verdict(seen, cluster.topology, undefined, this.isOpenLoop);
    const isSlowedByLatency = verdict.spoilt.includes('throughput');
    const problems = [
      ...verdict.strains,
      ...(isSlowedByLatency ? [{ reason: verdict.describe(['throughput']), slowBy: 2 }] : []),
    ].map(
      ({ reason, slowBy }) =>
        `Flagged. ${reason}${slowBy ? ' Start the shell with a higher slowdown, as in --set slowdown=4.' : ''}`,
    );
    return [
      nodesTable(liveUpdateOf(cluster, before, now).nodes),
      `In the last ${formatNumber(seen.spanMs / 1000, 1)} s: ${facts.filter(Boolean).join(', ')}.`,
      ...problems,
    ];
  }
}

function nodesTable(nodes: NodeUpdate[]): string {
  const { node, 'req/s': rate, hits, load, CPU, disk, link } = NODE_COLUMNS;
  const columns = { host: node, 'req/s': rate, hits, 'load now': load, CPU, disk, link };
  return terminalTable(tableOf(nodes, columns, 1));
}

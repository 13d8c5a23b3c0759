import { InputError } from '../../common/errors.ts';
import { countOf, formatNumber, formatPercent, ratio } from '../../common/numbers.ts';
import { doubtsAbout } from '../../emulator/run/fidelity.ts';
import { liveUpdateOf } from '../../emulator/watch/live-update.ts';
import type { NodeProcess } from '../../emulator/node-process.ts';
import type { NodeUpdate } from '../../cluster/counters/monitoring.ts';
import { Observation, type Snapshot } from '../../cluster/counters/observation.ts';
import type { ReplayPlan } from '../../cluster/job/plan.ts';
import { NODE_COLUMNS } from '../../reports/live/node-columns.ts';
import type { Replay } from '../../nodes/protocol/messages.ts';
import { tableOf } from '../../reports/tables/summary.ts';
import { terminalTable } from '../../reports/tables/terminal.ts';
import { isOpenLoop } from '../../topologies/topology.ts';
import { PER_SECOND } from '../../topologies/keys/units.ts';
import { lengthOf, type Workload } from '../../traces/workload.ts';
import { quantityIn } from './quantity.ts';
import type { Command, Session } from './session.ts';

const [MOST_CONNECTIONS, MOST_A_SECOND] = [10_000, 100_000];

/** The whole workload, with no warm-up and no end but its own. */
export function planFor(workload: Workload): ReplayPlan {
  return {
    firstRequest: 0,
    warmupRequests: 0,
    warmupMs: 0,
    totalRequests: lengthOf(workload),
    durationMs: Infinity,
  };
}

/** The clients' replay of the workload, which the user starts and stops. */
export class Load {
  private isRunning = false;
  isOpen = false;
  /** Where the next statistics start. */
  private since: Snapshot | undefined;
  /** Where they end, once the load has. */
  private ending: Promise<Snapshot> | undefined;

  constructor(private readonly session: Session) {
    session.cluster.on('news', ({ kind }) => {
      if (kind !== 'finishedAtMs' || !this.isRunning) return;
      this.ending ??= session.cluster.snapshot();
      session.console.tell('The workload has ended. "load start" begins it again.');
    });
  }

  async start(amount: Pick<Replay, 'requestsPerSecond' | 'connections'>): Promise<void> {
    const { cluster, workload, conditions } = this.session;
    await this.stop();
    const replay = { ...planFor(workload), ...amount, startMs: cluster.nowMs() };
    [this.isRunning, this.ending] = [true, undefined];
    this.isOpen =
      !amount.connections &&
      (amount.requestsPerSecond !== undefined || isOpenLoop(cluster.topology.workload!));
    await Promise.all(this.clients.map((client) => client.ask({ kind: 'replay', replay })));
    for (const { host, isDrained } of conditions.values())
      if (host.role === 'backend')
        await Promise.all(
          this.clients.map((client) =>
            client.ask({ kind: 'service', service: { node: host.index, isServing: !isDrained } }),
          ),
        );
    this.since = await cluster.snapshot();
  }

  /** False if it was not running. */
  async stop(): Promise<boolean> {
    if (!this.isRunning) return false;
    this.isRunning = false;
    await (this.ending ??= this.session.cluster.snapshot());
    await Promise.all(this.clients.map((client) => client.ask({ kind: 'stop', stop: {} })));
    return true;
  }

  /** What has happened since the load started, or since this was last called. */
  async report(): Promise<string[]> {
    const { cluster } = this.session;
    const [before, now] = [this.since, await (this.ending ?? cluster.snapshot())];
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
    // No latency is shown, and in an open loop none sets the pace, so the verdict need not judge it.
    if (this.isOpen) for (const sample of Object.values(now.samples)) delete sample.latencies;
    const doubts = doubtsAbout(new Observation([before, now], cluster.slowdown), cluster.topology).map(
      ({ reason, slowBy }) =>
        `Flagged. ${reason}${slowBy ? ' Start the shell with a higher slowdown, as in --set slowdown=4.' : ''}`,
    );
    return [
      nodesTable(liveUpdateOf(cluster, before, now).nodes),
      `In the last ${formatNumber(seen.spanMs / 1000, 1)} s: ${facts.filter(Boolean).join(', ')}.`,
      ...doubts,
    ];
  }

  private get clients(): NodeProcess[] {
    const { hosts, nodes } = this.session.cluster;
    return hosts.filter(({ role }) => role === 'client').map(({ name }) => nodes.get(name)!);
  }
}

function nodesTable(nodes: NodeUpdate[]): string {
  const { node, 'req/s': rate, hits, load, CPU, disk, link } = NODE_COLUMNS;
  const columns = { host: node, 'req/s': rate, hits, 'load now': load, CPU, disk, link };
  return terminalTable(tableOf(nodes, columns, 1));
}

export const stats: Command = {
  ...{ usage: '', help: "Shows the load's rates since it started, or since the last stats", mostWords: 0 },
  run: async ({ load, console }) => (await load.report()).forEach(console.print),
};

export const load: Command = {
  usage: 'start [RATE|CONNECTIONS] | stop',
  help: 'Replays the workload from its start, as in: load start 200/s',
  mostWords: 2,
  words: () => ['start', 'stop'],
  async run({ load, console, cluster: { topology } }, [action, amount]) {
    if (action === 'stop' && amount === undefined)
      return (await load.stop()) ? undefined : console.tell('No load is running.');
    if (action !== 'start')
      throw new InputError(
        'Write load start, with a rate such as 200/s or a number of connections if you like; or load stop.',
      );
    const connections = /^\d+$/.test(amount) ? Number(amount) : undefined;
    const requestsPerSecond =
      amount === undefined || connections !== undefined ? undefined : quantityIn(amount, PER_SECOND);
    if (
      connections === 0 ||
      connections! > MOST_CONNECTIONS ||
      requestsPerSecond === 0 ||
      requestsPerSecond! > MOST_A_SECOND
    )
      throw new InputError(
        `${amount} is out of range. Write 1 to ${formatNumber(MOST_CONNECTIONS)} connections, or up to ${formatNumber(MOST_A_SECOND)}/s.`,
      );
    await load.start({ connections, requestsPerSecond });
    const rate = requestsPerSecond ?? topology.workload!.requestsPerSecond;
    console.tell(
      `Load: ${load.isOpen ? (rate ? `${rate} requests a second` : "at the log's own times") : countOf(connections ?? topology.clients.connections, 'connection')}.`,
    );
  },
};

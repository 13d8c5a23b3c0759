import { Histogram } from '../../common/histogram.ts';
import { ratio, sum } from '../../common/numbers.ts';
import { meanBacklogs } from './backlog.ts';
import type { AllCounters, Counters, Sample } from './counters.ts';
import type { History } from './history.ts';
import { Latencies } from './latencies.ts';
import type { Snapshot } from './snapshot.ts';

/** The clients' counts of measured requests start from zero by themselves, at the exact request. */
const COUNTED_FROM_ZERO = new Set<keyof AllCounters>(['answered', 'errors', 'corrupt', 'bodyBytes']);

/** What happened from the first of some snapshots to the last. */
export class Observation {
  /** Emulated time. */
  readonly startMs: number;
  readonly spanMs: number;
  readonly realSeconds: number;
  readonly ownCores: Snapshot['ownCores'];
  readonly names: string[];
  readonly latencies = new Latencies();
  private readonly first: Snapshot;
  private readonly last: Snapshot;

  constructor(
    private readonly snapshots: Snapshot[],
    readonly slowdown: number,
    drained?: Sample[],
  ) {
    this.first = snapshots[0];
    this.last = snapshots[snapshots.length - 1];
    this.startMs = this.first.atMs;
    this.spanMs = this.last.atMs - this.first.atMs;
    this.realSeconds = (this.spanMs * slowdown) / 1000;
    this.ownCores = this.last.ownCores;
    this.names = Object.keys(this.last.samples);
    for (const { latencies } of drained ?? Object.values(this.last.samples))
      if (latencies) this.latencies.merge(latencies);
  }

  /** The same, with the latencies that the clients had once they had waited for their timed requests. */
  withDrained(clients: Sample[]): Observation {
    return new Observation(this.snapshots, this.slowdown, clients);
  }

  of(name: string, counter: keyof Counters): number {
    const at = ({ samples }: Snapshot): number => samples[name]?.counters[counter] ?? 0;
    return at(this.last) - (COUNTED_FROM_ZERO.has(counter) ? 0 : at(this.first));
  }

  total(counter: keyof Counters): number {
    return sum(this.names.map((name) => this.of(name, counter)));
  }

  /** Since the cluster started, warm-up and all. */
  totalEver(counter: keyof Counters): number {
    return sum(Object.values(this.last.samples).map(({ counters }) => counters[counter] ?? 0));
  }

  /** The mean latency that Little's law gives, if as many requests are always under way as at the end. */
  meanByLittleMs(): number {
    const underWay = this.totalEver('started') - this.totalEver('ended');
    return ratio(underWay * this.spanMs, this.total('ended'));
  }

  /** Each node is sampled a moment after the snapshot's time, so the quotient can pass 1 by a hair. */
  shareOfTime(ms: number): number {
    return Math.min(1, Math.max(0, ratio(ms, this.spanMs)));
  }

  /** One of the clients' tallies, added over the clients. */
  tally(kind: 'servedBy' | 'errorCauses'): Record<string, number> {
    const totals: Record<string, number> = {};
    for (const sample of Object.values(this.last.samples)) {
      for (const [key, count] of Object.entries(sample[kind] ?? {})) totals[key] = (totals[key] ?? 0) + count;
    }
    return totals;
  }

  /** In each quarter of an open loop's arrivals. */
  backlogs(): number[] {
    return meanBacklogs(Object.values(this.last.samples).flatMap(({ backlog }) => backlog ?? []));
  }

  /** How long this machine held things up on a host. A restarted one has only those of its last life. */
  holdupsOn(name: string): Histogram {
    const holdups = new Histogram();
    const [before, after] = [this.first, this.last].map(({ samples }) => samples[name]?.holdups);
    if (after) holdups.merge(after);
    if (before && after && before.sumMs <= after.sumMs) holdups.merge(before, -1);
    return holdups;
  }

  /** The share of the time in which a quota stopped all of Batonnet for a while. */
  throttledShare(): number {
    return ratio((this.last.throttledMs ?? 0) - (this.first.throttledMs ?? 0), 1000 * this.realSeconds);
  }

  /** The share of the cluster's cores that was in use, by anything. */
  hostBusy(from: Snapshot = this.first, to: Snapshot = this.last): number {
    // The kernel's idle time can step back a little.
    const idleMs = Math.max(0, to.hostIdleMs - from.hostIdleMs);
    return Math.max(0, 1 - idleMs / ((to.atMs - from.atMs) * this.slowdown));
  }

  /** The real time in which the host was at least this busy, and the requests that ended in it. It is counted from one snapshot to the next. */
  whileBusierThan(share: number): { seconds: number; requests: number } {
    const busy = { seconds: 0, requests: 0 };
    this.snapshots.slice(1).forEach((to, index) => {
      const from = this.snapshots[index];
      if (!(this.hostBusy(from, to) >= share)) return;
      busy.seconds += ((to.atMs - from.atMs) * this.slowdown) / 1000;
      busy.requests += endedBy(to) - endedBy(from);
    });
    return busy;
  }
}

function endedBy({ ended, samples }: Snapshot): number {
  return ended ?? sum(Object.values(samples).map(({ counters }) => counters.ended ?? 0));
}

export interface Replayed {
  observation: Observation;
  /** The exact length of the measured part, in emulated time. */
  measuredMs: number;
  history: History;
}

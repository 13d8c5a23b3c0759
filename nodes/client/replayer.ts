import { Histogram } from '../../common/histogram.ts';
import { exponential, seededRandom } from '../../common/random.ts';
import type { Task } from '../../hardware/timeline.ts';
import { targetAt } from '../../traces/workload.ts';
import { Lateness } from '../host/counters.ts';
import { type Context, ownHost } from '../host/program.ts';
import { Deadlines } from '../io/deadlines.ts';
import { SystemError } from '../native/sys.ts';
import type { Replay, Sample } from '../protocol/messages.ts';
import { Fetch } from './fetch.ts';
import type { Outcome } from './reply-check.ts';
import { mapWorkload, Scoreboard } from './shared-state.ts';

/** A closed loop that cannot get a socket would otherwise spin through the whole workload. */
const PAUSE_AFTER_UNSENT_MS = 10;

/** One client host's part in replaying the workload. */
export class Replayer {
  private readonly workload = mapWorkload();
  private readonly board = new Scoreboard();
  private readonly deadlines: Deadlines<Fetch>;
  private readonly lateness: Lateness;
  private readonly isOpenLoop: boolean;

  private readonly counts = {
    started: 0,
    ended: 0,
    unsent: 0,
    answered: 0,
    errors: 0,
    corrupt: 0,
    bodyBytes: 0,
  };
  private readonly latencies = new Histogram();
  private readonly servedBy: Record<string, number> = {};
  private readonly errorCauses: Record<string, number> = {};

  constructor(
    private readonly context: Context,
    private readonly plan: Replay,
  ) {
    const { loop, topology } = context;
    const { timeoutMs, requestsPerSecond } = topology.workload!;
    this.deadlines = new Deadlines(loop, timeoutMs, (fetch) => fetch.onError('timed out'));
    this.lateness = new Lateness(loop);
    this.isOpenLoop = requestsPerSecond !== undefined;
    if (requestsPerSecond === undefined) this.runClosedLoop();
    else this.runOpenLoop(requestsPerSecond);
  }

  sample(): Sample {
    const { counts, lateness, latencies, servedBy, errorCauses } = this;
    return {
      counters: { ...counts, ...lateness.counters },
      latencies: latencies.toData(),
      servedBy,
      errorCauses,
    };
  }

  /** Each connection asks again as soon as it has its answer. */
  private runClosedLoop(): void {
    const { count, connections } = this.context.topology.clients;
    for (let connection = ownHost(this.context).index; connection < connections; connection += count) {
      this.context.loop.at(this.plan.startMs, { run: () => this.startRequest() });
    }
  }

  /** Requests arrive at random, answered or not. A latency counts from when the request was due. */
  private runOpenLoop(requestsPerSecond: number): void {
    const { loop, topology, name } = this.context;
    const random = seededRandom(topology.seed, `arrivals at ${name}`);
    const gapMs = (): number => exponential(random, (1000 * topology.clients.count) / requestsPerSecond);
    const arrival: Task = {
      run: () => {
        this.lateness.note();
        if (this.startRequest()) loop.at(loop.nowMs + gapMs(), arrival);
      },
    };
    loop.at(this.plan.startMs + gapMs(), arrival);
  }

  /** False if the run is over. */
  private startRequest(): boolean {
    const { loop } = this.context;
    const startMs = loop.nowMs;
    if (startMs > this.endMs()) return false;
    const index = this.board.takeRequest();
    if (index >= this.plan.totalRequests) return false;

    this.counts.started++;
    const target = targetAt(this.workload, index);
    const onOutcome = (outcome: Outcome): void => this.endRequest(outcome, startMs);
    try {
      const fetch: Fetch = new Fetch(loop, target, this.workload.sizes[target], onOutcome, () =>
        this.deadlines.cancel(fetch),
      );
      this.deadlines.start(fetch);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      this.counts.unsent++;
      loop.at(startMs + PAUSE_AFTER_UNSENT_MS, {
        run: () => onOutcome({ kind: 'error', cause: error.message }),
      });
    }
    return true;
  }

  private endRequest(outcome: Outcome, startMs: number): void {
    const { plan, context } = this;
    const { nowMs } = context.loop;
    if (nowMs > this.endMs()) return;
    this.counts.ended++;
    const ordinal = this.board.endRequest();
    if (ordinal > plan.warmupRequests && nowMs >= plan.startMs + plan.warmupMs)
      this.record(outcome, nowMs - startMs);
    if (ordinal === plan.warmupRequests) {
      this.board.warmedUpAtMs = nowMs;
      context.report({ kind: 'warmedUpAtMs', warmedUpAtMs: nowMs });
    }
    if (ordinal === plan.totalRequests) context.report({ kind: 'finishedAtMs', finishedAtMs: nowMs });
    if (!this.isOpenLoop) this.startRequest();
  }

  private endMs(): number {
    const { startMs, warmupRequests, warmupMs, durationMs } = this.plan;
    return (warmupRequests > 0 ? this.board.warmedUpAtMs : startMs + warmupMs) + durationMs;
  }

  private record(outcome: Outcome, latencyMs: number): void {
    if (outcome.kind === 'answered') {
      this.counts.answered++;
      this.counts.bodyBytes += outcome.bodyBytes;
      this.servedBy[outcome.servedBy] = (this.servedBy[outcome.servedBy] ?? 0) + 1;
      this.latencies.record(latencyMs);
    } else if (outcome.kind === 'error') {
      this.counts.errors++;
      this.errorCauses[outcome.cause] = (this.errorCauses[outcome.cause] ?? 0) + 1;
    } else {
      this.counts.corrupt++;
    }
  }
}

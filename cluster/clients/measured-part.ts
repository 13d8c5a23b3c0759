import { BacklogMeter } from '../counters/backlog.ts';
import { firstAfterWarmupOf, lastEndOf } from '../job/plan.ts';
import type { ReplaySetup } from './replay-setup.ts';

/** Where a client host is in its plan: the warm-up, the measured part, or the wait for that part's last requests. */
export class MeasuredPart {
  /** Present if requests arrive at a set rate. */
  readonly backlog: BacklogMeter | undefined;
  private readonly firstAfterWarmup: number;
  private readonly hasDuration: boolean;

  constructor(private readonly setup: ReplaySetup) {
    this.backlog = setup.topology.workload!.requestsPerSecond ? new BacklogMeter() : undefined;
    this.firstAfterWarmup = firstAfterWarmupOf(setup.plan);
    this.hasDuration = setup.plan.durationMs < Infinity;
  }

  /** When it starts. Infinity while that is not known. */
  fromMs(): number {
    const { plan, board, startMs } = this.setup;
    return plan.warmupRequests > 0 ? board.warmedUpAtMs : startMs + plan.warmupMs;
  }

  /** Whether it has ended before now. Every request asks, so a run with no duration is answered at once. */
  isPast(): boolean {
    return this.hasDuration && this.setup.timeline.nowMs > this.untilMs();
  }

  isOver(): boolean {
    return this.setup.timeline.nowMs >= this.untilMs();
  }

  /** The load stays on after it, so that its last requests meet the same queues as the others. */
  hasLoadStopped(): boolean {
    return this.hasDuration && this.setup.timeline.nowMs > this.untilMs() + this.setup.plan.drainMs;
  }

  /** Of the requests that are due now, the first that is timed. Infinity if none is. */
  firstTimed(): number {
    // A run of so many requests times just those, even if some are due before the warm-up's last has ended.
    if (!this.hasDuration) return this.firstAfterWarmup;
    return this.isUnderWay() ? 0 : Infinity;
  }

  /** A connection that begins with this request has arrived, at a set rate. */
  onArrival(request: number): void {
    const { timeline, plan, board } = this.setup;
    if (request < this.firstTimed()) return;
    const sinceWarmup = request - this.firstAfterWarmup;
    const share = Math.max(
      plan.durationMs < Infinity ? (timeline.nowMs - this.fromMs()) / plan.durationMs : 0,
      sinceWarmup / (lastEndOf(plan) - this.firstAfterWarmup),
    );
    this.backlog!.note(share, sinceWarmup + plan.warmupRequests - board.ended);
  }

  /** A request has ended, and not while `isPast`. Says whether it is past the warm-up. */
  onEnded(): boolean {
    const { plan, board, timeline, startMs } = this.setup;
    const ordinal = board.endRequest();
    if (ordinal === plan.warmupRequests || ordinal === plan.totalRequests) this.onMilestone(ordinal);
    return ordinal > plan.warmupRequests && timeline.nowMs >= startMs + plan.warmupMs;
  }

  private onMilestone(ordinal: number): void {
    const { plan, board, timeline } = this.setup;
    if (ordinal === plan.warmupRequests) {
      board.warmedUpAtMs = timeline.nowMs;
      this.setup.onMilestone('warmedUp');
    }
    if (ordinal === plan.totalRequests) this.setup.onMilestone('finished');
  }

  /** When it ends. */
  private untilMs(): number {
    return this.fromMs() + this.setup.plan.durationMs;
  }

  private isUnderWay(): boolean {
    const { nowMs } = this.setup.timeline;
    return nowMs >= this.fromMs() && nowMs <= this.untilMs();
  }
}

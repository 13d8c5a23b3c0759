import { ratio, secondsOf } from '../../common/numbers.ts';
import type { MonitorStep, Spread } from '../../cluster/counters/monitoring.ts';
import type { Side } from './connections/messages.ts';

/** What one step adds up. Two steps join by adding their sums, and by taking the larger of their peaks. */
const NO_SUMS = {
  arrivals: 0,
  processed: 0,
  requests: 0,
  responses: 0,
  timeouts: 0,
  inBytes: 0,
  outBytes: 0,
  responseCount: 0,
  responseSumMs: 0,
  transferCount: 0,
  transferSumMs: 0,
};
const EMPTY = { ...NO_SUMS, responseMaxMs: 0, transferMaxMs: 0, concurrent: 0 };
type Step = typeof EMPTY;

/** The indices, step by step. With more than `mostSteps` it joins them in pairs, so that its memory is bounded. */
export class Series {
  /** The one that is being added to. */
  step: Step = { ...EMPTY };
  private steps = [this.step];

  constructor(
    public intervalMs: number,
    private readonly mostSteps: number,
  ) {}

  advanceTo(nowMs: number): void {
    while (nowMs >= this.steps.length * this.intervalMs) {
      if (nowMs >= this.mostSteps * this.intervalMs) this.joinPairs();
      else this.steps.push((this.step = { ...EMPTY, concurrent: this.step.concurrent }));
    }
  }

  onOpened(isArrival: boolean): void {
    this.step.concurrent++;
    if (isArrival) this.step.arrivals++;
  }

  onClosed(wasProcessed: boolean): void {
    this.step.concurrent--;
    if (wasProcessed) this.step.processed++;
  }

  addBytes(from: Side, bytes: number): void {
    if (from === 'client') this.step.inBytes += bytes;
    else this.step.outBytes += bytes;
  }

  addResponseTime(ms: number): void {
    this.step.responseCount++;
    this.step.responseSumMs += ms;
    this.step.responseMaxMs = Math.max(this.step.responseMaxMs, ms);
  }

  addTransferTime(ms: number): void {
    this.step.transferCount++;
    this.step.transferSumMs += ms;
    this.step.transferMaxMs = Math.max(this.step.transferMaxMs, ms);
  }

  /** The last `most` steps. The very last ends at `nowMs`. */
  list(nowMs: number, most = Infinity): MonitorStep[] {
    const first = Math.max(0, this.steps.length - most);
    return this.steps.slice(first).map((step, index) => {
      const { arrivals, processed, requests, responses, timeouts, concurrent } = step;
      const startMs = (first + index) * this.intervalMs;
      const endMs = Math.min(nowMs, startMs + this.intervalMs);
      const rateOf = (count: number): number => rounded(ratio(1000 * count, endMs - startMs));
      return {
        seconds: secondsOf(endMs),
        arrivals,
        processed,
        requests,
        responses,
        timeouts,
        arrivalRate: rateOf(arrivals),
        processedRate: rateOf(processed),
        concurrent,
        inBytesPerSecond: rateOf(step.inBytes),
        outBytesPerSecond: rateOf(step.outBytes),
        responseMs: spreadOf(step.responseCount, step.responseSumMs, step.responseMaxMs),
        transferMs: spreadOf(step.transferCount, step.transferSumMs, step.transferMaxMs),
      };
    });
  }

  private joinPairs(): void {
    const { steps } = this;
    this.steps = steps.flatMap((step, at) => (at % 2 === 0 ? [joined(step, steps[at + 1])] : []));
    this.step = this.steps.at(-1)!;
    this.intervalMs *= 2;
  }
}

function joined(first: Step, second: Step | undefined): Step {
  if (second === undefined) return first;
  for (const key of Object.keys(NO_SUMS) as (keyof Step)[]) second[key] += first[key];
  for (const key of ['responseMaxMs', 'transferMaxMs'] as const)
    second[key] = Math.max(first[key], second[key]);
  return second;
}

function spreadOf(count: number, sumMs: number, maxMs: number): Spread | null {
  return count === 0 ? null : { mean: rounded(sumMs / count), max: rounded(maxMs) };
}

function rounded(value: number): number {
  return Math.round(1000 * value) / 1000;
}

import type { Task } from '../../cluster/hardware/timeline.ts';
import type { Loop } from './loop.ts';

/** Time limits of one length for many things, most of which end in time. Cheaper than a timer for each. */
export class Deadlines<T> implements Task {
  /** A Map keeps the order of insertion, which here is the order of expiry. */
  private readonly expiries = new Map<T, number>();
  private isTimerSet = false;

  constructor(
    private readonly loop: Loop,
    private readonly limitMs: number,
    private readonly onExpiry: (item: T) => void,
  ) {}

  start(item: T): void {
    const expiryMs = this.loop.nowMs + this.limitMs;
    this.expiries.delete(item);
    this.expiries.set(item, expiryMs);
    if (!this.isTimerSet) this.loop.at(expiryMs, this);
    this.isTimerSet = true;
  }

  cancel(item: T): void {
    this.expiries.delete(item);
  }

  run(): void {
    for (const [item, expiryMs] of this.expiries) {
      if (expiryMs > this.loop.nowMs) return this.loop.at(expiryMs, this);
      this.expiries.delete(item);
      this.onExpiry(item);
    }
    this.isTimerSet = false;
  }
}

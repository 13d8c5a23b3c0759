import type { Loop } from './loop.ts';

const LONGEST_CHECK_PERIOD_MS = 250;

/** Time limits of one length for many things, most of which end in time. Cheaper than a timer for each. */
export class Deadlines<T> {
  /** A Map keeps the order of insertion, which here is the order of expiry. */
  private readonly expiries = new Map<T, number>();

  constructor(
    private readonly loop: Loop,
    private readonly limitMs: number,
    onExpiry: (item: T) => void,
  ) {
    loop.every(Math.min(LONGEST_CHECK_PERIOD_MS, (limitMs * loop.slowdown) / 4), () => {
      for (const [item, expiryMs] of this.expiries) {
        if (expiryMs > loop.nowMs) break;
        this.expiries.delete(item);
        onExpiry(item);
      }
    });
  }

  start(item: T): void {
    this.expiries.delete(item);
    this.expiries.set(item, this.loop.nowMs + this.limitMs);
  }

  cancel(item: T): void {
    this.expiries.delete(item);
  }
}

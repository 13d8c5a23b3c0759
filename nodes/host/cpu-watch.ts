import { withSpareDescriptor } from './counters.ts';
import { allowedCores, idleMsOf } from './real-cores.ts';

/** Real time. The kernel's idle times are too coarse for less. */
const PERIOD_MS = 100;
const FULL_SHARE = 0.9;

/** Tells a node program whether it has run out of real CPU: that of all its cores, or the one core that its thread can use. */
export class CpuWatch {
  private readonly cores = allowedCores();
  private last = { atMs: 0, idleMs: 0, ownMs: 0, isFull: false };

  /** Since it last looked. `nowMs` is the monotonic time. */
  isFull(nowMs: number): boolean {
    const { last } = this;
    const spanMs = nowMs - last.atMs;
    if (spanMs < PERIOD_MS) return last.isFull;
    const idleMs = withSpareDescriptor(() => idleMsOf(this.cores));
    const { user, system } = process.cpuUsage();
    const ownMs = (user + system) / 1000;
    const busyMs = Math.max(spanMs - (idleMs - last.idleMs), ownMs - last.ownMs);
    this.last = { atMs: nowMs, idleMs, ownMs, isFull: busyMs > FULL_SHARE * spanMs };
    return this.last.isFull;
  }
}

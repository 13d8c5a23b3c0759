import type { Thresholds } from '../policy.ts';

/** A node counts as idle while its load is under this share of tLow (LARD paper, section 3.3). */
const IDLE_SHARE_OF_T_LOW = 0.4;

/** Adds up how long some nodes are idle. All start with no load. */
export class IdleMeter {
  private readonly idleBelow: number;
  private totalMs = 0;
  private isPaused = false;
  private countedToMs: number;

  constructor(
    private idleNodes: number,
    { tLow }: Thresholds,
    private readonly nowMs: () => number,
  ) {
    this.idleBelow = Math.ceil(IDLE_SHARE_OF_T_LOW * tLow);
    this.countedToMs = nowMs();
  }

  /** So far, of all the nodes together. */
  idleMs(): number {
    const nowMs = this.nowMs();
    if (!this.isPaused) this.totalMs += this.idleNodes * (nowMs - this.countedToMs);
    this.countedToMs = nowMs;
    return this.totalMs;
  }

  setPaused(isPaused: boolean): void {
    this.idleMs();
    this.isPaused = isPaused;
  }

  onLoad(from: number, to: number): void {
    if (from < this.idleBelow === to < this.idleBelow) return;
    this.idleMs();
    this.idleNodes += to < from ? +1 : -1;
  }
}

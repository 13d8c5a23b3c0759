import type { Task, Timeline } from '../cluster/hardware/timeline.ts';

/** When its wait began, and its neighbours by that. */
export interface Timed<Item> {
  sentMs: number;
  older: Item | undefined;
  newer: Item | undefined;
}

/** Waits that all have one length. They form a list by age, so that one timer does for all. */
export class Timeouts<Item extends Timed<Item>> implements Task {
  private oldest: Item | undefined = undefined;
  private newest: Item | undefined = undefined;
  private isTimerSet = false;

  /** `onTimeout` must cancel the item. */
  constructor(
    private readonly timeline: Timeline,
    private readonly timeoutMs: number,
    private readonly onTimeout: (item: Item) => void,
  ) {}

  start(item: Item): void {
    item.sentMs = this.timeline.nowMs;
    item.older = this.newest;
    if (this.newest) this.newest.newer = item;
    else this.oldest = item;
    this.newest = item;
    if (!this.isTimerSet) this.setTimer();
  }

  cancel(item: Item): void {
    const { older, newer } = item;
    if (older === undefined && this.oldest !== item) return;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    item.older = item.newer = undefined;
  }

  all(): Item[] {
    const items = [];
    for (let item = this.oldest; item; item = item.newer) items.push(item);
    return items;
  }

  run(): void {
    const { nowMs } = this.timeline;
    while (this.oldest && this.oldest.sentMs + this.timeoutMs <= nowMs) this.onTimeout(this.oldest);
    this.setTimer();
  }

  private setTimer(): void {
    this.isTimerSet = this.oldest !== undefined;
    if (this.oldest) this.timeline.at(this.oldest.sentMs + this.timeoutMs, this);
  }
}

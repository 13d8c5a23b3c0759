import type { Task, Timeline } from '../cluster/hardware/timeline.ts';

/** The place of an item that is not waiting. */
export const NOT_WAITING = -1;

export interface Timed {
  /** When its wait began. */
  sentMs: number;
  /** For its Timeouts. */
  timeoutPlace: number;
}

/** Waits that all have one length. They stand in a line by age, so that one timer does for all. */
export class Timeouts<Item extends Timed> implements Task {
  count = 0;
  /** It runs from `first` to just before `end`. A cancelled item leaves a gap, so that no other need be touched. */
  private readonly line = new Array<Item | undefined>(64).fill(undefined);
  private first = 0;
  private end = 0;
  private isTimerSet = false;

  /** `onTimeout` must cancel the item. */
  constructor(
    private readonly timeline: Timeline,
    private readonly timeoutMs: number,
    private readonly onTimeout: (item: Item) => void,
  ) {}

  start(item: Item): void {
    if (this.end === this.line.length) this.closeGaps();
    this.count++;
    item.sentMs = this.timeline.nowMs;
    item.timeoutPlace = this.end;
    this.line[this.end++] = item;
    if (!this.isTimerSet) this.setTimer();
  }

  cancel(item: Item): void {
    if (item.timeoutPlace === NOT_WAITING) return;
    this.count--;
    this.line[item.timeoutPlace] = undefined;
    item.timeoutPlace = NOT_WAITING;
  }

  /** Oldest first. */
  all(): Item[] {
    return this.line.filter((item) => item !== undefined);
  }

  run(): void {
    const { nowMs } = this.timeline;
    for (let item; (item = this.oldest()) && item.sentMs + this.timeoutMs <= nowMs;) this.onTimeout(item);
    this.setTimer();
  }

  private oldest(): Item | undefined {
    while (this.first < this.end && this.line[this.first] === undefined) this.first++;
    return this.first < this.end ? this.line[this.first] : undefined;
  }

  private setTimer(): void {
    const oldest = this.oldest();
    this.isTimerSet = oldest !== undefined;
    if (oldest) this.timeline.at(oldest.sentMs + this.timeoutMs, this);
  }

  /** It leaves the line at most a quarter full, so that this is seldom needed. */
  private closeGaps(): void {
    const { line, first, end } = this;
    this.first = this.end = 0;
    for (let place = first; place < end; place++) {
      const item = line[place];
      if (item === undefined) continue;
      line[place] = undefined;
      item.timeoutPlace = this.end;
      line[this.end++] = item;
    }
    while (line.length < 4 * this.end) line.push(undefined);
  }
}

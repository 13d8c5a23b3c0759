import { doubled } from '../../common/typed-arrays.ts';
import type { Task, Timeline } from './timeline.ts';

/** A CPU or a disk: it does one thing at a time, first come, first served. */
export class Resource implements Task {
  private freeAtMs = 0;
  private workMs = 0;
  // Only the first in line waits on the timeline, which keeps the timeline's heap small.
  // The line is a ring whose size is a power of two, so that a mask wraps an index.
  private tasks = new Array<Task>(16).fill(this);
  private doneAtMs: Float64Array = new Float64Array(16);
  private first = 0;
  /** How many tasks wait, with the one that it is working on. */
  length = 0;

  constructor(private readonly timeline: Timeline) {}

  /** The time so far that it has been working. */
  get busyMs(): number {
    return this.workMs - Math.max(0, this.freeAtMs - this.timeline.nowMs);
  }

  /** How much longer it needs for the task that it is working on. Infinity for any other. */
  timeLeftFor(task: Task): number {
    return this.tasks[this.first] === task ? this.doneAtMs[this.first] - this.timeline.nowMs : Infinity;
  }

  /** Runs `task` once the resource has spent `costMs` on it. A step that costs nothing needs no turn in the line. */
  use(costMs: number, task: Task): void {
    if (costMs === 0) return this.timeline.at(this.timeline.nowMs, task);
    this.charge(costMs);
    if (this.length === 0) this.timeline.at(this.freeAtMs, this);
    if (this.length === this.tasks.length) this.grow();
    const place = (this.first + this.length++) & (this.tasks.length - 1);
    this.tasks[place] = task;
    this.doneAtMs[place] = this.freeAtMs;
  }

  /** Work that nothing waits for, such as an interrupt. It delays what comes after it. */
  charge(costMs: number): void {
    const { nowMs } = this.timeline;
    this.freeAtMs = (this.freeAtMs > nowMs ? this.freeAtMs : nowMs) + costMs;
    this.workMs += costMs;
  }

  /** Called by the timeline when the first in line is done. */
  run(): void {
    const task = this.tasks[this.first];
    this.tasks[this.first] = this; // so that the ring does not keep the task alive
    this.first = (this.first + 1) & (this.tasks.length - 1);
    if (--this.length > 0) this.timeline.at(this.doneAtMs[this.first], this);
    task.run();
  }

  /** Two copies of a full ring, end to end, have its line in one piece. */
  private grow(): void {
    this.tasks = [...this.tasks, ...this.tasks];
    this.doneAtMs = doubled(this.doneAtMs).copyWithin(this.length, 0);
  }
}

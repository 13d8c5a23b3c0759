import { Queue } from '../common/queue.ts';
import type { Task, Timeline } from './timeline.ts';

/** A CPU or a disk: it does one thing at a time, first come, first served. */
export class Resource implements Task {
  private freeAtMs = 0;
  private workMs = 0;
  // Only the first in line waits on the timeline, which keeps the timeline's heap small.
  private readonly tasks = new Queue<Task>();
  private readonly doneAtMs = new Queue<number>();

  constructor(private readonly timeline: Timeline) {}

  /** The time so far that it has been working. */
  get busyMs(): number {
    return this.workMs - Math.max(0, this.freeAtMs - this.timeline.nowMs);
  }

  /** Runs `task` once the resource has spent `costMs` on it. */
  use(costMs: number, task: Task): void {
    this.charge(costMs);
    if (this.tasks.length === 0) this.timeline.at(this.freeAtMs, this);
    this.tasks.push(task);
    this.doneAtMs.push(this.freeAtMs);
  }

  /** Work that nothing waits for, such as an interrupt. It delays what comes after it. */
  charge(costMs: number): void {
    this.freeAtMs = Math.max(this.freeAtMs, this.timeline.nowMs) + costMs;
    this.workMs += costMs;
  }

  /** Called by the timeline when the first in line is done. */
  run(): void {
    const task = this.tasks.shift()!;
    this.doneAtMs.shift();
    if (this.tasks.length > 0) this.timeline.at(this.doneAtMs.peek()!, this);
    task.run();
  }
}

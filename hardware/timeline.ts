import { Heap, type HeapItem } from '../common/heap.ts';

/** Something to do later. An object rather than a closure, so that one request can be many steps. */
export interface Task {
  run(): void;
}

interface Event extends HeapItem {
  task: Task;
}

/**
 * Emulated time and the tasks that wait for it. While a task runs, `nowMs` is the time that it was due,
 * even if the real clock is further on, so a late wake-up never makes the modelled hardware slower.
 */
export class Timeline {
  nowMs = 0;
  private readonly events = new Heap<Event>();
  private scheduled = 0;

  /** When the next task is due; Infinity if there is none. */
  get nextMs(): number {
    return this.events.peek()?.key ?? Infinity;
  }

  at(timeMs: number, task: Task): void {
    this.events.push({ key: timeMs, order: this.scheduled++, task });
  }

  runNext(): void {
    const event = this.events.pop();
    if (event === undefined) return;
    this.nowMs = event.key;
    event.task.run();
  }
}

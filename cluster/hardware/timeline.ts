import { Heap } from '../../common/heap.ts';

/** Something to do later. An object rather than a closure, so that one request can be many steps. */
export interface Task {
  run(): void;
}

/** For code that runs millions of times. A function that is given a name, as in `{ run: () => … }`, is slow to make under tsx. */
export function taskOf(run: () => void): Task {
  return { run };
}

/**
 * Emulated time and the tasks that wait for it. While a task runs, `nowMs` is the time that it was due,
 * even if the real clock is further on, so a late wake-up never makes the modelled hardware slower.
 */
export class Timeline {
  nowMs = 0;
  private readonly tasks = new Heap<Task>();
  private scheduled = 0;
  /** The task that ran last keeps its place in the heap until another takes it, as one usually does. */
  private isFirstDone = false;

  /** When the next task is due; Infinity if there is none. */
  get nextMs(): number {
    return this.hasNext() ? this.tasks.firstKey : Infinity;
  }

  /** How many tasks wait. */
  get size(): number {
    return this.tasks.size - Number(this.isFirstDone);
  }

  at(timeMs: number, task: Task): void {
    if (this.isFirstDone) this.tasks.replaceFirst(timeMs, this.scheduled++, task);
    else this.tasks.push(timeMs, this.scheduled++, task);
    this.isFirstDone = false;
  }

  /** Does a chore once in each period, from the end of the first. */
  repeat(periodMs: number, chore: () => void): void {
    const task: Task = {
      run: () => {
        chore();
        this.at(this.nowMs + periodMs, task);
      },
    };
    this.at(this.nowMs + periodMs, task);
  }

  runNext(): void {
    if (!this.hasNext()) return;
    this.nowMs = this.tasks.firstKey;
    this.isFirstDone = true;
    this.tasks.peek()!.run();
  }

  private hasNext(): boolean {
    if (this.isFirstDone) this.tasks.removeFirst();
    this.isFirstDone = false;
    return this.tasks.size > 0;
  }
}

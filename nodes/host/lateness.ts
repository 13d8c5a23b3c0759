import type { Task } from '../../cluster/hardware/timeline.ts';
import type { Loop } from '../io/loop.ts';

/** Adds up how late a program's timed steps run, for the fidelity verdict. */
export class Lateness {
  readonly counters = { lateMs: 0, timedSteps: 0 };

  constructor(private readonly loop: Loop) {}

  /** Call it from a task. */
  note(): void {
    const lateMs = this.loop.lateMs();
    this.loop.holdups.record(lateMs);
    this.counters.lateMs += lateMs;
    this.counters.timedSteps++;
  }

  /** A task that notes how late it is, and then does the work. */
  task(work: () => void): Task {
    return {
      run: () => {
        this.note();
        work();
      },
    };
  }
}

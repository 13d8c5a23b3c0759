import { secondsOn } from '../native/clocks.ts';

const CLOCK_THREAD_CPUTIME_ID = 3;

/** Divides this thread's CPU time into the work that requests bring, and what it would spend without any. */
export class WorkMeter {
  workSeconds = 0;
  private lastSeconds = 0;

  /** The time since the last call was work. That includes waking up for it. */
  count(): void {
    const { lastSeconds } = this;
    this.skip();
    this.workSeconds += this.lastSeconds - lastSeconds;
  }

  /** The time since the last call was not. */
  skip(): void {
    this.lastSeconds = secondsOn(CLOCK_THREAD_CPUTIME_ID);
  }
}

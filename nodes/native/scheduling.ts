import { SYS, syscall } from './sys.ts';

const SCHED_OTHER = 0;
const SCHED_FIFO = 1;
const NO_PRIORITY = Int32Array.of(0);
const LOWEST_PRIORITY = Int32Array.of(1);

/** Does a short piece of work as a real-time task, so that no ordinary program gets this core in the middle of it. Where that is not allowed, it is done all the same. */
export function withoutPreemption(work: () => void): void {
  syscall(SYS.sched_setscheduler, 0, SCHED_FIFO, LOWEST_PRIORITY);
  try {
    work();
  } finally {
    syscall(SYS.sched_setscheduler, 0, SCHED_OTHER, NO_PRIORITY);
  }
}

import { type Task, Timeline } from '../../cluster/hardware/timeline.ts';
import { Histogram } from '../../common/histogram.ts';
import { secondsOn } from '../native/clocks.ts';
import { CLOEXEC, NONBLOCK } from '../native/sockets.ts';
import { epollControl, epollReady, must, SYS, syscall, watch } from '../native/sys.ts';
import { monotonicMs } from '../protocol/clock.ts';
import { WorkMeter } from './work-meter.ts';

export const READABLE = 0x1;
export const WRITABLE = 0x4;
/** Reported whether asked for or not. */
export const ENDED = 0x8 | 0x10;
/** The other end has shut its side. */
export const READ_ENDED = 0x2000;
export const EDGE_TRIGGERED = 2 ** 31;

const ADD = 1;
const DELETE = 2;
const MODIFY = 3;
const CLOCK_REALTIME = 0;
const CLOCK_MONOTONIC = 1;
const ABSOLUTE_TIME = 1;
const BATCH = 256;
/** Handling events brings more, and to look again is cheaper than to sleep and be woken. */
const LOOKS_A_TURN = 4;

/** An interest in a descriptor. */
export interface Watch {
  /** 0 stops the watch for now. */
  set(events: number): void;
  /** Must come before the descriptor is closed. */
  cancel(): void;
}

/**
 * A node's event loop: the real clock drives its timeline, and descriptors interrupt it. Node's own
 * timers are good only to a millisecond, and its sockets cannot be repaired or passed on, so it uses neither.
 */
export class Loop extends Timeline {
  private readonly epoll = must('create an epoll', syscall(SYS.epoll_create1, CLOEXEC));
  private readonly timer = must(
    'create a timer',
    syscall(SYS.timerfd_create, CLOCK_MONOTONIC, NONBLOCK | CLOEXEC),
  );
  private readonly itimerspec = new BigInt64Array(4);
  private armedForMs = Infinity;
  /** By a tag that is never reused, so that an event for a closed descriptor cannot reach its successor. */
  private readonly handlers = new Map<number, (events: number) => void>();
  private nextTag = 0;
  private isAwake = false;
  private readonly lastChores: (() => void)[] = [];
  private readonly ready = new Float64Array(2 * BATCH);
  /** The wall clock's reading at emulated time 0. */
  readonly wallEpochMs: number;
  /** For the verdict: how long this machine has held things up. */
  readonly holdups = new Histogram();
  readonly meter = new WorkMeter();
  /** Whether each turn counts as a holdup and as work. It does not where real work is what a run measures. */
  notesTurns = false;

  /** `epochMs` is the monotonic time at which emulated time is 0. */
  constructor(
    private readonly epochMs: number,
    readonly slowdown: number,
  ) {
    super();
    this.wallEpochMs = wallMs() - (monotonicMs() - epochMs);
    // It is reported once for each time that it is set, so it need never be read.
    this.watch(this.timer, READABLE + EDGE_TRIGGERED, () => (this.armedForMs = NaN));
    watch(this.epoll, () => this.dispatch());
  }

  /** Inside a task: how long after its time it is running, in emulated time. */
  lateMs(): number {
    return this.clockMs() - this.nowMs;
  }

  /** The emulated time of a recent reading of the wall clock. It goes by the reading's age, as that clock may be set. */
  timeOf(readingMs: number): number {
    return this.clockMs() - Math.max(0, wallMs() - readingMs) / this.slowdown;
  }

  /** Runs a task once the code that is running now has returned. */
  soon(task: Task): void {
    this.at(this.nowMs, task);
  }

  /** Runs a task after those that are due by now, and the events at hand. */
  nextTurn(task: Task): void {
    this.at(this.clockMs(), task);
  }

  /** Does a chore once, when all the events at hand have been handled. One system call can then do the work of many. */
  beforeSleep(chore: () => void): void {
    if (!this.isAwake) chore();
    else if (!this.lastChores.includes(chore)) this.lastChores.push(chore);
  }

  /** Repeats a chore. The period is in real time. */
  every(realMs: number, chore: () => void): void {
    const task: Task = {
      run: () => {
        chore();
        this.at(this.clockMs() + realMs / this.slowdown, task);
      },
    };
    this.at(this.nowMs + realMs / this.slowdown, task);
  }

  /** Runs work that came from outside the loop, with the timeline up to date. */
  enter<T>(work: () => T): T {
    this.catchUp();
    const result = work();
    this.sleep();
    return result;
  }

  watch(fd: number, events: number, handler: (events: number) => void): Watch {
    const tag = this.nextTag++;
    let current = 0;
    const set = (wanted: number): void => {
      if (wanted === current) return;
      const operation = current === 0 ? ADD : wanted === 0 ? DELETE : MODIFY;
      must('watch a descriptor', epollControl(this.epoll, operation, fd, wanted, tag));
      current = wanted;
    };
    this.handlers.set(tag, handler);
    set(events);
    return {
      set,
      cancel: () => {
        set(0);
        this.handlers.delete(tag);
      },
    };
  }

  private dispatch(): void {
    const startMs = this.clockMs();
    for (let look = 0, count = 1; look < LOOKS_A_TURN && count > 0; look++) {
      count = epollReady(this.epoll, this.ready, BATCH);
      for (let i = 0; i < count; i++) {
        this.catchUp();
        this.handlers.get(this.ready[2 * i])?.(this.ready[2 * i + 1]);
      }
    }
    this.catchUp();
    const turnMs = this.nowMs - startMs;
    this.sleep();
    if (!this.notesTurns) return;
    this.holdups.record(turnMs);
    this.meter.count();
  }

  private clockMs(): number {
    return (monotonicMs() - this.epochMs) / this.slowdown;
  }

  private catchUp(): void {
    this.isAwake = true;
    const clockMs = this.clockMs();
    while (this.nextMs <= clockMs) this.runNext();
    this.nowMs = clockMs;
  }

  /** Sets the timer for the next task. A time of zero turns it off. */
  private sleep(): void {
    while (this.lastChores.length > 0) this.lastChores.shift()!();
    this.isAwake = false;
    const { nextMs } = this;
    if (nextMs === this.armedForMs) return;
    this.armedForMs = nextMs;
    const wakeMs = nextMs === Infinity ? 0 : this.epochMs + nextMs * this.slowdown;
    this.itimerspec[2] = BigInt(Math.floor(wakeMs / 1000));
    this.itimerspec[3] = BigInt(Math.floor((wakeMs % 1000) * 1e6));
    must('set a timer', syscall(SYS.timerfd_settime, this.timer, ABSOLUTE_TIME, this.itimerspec));
  }
}

/** Finer than Date.now(). */
function wallMs(): number {
  return 1000 * secondsOn(CLOCK_REALTIME);
}

import { taskOf } from '../../../../cluster/hardware/timeline.ts';
import { unlessGone } from '../../../host/processes.ts';
import type { Loop } from '../../../io/loop.ts';

/** Short beside a request that is slow enough to matter, and long beside the time that a signal takes. */
const PERIOD_MS = 10;
/** To find a program's processes takes a millisecond or more. */
const PERIODS_A_LOOK = 50;

/** Slows a real program down, by stopping it for a part of each period. */
export class Pauser {
  private speed = 1;
  private isCycling = false;
  private periods = 0;
  private pids: number[] = [];

  constructor(
    private readonly loop: Loop,
    private readonly findPids: () => number[],
  ) {}

  /** From 0 to 1. */
  setSpeed(speed: number): void {
    this.speed = speed;
    if (!this.isCycling) this.runPeriod();
  }

  private runPeriod(): void {
    const { loop, speed } = this;
    this.signal('SIGCONT');
    this.isCycling = speed < 1;
    if (!this.isCycling) return;
    if (this.periods++ % PERIODS_A_LOOK === 0) this.pids = this.findPids();
    loop.at(
      loop.nowMs + speed * PERIOD_MS,
      taskOf(() => this.signal('SIGSTOP')),
    );
    loop.at(
      loop.nowMs + PERIOD_MS,
      taskOf(() => this.runPeriod()),
    );
  }

  private signal(name: 'SIGSTOP' | 'SIGCONT'): void {
    for (const pid of this.pids) unlessGone(() => process.kill(pid, name));
  }
}

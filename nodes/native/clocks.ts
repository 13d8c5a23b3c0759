import { SYS, syscall } from './sys.ts';

const timespec = new Uint32Array(4);

/** Reads one of the clocks of clock_gettime(2). It reads 0 if there is no such clock. */
export function secondsOn(clock: number): number {
  timespec.fill(0);
  syscall(SYS.clock_gettime, clock, timespec);
  return timespec[0] + timespec[2] / 1e9;
}

import { readdirSync, readFileSync } from 'node:fs';
import { sum } from '../../common/numbers.ts';
import { SYS, syscall } from '../native/sys.ts';

/** Fields of /proc/PID/stat, from the one after the name. */
const PARENT = 1;
const CHILDREN_USER_TICKS = 13;
const CHILDREN_SYSTEM_TICKS = 14;
const TICKS_A_SECOND = 100;

/** The CPU time of another process, to the nanosecond. /proc has it only in hundredths of a second. */
export function cpuSecondsOf(pid: number): number {
  const timespec = new BigInt64Array(2);
  // The clock's number is made as in clock_getcpuclockid(3).
  syscall(SYS.clock_gettime, (~pid << 3) | 2, timespec);
  return Number(timespec[0]) + Number(timespec[1]) / 1e9;
}

/** With those of all its descendants, living or dead. */
export function cpuSecondsOfFamily(ancestor: number): number {
  const processes = allProcesses();
  const secondsOf = (pid: number): number =>
    cpuSecondsOf(pid) +
    (processes.find((one) => one.pid === pid)?.reapedSeconds ?? 0) +
    sum(processes.filter(({ parent }) => parent === pid).map((child) => secondsOf(child.pid)));
  return secondsOf(ancestor);
}

export function childrenOf(pid: number): number {
  return allProcesses().filter(({ parent }) => parent === pid).length;
}

interface Status {
  pid: number;
  parent: number;
  reapedSeconds: number;
}

let lastScan: Status[] | undefined;

/** With hundreds of them this takes milliseconds, so one scan serves all of a sample. */
function allProcesses(): Status[] {
  if (lastScan) return lastScan;
  setImmediate(() => (lastScan = undefined));
  return (lastScan = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap(statusOf));
}

/** Empty if the process has gone. */
function statusOf(pid: string): Status[] {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ').map(Number);
    const reapedSeconds = (fields[CHILDREN_USER_TICKS] + fields[CHILDREN_SYSTEM_TICKS]) / TICKS_A_SECOND;
    return [{ pid: Number(pid), parent: fields[PARENT], reapedSeconds }];
  } catch {
    return [];
  }
}

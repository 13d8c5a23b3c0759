import { readdirSync, readFileSync } from 'node:fs';
import { sum } from '../../common/numbers.ts';
import { secondsOn } from '../native/clocks.ts';

/** Fields of /proc/PID/stat, from the one after the name. */
const PARENT = 1;
const USER_TICKS = 11;
const SYSTEM_TICKS = 12;
const CHILDREN_USER_TICKS = 13;
const CHILDREN_SYSTEM_TICKS = 14;
const TICKS_A_SECOND = 100;

/** The CPU time of another process, to the nanosecond. /proc has it only in hundredths of a second. */
export function cpuSecondsOf(pid: number): number {
  // The clock's number is made as in clock_getcpuclockid(3).
  return secondsOn((~pid << 3) | 2);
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

/** The CPU time of each thread of a process, and of its living descendants. */
export function threadSecondsOfFamily(ancestor: number): Map<string, number> {
  const seconds = new Map<string, number>();
  for (const pid of familyOf(ancestor)) {
    for (const thread of unlessGone(() => readdirSync(`/proc/${pid}/task`)) ?? []) {
      const fields = statFieldsOf(`${pid}/task/${thread}`);
      if (fields) seconds.set(thread, (fields[USER_TICKS] + fields[SYSTEM_TICKS]) / TICKS_A_SECOND);
    }
  }
  return seconds;
}

/** A process and its living descendants. */
export function familyOf(pid: number): number[] {
  return [pid, ...allProcesses().flatMap((other) => (other.parent === pid ? familyOf(other.pid) : []))];
}

/** The first process of the container that has something mounted there. Its parent is outside our PID namespace. */
export function firstProcessWith(mountPoint: string): number | undefined {
  const hasMount = (pid: number): boolean =>
    unlessGone(() => readFileSync(`/proc/${pid}/mountinfo`, 'utf8'))?.includes(` ${mountPoint} `) ?? false;
  return allProcesses().find(({ pid, parent }) => parent === 0 && hasMount(pid))?.pid;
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
  const fields = statFieldsOf(pid);
  if (fields === undefined) return [];
  const reapedSeconds = (fields[CHILDREN_USER_TICKS] + fields[CHILDREN_SYSTEM_TICKS]) / TICKS_A_SECOND;
  return [{ pid: Number(pid), parent: fields[PARENT], reapedSeconds }];
}

function statFieldsOf(folder: string): number[] | undefined {
  return unlessGone(() =>
    readFileSync(`/proc/${folder}/stat`, 'utf8').split(') ').at(-1)!.split(' ').map(Number),
  );
}

export function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

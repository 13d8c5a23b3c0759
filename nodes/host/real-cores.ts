import { readFileSync } from 'node:fs';
import { sum } from '../../common/numbers.ts';

/** /proc/stat counts in hundredths of a second. */
const TICK_MS = 10;

/** The numbers of the cores that this process may run on, from a list such as 0-3,8. */
export function allowedCores(): number[] {
  const list = /^Cpus_allowed_list:\s*(\S+)/m.exec(readFileSync('/proc/self/status', 'utf8'))![1];
  const online = idleTicksByCore();
  return list.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return [...online.keys()].filter((core) => core >= first && core <= last);
  });
}

/** The time so far that a core has been idle, averaged over these cores. Busy times are only sampled; this is exact. */
export function idleMsOf(cores: number[]): number {
  return sum(idleMsOfEach(cores)) / cores.length;
}

export function idleMsOfEach(cores: number[]): number[] {
  const ticks = idleTicksByCore();
  return cores.map((core) => (ticks.get(core) ?? 0) * TICK_MS);
}

function idleTicksByCore(): Map<number, number> {
  const rows = readFileSync('/proc/stat', 'utf8').matchAll(/^cpu(\d+) \d+ \d+ \d+ (\d+) (\d+)/gm);
  return new Map(
    [...rows].map(([, core, idle, waitingForDisk]) => [Number(core), Number(idle) + Number(waitingForDisk)]),
  );
}

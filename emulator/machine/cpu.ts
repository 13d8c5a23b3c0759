import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../../common/numbers.ts';
import { quotaCores } from './quota.ts';

/** /proc/stat counts in hundredths of a second. */
const TICK_MS = 10;
/** A core is spare if it is idle for this share of a short look. */
const SPARE = { lookMs: 100, leastIdle: 0.5 };

/** The numbers of the cores that this process may run on, from a list such as 0-3,8. */
export function allowedCores(): number[] {
  const list = /^Cpus_allowed_list:\s*(\S+)/m.exec(readFileSync('/proc/self/status', 'utf8'))![1];
  const online = idleTicksByCore();
  return list.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return [...online.keys()].filter((core) => core >= first && core <= last);
  });
}

/** As many of them as a CPU quota pays for. */
export function usableCores(cores: number[] = allowedCores()): number[] {
  return cores.slice(0, Math.max(1, Math.floor(quotaCores())));
}

/** The usable cores that other programs leave idle just now. */
export async function spareCores(): Promise<number[]> {
  const before = idleTicksByCore();
  await sleep(SPARE.lookMs);
  const after = idleTicksByCore();
  const idleMs = (core: number): number => (after.get(core)! - before.get(core)!) * TICK_MS;
  return usableCores(allowedCores().filter((core) => idleMs(core) >= SPARE.leastIdle * SPARE.lookMs));
}

/** The time so far that a core has been idle, averaged over these cores. Busy times are only sampled; this is exact. */
export function idleMsOf(cores: number[]): number {
  const ticks = idleTicksByCore();
  return (sum(cores.map((core) => ticks.get(core) ?? 0)) * TICK_MS) / cores.length;
}

function idleTicksByCore(): Map<number, number> {
  const rows = readFileSync('/proc/stat', 'utf8').matchAll(/^cpu(\d+) \d+ \d+ \d+ (\d+) (\d+)/gm);
  return new Map(
    [...rows].map(([, core, idle, waitingForDisk]) => [Number(core), Number(idle) + Number(waitingForDisk)]),
  );
}

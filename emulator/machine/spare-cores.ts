import { setTimeout as sleep } from 'node:timers/promises';
import { allowedCores, idleMsOfEach } from '../../nodes/host/real-cores.ts';
import { quotaCores } from './quota.ts';

/** A core is spare if it is idle for this share of a short look. */
const SPARE = { lookMs: 100, leastIdle: 0.5 };

/** As many of these cores as a CPU quota pays for. */
export function usableCores(cores: number[] = allowedCores()): number[] {
  return cores.slice(0, Math.max(1, Math.floor(quotaCores())));
}

/** The usable cores that other programs leave idle just now. */
export async function spareCores(): Promise<number[]> {
  const cores = allowedCores();
  const before = idleMsOfEach(cores);
  await sleep(SPARE.lookMs);
  const after = idleMsOfEach(cores);
  return usableCores(cores.filter((_, at) => after[at] - before[at] >= SPARE.leastIdle * SPARE.lookMs));
}

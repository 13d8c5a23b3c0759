import type { BackendGroup, Costs, PeerCosts } from '../resolved.ts';

export type { Costs, PeerCosts };

/** A system-area network. A NIC takes one message at a time in each direction. */
export type San = Omit<Costs['fast'], keyof PeerCosts>;

export type MachineSpec = Pick<
  BackendGroup,
  'cacheBytes' | 'replacement' | 'largestCachedBytes' | 'cpuSpeed' | 'disks'
>;

/** How many times faster than the profile's a CPU is. */
export type CpuSpeed = number | 'unlimited';

/** What to multiply a CPU cost by. */
export function cpuCostFactor(speed: CpuSpeed): number {
  return speed === 'unlimited' ? 0 : 1 / speed;
}

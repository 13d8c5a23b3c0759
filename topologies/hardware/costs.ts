import type { Costs, PeerCosts, Topology } from '../resolved.ts';

export type { Costs, PeerCosts };

/** A system-area network. A NIC takes one message at a time in each direction. */
export type San = Omit<Costs['fast'], keyof PeerCosts>;

/** That of the topology's transport. Undefined if that is no SAN, or if nothing is modelled. */
export function sanOf({ hardware, communication }: Topology): San | undefined {
  const costs = hardware.costs?.[communication];
  return costs && 'nicMs' in costs ? costs : undefined;
}

/** How many times faster than the profile's a CPU is. */
export type CpuSpeed = number | 'unlimited';

/** What to multiply a CPU cost by. */
export function cpuCostFactor(speed: CpuSpeed): number {
  return speed === 'unlimited' ? 0 : 1 / speed;
}

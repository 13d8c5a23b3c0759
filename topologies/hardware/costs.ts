import type { Costs, PeerCosts, Topology } from '../resolved.ts';

export type { Costs, PeerCosts };

/** A system-area network. A NIC takes one message at a time in each direction. */
export type San = Omit<Costs['fast'], keyof PeerCosts>;

const NO_PEER_COSTS: PeerCosts = {
  forwardMs: 0,
  handoffMs: 0,
  sendMs: 0,
  sendMsPerByte: 0,
  receiveMs: 0,
  receiveMsPerByte: 0,
  messageMs: 0,
};

export const NO_COSTS: Costs = {
  connectMs: 0,
  teardownMs: 0,
  transmitMsPerByte: 0,
  diskLatencyMs: 0,
  diskSeekMs: 0,
  diskMsPerByte: 0,
  blockBytes: Infinity,
  frontendConnectionMs: 0,
  forwardAckMs: 0,
  repeatsConnection: false,
  persistenceSaves: true,
  slow: NO_PEER_COSTS,
  fast: { ...NO_PEER_COSTS, nicMs: 0, nicMsPerByte: 0, latencyMs: 0 },
};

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

/** What each operation costs on a machine of speed 1. A topology's hardware profile supplies the values. */
export interface Costs {
  /** A back-end's CPU time to set a connection up, and to tear it down. */
  connectMs: number;
  teardownMs: number;
  /** CPU time to send bytes, and to receive bytes that are relayed. */
  transmitMsPerByte: number;
  receiveMsPerByte: number;
  /** A disk's wait before a file's first block, and before each later one. */
  diskLatencyMs: number;
  diskSeekMs: number;
  diskMsPerByte: number;
  /** Files move in blocks of this size: read, then sent. */
  blockBytes: number;
  /** The front-end's CPU time to accept a connection and pass it on, and to forward one ACK. */
  frontendConnectionMs: number;
  forwardAckMs: number;
}

/** How many times faster than the profile's a CPU is. */
export type CpuSpeed = number | 'unlimited';

/** What to multiply a CPU cost by. */
export function cpuCostFactor(speed: CpuSpeed): number {
  return speed === 'unlimited' ? 0 : 1 / speed;
}

/** What each operation costs on a machine of speed 1. A topology's hardware profile supplies the values. */
export interface Costs {
  /** A back-end's CPU time to set a connection up, and to tear it down. */
  connectMs: number;
  teardownMs: number;
  /** CPU time to send a reply's bytes to a client. */
  transmitMsPerByte: number;
  /** A disk's wait before a file's first block, and before each later one. */
  diskLatencyMs: number;
  diskSeekMs: number;
  diskMsPerByte: number;
  /** Files move in blocks of this size: read, then sent. */
  blockBytes: number;
  /** The front-end's CPU time to accept a connection and pass it on, and to forward one ACK. */
  frontendConnectionMs: number;
  forwardAckMs: number;
  /** Whether a node sets up and tears down a request that was passed to it, as it would one of its own. */
  repeatsConnection: boolean;
  /** Whether the later requests of a connection are spared the costs of setting it up and tearing it down. */
  persistenceSaves: boolean;
  slow: PeerCosts;
  fast: PeerCosts & San;
}

/** The CPU time that it takes for nodes to talk. */
export interface PeerCosts {
  /** At each end, to pass a request on for relay, and to hand a connection off. */
  forwardMs: number;
  handoffMs: number;
  /** To send a relayed reply, and to receive it. */
  sendMs: number;
  sendMsPerByte: number;
  receiveMs: number;
  receiveMsPerByte: number;
  /** At each end, for any other message. */
  messageMs: number;
}

/** A system-area network. A NIC takes one message at a time in each direction. */
export interface San {
  nicMs: number;
  nicMsPerByte: number;
  latencyMs: number;
}

export interface MachineSpec {
  cacheBytes: number;
  replacement: string;
  /** Larger files are never cached. */
  largestCachedBytes: number;
  cpuSpeed: CpuSpeed;
  disks: number;
}

/** How many times faster than the profile's a CPU is. */
export type CpuSpeed = number | 'unlimited';

/** What to multiply a CPU cost by. */
export function cpuCostFactor(speed: CpuSpeed): number {
  return speed === 'unlimited' ? 0 : 1 / speed;
}

// What a user's policy is, and what it can see.

/** What a policy can see. Nodes are numbered from 0. */
export interface Cluster {
  /** Each node's active connections, or Infinity if it is out of service. The array is live: it changes as requests come and go. */
  readonly loads: readonly number[];
  readonly nodes: readonly NodeInfo[];
  /** Emulated time. */
  nowMs(): number;
  /** A seeded number in [0, 1). */
  random(): number;
  /** Mix it into hashes, so that each seed places targets anew. It is the same on every node. */
  readonly salt: number;
}

export interface NodeInfo {
  /** Such as backend1. */
  readonly name: string;
  readonly weight: number;
  readonly cacheBytes: number;
}

/** Decides which node serves a request. It does no I/O, so every engine runs it unchanged. */
export interface Policy {
  /** Returns a node's number. `sizeBytes` is for built-in policies: a user's policy always gets NaN. */
  pick(target: number, origin: number, sizeBytes: number): number;
}

/** The LARD paper's thresholds. Every policy has them, because they set the admission limit. */
export interface Thresholds {
  /** The load below which a node probably has idle resources. */
  tLow: number;
  /** The load above which a node probably delays its requests. */
  tHigh: number;
}

/** What a user's module exports as its default. `options` has the thresholds and the file's `policy.options`. */
export type CreatePolicy<Options = object> = (cluster: Cluster, options: Thresholds & Options) => Policy;

import type { Cache } from './replacement/cache.ts';
import type { ServerSets } from './server-sets.ts';

/** What a policy can see. Nodes are numbered from 0. */
export interface Cluster {
  /** Each node's active connections. The array is live: it changes as requests come and go. */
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
  /** Returns a node's number. */
  pick(target: number, origin: number, sizeBytes: number): number;
}

/** What a policy is told of a request. */
export interface Asking {
  /** A whole number that stands for the URL. */
  readonly target: number;
  /** The node that accepted it, or FRONTEND. */
  readonly origin: number;
  /** Known only to policies that use server sets. */
  readonly sizeBytes: number;
}

export const FRONTEND = -1;

/** The LARD paper's thresholds. Every policy has them, because they set the admission limit. */
export interface Thresholds {
  /** The load below which a node probably has idle resources. */
  tLow: number;
  /** The load above which a node probably delays its requests. */
  tHigh: number;
}

/** What a user's module exports as its default. `options` has the thresholds and the file's `policy.options`. */
export type CreatePolicy<Options = object> = (cluster: Cluster, options: Thresholds & Options) => Policy;

/** What only an idealised policy knows. The simulator can supply it, and a real front-end cannot. */
export interface Oracle {
  sizeOf(target: number): number;
  /** An empty cache like a node's own, and the largest file that the node would keep. */
  cacheLike(node: number): { cache: Cache; largestCachedBytes: number };
}

/** What an engine supplies to the policies that use it. */
export interface Aids {
  oracle?: Oracle;
  servers?: ServerSets;
}

/** A key that a topology file may give to a policy, with its default as a user would write it. */
export interface PolicyOption {
  kind: 'count' | 'duration' | 'factor' | 'prime' | 'points' | 'size' | 'share';
  default: number | string;
}

/** A policy as the registry holds it. Options reach `create` as numbers; durations are in ms. */
export interface PolicyKind<Option extends string = string> {
  options: Record<Option, PolicyOption>;
  /** What it looks at, so that a setting which it would ignore, or an architecture that lacks it, can be named. */
  uses: ('loads' | 'weights' | 'oracle' | 'origin' | 'server sets' | 'one map')[];
  /** True if it never sends a node more than 2 × tHigh connections, so that servers need fewer threads. */
  boundsLoad?: boolean;
  create(cluster: Cluster, options: Record<Option | keyof Thresholds, number>, aids: Aids): Policy;
}

import type { Cluster, Policy, Thresholds } from './interface.ts';
import type { Cache } from './replacement/cache.ts';
import type { ServerSets } from './server-sets.ts';

export type * from './interface.ts';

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

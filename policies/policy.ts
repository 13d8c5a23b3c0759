import type { Cluster, Outcome, Policy, Thresholds } from './interface.ts';
import type { WorthCache } from './replacement/worth-cache.ts';
import type { ServerSets } from './containers/server-sets.ts';
import type { ShownLoads } from './containers/shown-loads.ts';

export * from './interface.ts';
export { OUT_OF_SERVICE } from './containers/load-search.ts';

/** What a policy can do besides picking. */
export type Actions = Pick<Cluster, 'setTimer' | 'probe' | 'onIdle'>;

/** Which request one is, and whose. */
export interface Label {
  /** Its place in the workload, or NO_REQUEST. */
  readonly index: number;
  /** The number of the client host that sent it. */
  readonly clientHost: number;
}

/** The place in the workload of a request that is not from it, such as one by `curl`. */
export const NO_REQUEST = -1;

/** What a policy is told of a request. */
export interface Asking extends Label {
  /** A whole number that stands for the URL. */
  readonly target: number;
  /** The node that accepted it, or FRONTEND. */
  readonly acceptingNode: number;
  /** Known only to policies that use server sets. */
  readonly sizeBytes: number;
  /** Present on a later request of a connection that has been handed off. */
  readonly isHandedOff?: true;
}

export const FRONTEND = -1;
/** A request's node before one is chosen. */
export const NO_NODE = -2;

/** A later request of a persistent connection, with what the connection's node knows. */
export interface LaterRequest extends Label {
  readonly target: number;
  readonly sizeBytes: number;
  /** Whether that node has the target in memory. */
  readonly isCached: boolean;
}

/** Requests that came together on a connection, which `node` holds. */
export interface Batch {
  readonly node: number;
  /** How many reads wait for each of that node's disks. */
  readonly diskQueue: number;
  readonly requests: LaterRequest[];
}

export interface Choice {
  node: number;
  /** False if the node should not keep what it reads for this request. */
  caches: boolean;
}

/** The nodes that each target is assigned to. */
export interface TargetMap {
  targets(): number[];
  nodesOf(target: number): readonly number[];
  assign(target: number, nodes: number[]): void;
}

/** What a built-in policy may have beyond a user's. */
export interface FullPolicy extends Policy {
  /** `asking` is for what stands between an engine and a policy. It is absent where caches ask. */
  pick(target: number, origin: number, sizeBytes: number, asking?: Asking): number;
  onDone?(outcome: Outcome, asking?: Asking): void;
  /** Without it, each later request is picked for as a first one is. */
  pickLater?(request: LaterRequest, batch: Batch): Choice;
  /** All of its state that is worth sending to a standby. */
  map?: TargetMap;
}

/** What only an idealised policy knows. The simulator can supply it, and a real front-end cannot. */
export interface Oracle {
  sizeOf(target: number): number;
  /** An empty cache like a node's own, and the largest file that the node would keep. */
  cacheLike(node: number): { cache: WorthCache; largestCachedBytes: number };
}

/** What an engine supplies to the policies that use it. */
export interface PolicyInputs {
  oracle?: Oracle;
  servers?: ServerSets;
  /** Present where one node keeps all the loads. Its array is `cluster.loads`. */
  shownLoads?: ShownLoads;
}

/** A user's policy, compiled. */
export interface PolicyCode {
  path: string;
  script: string;
  sourceMap: string;
  sha256: string;
}

/** The user's modules that a topology names. */
export interface UsersCode {
  policyCode?: PolicyCode;
  /** One for each file, however many groups of back-ends name it. */
  replacementCodes?: PolicyCode[];
}

export function allCodesIn({ policyCode, replacementCodes = [] }: UsersCode): PolicyCode[] {
  return policyCode ? [policyCode, ...replacementCodes] : replacementCodes;
}

/** For a message about a fault that may be in any of them. */
export function pathsOf(codes: PolicyCode[]): string {
  return codes.map(({ path }) => path).join(' or ');
}

/** A key that a topology file may give to a policy, with its default as a user would write it. */
export interface PolicyOption {
  kind:
    'count' | 'duration' | 'factor' | 'prime' | 'points' | 'size' | 'share' | 'flag' | 'multiple' | 'seconds';
  default: number | string | boolean;
  /** For editors and the library's types. */
  description: string;
  /** When writing it has no effect, by the names in topologies/rules/reasons.ts. */
  unusedIf?: (
    | 'noQueries'
    | 'nativeHardware'
    | 'oneNodeDecides'
    | 'notTheModel'
    | 'laterRequestsStay'
    | 'noDiskQueue'
    | 'noLaterRequests'
    | 'modelIsIdeal'
  )[];
}

/** A policy as the registry holds it. Options reach `create` as numbers: durations are in ms, and flags are 0 or 1. */
export interface PolicyKind<Option extends string = string> {
  options: Record<Option, PolicyOption>;
  /** What it looks at, so that a setting which it would ignore, or an architecture that lacks it, can be named. */
  uses: ('loads' | 'weights' | 'oracle' | 'origin' | 'server sets' | 'one map' | 'reports' | 'outcomes')[];
  /** True if it never sends a node more than 2 × tHigh connections, so that servers need fewer threads. */
  boundsLoad?: boolean;
  /** True if LARD's admission limit is part of it, so that a run need not say that the limit was reached. */
  needsAdmissionLimit?: boolean;
  /** Present for a scheme of cooperating caches: how a cache finds an object that is not its own. */
  cooperation?: 'none' | 'queries' | 'hashing' | 'dns';
  create(
    cluster: Cluster,
    options: Record<Option | keyof Thresholds, number>,
    inputs: PolicyInputs,
  ): FullPolicy;
}

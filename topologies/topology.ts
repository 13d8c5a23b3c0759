import { admissionLimit } from '../policies/admission/controller.ts';
import type { PolicyKind } from '../policies/policy.ts';
import { policyKinds } from '../policies/registry.ts';
import type { PolicyOptionName } from './file.generated.ts';
import { architectureOf, hasFrontend } from './parts/architectures.ts';
import { mechanismOf } from './parts/mechanisms.ts';
import type { ProxyKind } from './parts/proxies/proxy.ts';
import { proxies } from './parts/proxies/registry.ts';
import type { BackendGroup, Decider, Frontend, Link, Topology, WorkloadSpec } from './resolved.ts';

export type * from './resolved.ts';

/** A full-size Ethernet frame. */
export const FRAME_BYTES = 1514;
export const DEFAULT_QUEUE_PACKETS = 1000;
/** What `link: {}` gives. */
export const PLAIN_LINK: Link = { delayMs: 0, jitterMs: 0, loss: 0, queuePackets: DEFAULT_QUEUE_PACKETS };

/** Each back-end's group, by node number. */
export function backendsOf({ backends }: Pick<Topology, 'backends'>): BackendGroup[] {
  return backends.flatMap((group) => new Array<BackendGroup>(group.count).fill(group));
}

/** Every link that the topology shapes, from the start or by a fault. */
export function linksOf(topology: Topology): Link[] {
  const hosts: Pick<Frontend, 'link' | 'internalLink'>[] = [
    topology.clients,
    deciderOf(topology) ?? topology.origin ?? {},
    ...topology.backends,
    ...(topology.hosts ?? []),
    ...(topology.links ?? []),
    ...(topology.faults ?? []),
  ];
  return hosts.flatMap(({ link, internalLink }) => [link, internalLink]).filter((link) => link !== undefined);
}

/** The front-end or the dispatcher, if there is one. */
export function deciderOf(topology: Topology): Decider | undefined {
  const { decider } = architectureOf(topology);
  return decider && topology[decider.role];
}

/** How many front-ends share the clients. A standby is not counted, and any other architecture counts as 1. */
export function frontendCountOf(topology: Topology): number {
  return hasFrontend(topology) ? (topology.frontend.count ?? 1) : 1;
}

/** Whether clients may make more than one attempt at a request. */
export function asksAgain({ clients }: Topology): boolean {
  return (clients.retries ?? clients.hedgeMs) !== undefined;
}

/** How long a client waits for one attempt at a request. */
export function attemptTimeoutMsOf({ workload, clients }: Topology): number {
  return Math.min(workload!.timeoutMs, clients.retries?.afterMs ?? Infinity);
}

/** Whether nodes must know which of the workload's requests each one is: for its CPU time, or to tell a user's policy of it. */
export function numbersRequests({ workload, policy }: Topology): boolean {
  return workload !== undefined && (workload.service ?? policy.module) !== undefined;
}

/** Whether one of Batonnet's own nodes admits all requests, and so can hold them back. */
export function admits(topology: Pick<Topology, 'architecture' | 'frontend'>): boolean {
  return architectureOf(topology).decider !== undefined && topology.frontend.proxy === undefined;
}

/** The most requests that so many back-ends may hold together. Infinity if there is no limit. */
export function admissionLimitOf(topology: Topology, nodeCount = backendsOf(topology).length): number {
  const { admission, policy } = topology;
  return admission === 'none' ? Infinity : (admission ?? admissionLimit(nodeCount, policy.options));
}

/** Undefined if the front-end is Batonnet's own, or a user's command. */
export function stockProxyOf({ frontend: { proxy } }: Topology): ProxyKind | undefined {
  return proxy && proxy.name !== 'command' ? proxies[proxy.name] : undefined;
}

/** A built-in policy's own options, typed so that a misspelt name is an error. */
export function optionsOf({ policy }: Pick<Topology, 'policy'>): Partial<Record<PolicyOptionName, number>> {
  return policy.options as Record<string, number>;
}

/** What the policy looks at. A user's may look at anything that a real node knows. */
export function usedByPolicy({ policy }: Pick<Topology, 'policy'>): PolicyKind['uses'] {
  return policy.module ? ['loads', 'weights'] : policyKinds[policy.name].uses;
}

/** Undefined unless the policy is a scheme for caches. */
export function cooperationOf({ policy }: Pick<Topology, 'policy'>): PolicyKind['cooperation'] {
  return policy.module ? undefined : policyKinds[policy.name].cooperation;
}

/** Whether every request stays where it was accepted, so that nodes never talk. */
export function isTraditional(topology: Pick<Topology, 'architecture' | 'policy'>): boolean {
  const { policy } = topology;
  return architectureOf(topology).everyNodeDecides && policy.name === 'local' && policy.module === undefined;
}

export function handsOff(topology: Pick<Topology, 'architecture' | 'policy' | 'mechanism'>): boolean {
  return mechanismOf(topology).movesConnection && !isTraditional(topology);
}

/** Whether a handed-off connection is given its round trip. Where no packet can be late or lost, no timeout runs out, so it can do without. */
export function keepsRoundTrips(topology: Topology): boolean {
  // In a shell, any link may come to be shaped.
  const mayLosePackets =
    linksOf(topology).length > 0 || hasOutages(topology) || topology.isInteractive === true;
  return handsOff(topology) && mayLosePackets;
}

/** Whether a fault may touch a host or a link, and not only a CPU's speed. */
export function hasOutages({ faults, heartbeat }: Topology): boolean {
  return faults !== undefined && heartbeat !== undefined;
}

export function forwardsInKernel(topology: Topology): boolean {
  return topology.frontend.forwarder === 'kernel' && topology.engine === 'emulate' && handsOff(topology);
}

/** With more back-ends than this, a machine can give each only a few requests a real second. */
const LARGE_CLUSTER_BACKENDS = 64;

export function isLargeCluster(topology: Topology): boolean {
  return backendsOf(topology).length > LARGE_CLUSTER_BACKENDS;
}

/** Whether replies pass from one node to another. */
export function relays(topology: Topology): boolean {
  return (
    (!mechanismOf(topology).movesConnection || topology.persistent === 'forward') && !isTraditional(topology)
  );
}

/** 0 if it has no rate. */
export function msPerByteOf(link: Link | undefined): number {
  return 8000 / (link?.bitsPerSecond ?? Infinity);
}

/** Whether a link does anything to packets. */
export function isShaped({ bitsPerSecond, delayMs, loss }: Link): boolean {
  return bitsPerSecond !== undefined || delayMs > 0 || loss > 0;
}

/** The most that a link with a rate holds: its queue, and the frame that it is sending. */
export function heldBytesOf({ queuePackets }: Link): number {
  return (queuePackets + 1) * FRAME_BYTES;
}

/** One that a few connections' bursts can overflow. */
export function hasShortQueue({ bitsPerSecond, queuePackets }: Link): boolean {
  return bitsPerSecond !== undefined && queuePackets < PLAIN_LINK.queuePackets / 10;
}

/** Whether requests arrive without waiting for answers. */
export function isOpenLoop({ requestsPerSecond, seeksMaxRate, recordedSpeed }: WorkloadSpec): boolean {
  return (requestsPerSecond ?? seeksMaxRate ?? recordedSpeed) !== undefined;
}

/** The topology with this rate in place of its own load. With none, its loop is closed. */
export function withRate(topology: Topology, requestsPerSecond: number | undefined): Topology {
  const load = { requestsPerSecond, seeksMaxRate: undefined, recordedSpeed: undefined };
  return { ...topology, workload: { ...topology.workload!, ...load } };
}

/** Whether back-ends send to each other, and not only to a front-end. */
export function backendsTalk(topology: Topology): boolean {
  return !hasFrontend(topology) || topology.persistent === 'forward';
}

/** How long the workload may leave a connection idle. */
export function longestPauseMs({ workload }: Topology): number {
  return workload?.grouping && workload.recordedSpeed
    ? workload.grouping.connectionGapMs / workload.recordedSpeed
    : 0;
}

/** How long a node waits for a request's head, on a new connection or between requests. */
export function headTimeoutMsOf(topology: Topology): number {
  return topology.frontend.headTimeoutMs + longestPauseMs(topology);
}

/** Whether a server has limits that only the emulator keeps to, and that run on the real clock. */
export function hasServerLimits({ backends }: Topology): boolean {
  return backends.some(({ processes, sockets, backlog }) => (processes ?? sockets ?? backlog) !== undefined);
}

export function hasOwnServer({ backends }: Topology): boolean {
  return backends.some(({ own }) => own !== undefined);
}

export function hasRealStorage({ backends }: Topology): boolean {
  return backends.some(({ storage }) => storage === 'real');
}

export function hasOnlyRealStorage({ backends }: Topology): boolean {
  return backends.every(({ storage }) => storage === 'real');
}

/** Whether every back-end can tell a policy what it is working on. A stock server with a real CPU or disk cannot. */
export function backendsReport({ backends, hardware, engine }: Topology): boolean {
  return backends.every(
    ({ own, storage }) =>
      own !== undefined || (hardware.costs !== undefined && !(storage && engine === 'emulate')),
  );
}

/** Whether anything follows the real clock, which a slowdown cannot stretch. */
export function followsRealClock(topology: Topology): boolean {
  return hasServerLimits(topology) || (topology.hosts ?? []).some(({ command }) => command !== undefined);
}

/** Whether the simulator has all the parts that decide an emulated run's result. */
export function canSimulate(topology: Topology): boolean {
  const { hardware, frontend, workload, faults = [] } = topology;
  const stops = faults.some(({ kind }) => kind === 'stop');
  return (
    hardware.costs !== undefined &&
    !frontend.proxy &&
    workload?.urls !== 'logged' &&
    !followsRealClock(topology) &&
    !stops &&
    !topology.links
  );
}

/** The log that a workload replays, or that it is like. */
export function logFilesOf(workload: WorkloadSpec | undefined): string | string[] | undefined {
  const source = workload?.source;
  if (source === undefined) return undefined;
  return 'trace' in source ? source.trace : 'like' in source ? source.like : undefined;
}

import { formatDuration, sum } from '../../common/numbers.ts';
import { suggest } from '../../common/suggest.ts';
import { type Condition, conditionsOf } from '../conditions.ts';
import { type Host, hostsOf, type Network, nicsOf, specOf } from '../hosts.ts';
import { PLAIN_SERVER } from './monitor-rules.ts';
import type { RefuseIf } from './finding.ts';
import { backendsOf, type Fault, isTraditional, type Topology, usedByPolicy } from '../topology.ts';

/** A client that waits for fewer would give up on a sound cluster. */
export const ROUND_TRIPS_OF_PATIENCE = 3;

/** Faults and standbys that this cluster cannot have. */
export function checkFaults(topology: Topology, refuseIf: RefuseIf): void {
  const { engine, faults, heartbeat, frontend, backends, policy } = topology;
  if (heartbeat === undefined && faults === undefined) return;
  const path = faults ? 'faults' : 'frontend.standby';
  refuseIf(engine === 'model', path, 'the model is of a steady state. Use engine: simulate.');
  if (heartbeat === undefined) return checkSchedule(topology, faults!, refuseIf);
  refuseIf(backends[0].gms, path, 'global memory has no rule for failures. Remove one of the two.');
  refuseIf(
    usedByPolicy(topology).includes('oracle'),
    path,
    `${policy.name} has no rule for failures. Use another policy.`,
  );
  refuseIf(
    frontend.standby === true && frontend.proxy !== undefined,
    'frontend.standby',
    'a proxy has no target map to send. Remove one of the two.',
  );
  const roundTripMs = longestRoundTripMs(topology);
  refuseIf(
    heartbeat.patienceMs < ROUND_TRIPS_OF_PATIENCE * roundTripMs,
    path,
    `a round trip may take ${formatDuration(roundTripMs)}, so clients would give up on a sound cluster. Set heartbeat.patience to ${formatDuration(ROUND_TRIPS_OF_PATIENCE * roundTripMs)} or more.`,
  );
  if (faults) checkSchedule(topology, faults, refuseIf);
}

function checkSchedule(topology: Topology, faults: Fault[], refuseIf: RefuseIf): void {
  const conditions = conditionsOf(topology);
  const slowedUntil = new Map<string, number>();
  faults.forEach((fault, index) => {
    const { kind, host: name, atMs } = fault;
    refuseIf(
      atMs < faults[index - 1]?.atMs,
      `faults.${index}.at`,
      'it is before the fault above. Put the faults in order.',
    );
    const slowedUntilMs = slowedUntil.get(name) ?? 0;
    if (kind === 'slow') slowedUntil.set(name, atMs + (fault.forMs ?? 0));
    refuseIf(
      kind === 'slow' && atMs < slowedUntilMs,
      `faults.${index}.at`,
      `${name} is slowed until ${formatDuration(slowedUntilMs)} by a fault above. Shorten that one's for, or remove it.`,
    );
    const condition = conditions.get(name);
    const problem = condition
      ? (whyNeverOn(condition.host, fault, topology) ?? condition.apply(fault))
      : `the cluster has no host "${name}". ${suggest(name, [...conditions.keys()])}`;
    refuseIf(problem !== undefined, `faults.${index}.${kind}`, problem!);
  });
  refuseIf(
    topology.workload !== undefined &&
      topology.workload.durationMs === undefined &&
      !canFinish([...conditions.values()].filter(({ host }) => host.role !== 'own')),
    'faults',
    'they leave requests with no way to an answer, so the run would not end. Add workload.duration, or undo the last of them.',
  );
}

/** Whether every client is left with a cluster that works, and that knows which of its hosts do. */
function canFinish(conditions: Condition[]): boolean {
  const isWhole = (one: Condition): boolean => nicsOf(one.host).every(({ network }) => one.carries(network));
  const isUnnoticed = (one: Condition): boolean =>
    !one.carries('external') && (one.carries('internal') || one.host.role === 'client');
  const roles = new Set(conditions.map(({ host }) => host.role));
  return (
    !conditions.some(isUnnoticed) &&
    [...roles].every((role) =>
      conditions.some((one) => one.host.role === role && isWhole(one) && !one.isDrained),
    )
  );
}

export function whyNeverOn(host: Host, fault: Fault, topology: Topology): string | undefined {
  const { kind, network } = fault;
  const { name, role, internal } = host;
  const { frontend, engine, workload } = topology;
  if (role === 'monitor') return 'the monitor only watches. Name another host.';
  if (kind === 'stop') {
    if (engine !== 'emulate' || workload?.warmupEngine)
      return 'only a real kernel refuses connections. Use engine: emulate and no warmupEngine, or crash.';
    if (role !== 'backend') return `${name} is not a back-end. Name one, or use crash.`;
    if (!isTraditional(topology))
      return `it is for a server that clients reach straight. ${PLAIN_SERVER} Or use crash.`;
  }
  if (kind === 'slow') {
    const cpuSpeed = specOf(host, topology)?.cpuSpeed;
    if (role === 'backend' && backendsOf(topology)[host.index].own)
      return fault.cpuSpeed! > 1
        ? 'your own server can only be paused, and not hurried. Write a cpuSpeed of 1 at most.'
        : undefined;
    if (topology.hardware.costs === undefined)
      return 'hardware: native has no modelled CPU to slow. Use a hardware profile.';
    if (cpuSpeed === undefined || (role === 'frontend' && frontend.proxy))
      return `${name} has no modelled CPU. Name a back-end.`;
    if (cpuSpeed === 'unlimited')
      return `${name} has an unlimited cpuSpeed, so its work takes no time. Give it a number.`;
  }
  if (kind === 'add' || kind === 'drain') {
    if (role !== 'backend') return `${name} is not a back-end. Name one.`;
    if (frontend.proxy) return 'a proxy would not hear of it. Use crash and restart.';
  }
  if (role === 'origin' && (kind === 'crash' || kind === 'restart'))
    return 'caches do not watch their origin. Use cut.';
  if (role === 'client' && (kind === 'crash' || kind === 'restart'))
    return 'clients do the measuring, so they cannot crash. Use cut.';
  return network === 'internal' && !internal
    ? `${name} has no internal link. Use its external one.`
    : undefined;
}

/** From a client, through the node that accepts and the one that serves, and back, with no queues. */
export function longestRoundTripMs(topology: Topology): number {
  const hosts = hostsOf(topology);
  const longestMs = (isClient: boolean, network: Network): number =>
    hosts
      .filter(({ role }) => role !== 'origin' && role !== 'own' && (role === 'client') === isClient)
      .flatMap((host) => host[network]?.shapes ?? [])
      .reduce((most, { delayMs, jitterMs }) => Math.max(most, delayMs + jitterMs), 0);
  const trunksMs = sum((topology.links ?? []).map(({ link }) => link.delayMs + link.jitterMs));
  return (
    2 * (trunksMs + longestMs(true, 'external') + longestMs(false, 'external') + longestMs(false, 'internal'))
  );
}

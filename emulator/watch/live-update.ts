import { ratio } from '../../common/numbers.ts';
import type { LiveUpdate, HostFacts, NodeUpdate } from '../../cluster/counters/monitoring.ts';
import { loadsIn } from '../../cluster/counters/counters.ts';
import { Observation } from '../../cluster/counters/observation.ts';
import type { Snapshot } from '../../cluster/counters/snapshot.ts';
import { hasDiskTime, type Host, isOfService, nicsOf, SERVICE_NAME } from '../../topologies/hosts.ts';
import { backendsOf, isTraditional, msPerByteOf } from '../../topologies/topology.ts';
import type { Cluster } from '../cluster.ts';
import { allowedCores } from '../../nodes/host/real-cores.ts';

/** The cluster between two snapshots. */
export function liveUpdateOf(
  cluster: Cluster,
  before: Snapshot,
  now: Snapshot,
): Omit<LiveUpdate, 'seconds' | 'isFirst'> {
  const { slowdown, topology, hosts } = cluster;
  const seen = new Observation([before, now], slowdown);
  const earlier = new Observation([before], slowdown);
  const rateOf = (count: number): number => ratio(1000 * count, seen.spanMs);
  const failed = (one: Observation): number => one.total('errors') + one.total('corrupt');
  const loads = loadsIn(Object.values(now.samples));
  const served = seen.tally('servedBy');
  const servedBefore = earlier.tally('servedBy');

  const nodeOf = (host: Host): NodeUpdate => {
    const { name, role, limits } = host;
    const sendingMs = nicsOf(host).map(
      ({ link, network }) => msPerByteOf(link) * seen.of(name, `${network}TxBytes`),
    );
    const lookUps = seen.of(name, 'hits') + seen.of(name, 'misses');
    const shareOf = (counter: 'cpuBusyMs' | 'diskBusyMs' | 'diskOccupiedMs'): number =>
      Math.min(1, ratio(seen.of(name, counter), seen.spanMs));
    const realCpu = ratio(
      seen.of(name, 'cpuSeconds'),
      seen.realSeconds * (limits?.cores ?? seen.ownCores ?? allowedCores().length),
    );
    return {
      name,
      load: loads[name],
      ...now.samples[name].gauges,
      cpu: topology.hardware.costs ? shareOf('cpuBusyMs') : Math.min(1, realCpu),
      ...(Math.max(...sendingMs) > 0 && { link: Math.min(1, ratio(Math.max(...sendingMs), seen.spanMs)) }),
      ...(role === 'backend' && {
        // Clients do not count a warm-up.
        throughput: rateOf(
          lookUps + seen.of(name, 'dynamicReplies') || (served[name] ?? 0) - (servedBefore[name] ?? 0),
        ),
        ...(lookUps > 0 && { hitRatio: seen.of(name, 'hits') / lookUps }),
        ...(hasDiskTime(host, topology) && {
          disk: Math.max(shareOf('diskBusyMs'), shareOf('diskOccupiedMs')),
        }),
      }),
    };
  };
  const errors = failed(seen) - failed(earlier);
  return {
    throughput: rateOf(seen.total('ended') - errors),
    errorRate: rateOf(errors),
    nodes: hosts.filter(isOfService).map(nodeOf),
  };
}

/** By each name that clients connect to. `lately` reaches further back, as a dropped SYN is known only a second later. */
export function factsOf(
  { topology, hosts }: Cluster,
  nodes: NodeUpdate[],
  lately: Observation,
): Record<string, HostFacts> {
  const groups = backendsOf(topology);
  const all = hosts.filter(isOfService).map(({ name, role, index }, at): [string, HostFacts] => {
    const { cpu, disk = 0, link = 0, waiting = 0, processes } = nodes[at];
    const group = role === 'backend' ? groups[index] : undefined;
    const limit = (['sockets', 'backlog'] as const).find((kind) => lately.of(name, `${kind}Full`) > 0);
    return [
      name,
      {
        cpu,
        disk,
        link,
        waiting: group ? waiting : 0,
        processes,
        mostProcesses: group?.processes?.max,
        reached: limit && { limit, most: group![limit]! },
      },
    ];
  });
  const worst = all
    .map(([, facts]) => facts)
    .reduce((one, other) => ({
      ...(other.waiting > one.waiting ? other : one),
      cpu: Math.max(one.cpu, other.cpu),
      disk: Math.max(one.disk, other.disk),
      link: Math.max(one.link!, other.link!),
      reached: one.reached ?? other.reached,
    }));
  // Where nodes pass requests on, any of them may hold up those that another has accepted.
  return Object.fromEntries([
    [SERVICE_NAME, worst],
    ...all.map(([name, own]) => [name, isTraditional(topology) ? own : worst]),
  ]);
}

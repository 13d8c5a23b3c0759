import { exponential, seededRandom } from '../../common/random.ts';
import { type Host, specOf } from '../../topologies/hosts.ts';
import type { Neighbour, Topology } from '../../topologies/topology.ts';
import { ParallelResource } from './parallel-resource.ts';
import { Resource, type Station } from './resource.ts';
import { taskOf, type Timeline } from './timeline.ts';

/** A host's cores, as its topology has them. */
export function coresOf(host: Host, topology: Topology, timeline: Timeline): Station {
  const { cores = 1, scheduling = 'fifo' } = specOf(host, topology) ?? {};
  return cores === 1 && scheduling === 'fifo' && !changesSpeed(host, topology)
    ? new Resource(timeline)
    : new ParallelResource(timeline, cores, scheduling);
}

export function changesSpeed(host: Host, topology: Topology): boolean {
  return specOf(host, topology)?.neighbour !== undefined || slowsOf(host, topology).length > 0;
}

/** A step in a CPU's speed, at a time from the start of the measured part. */
interface Change {
  atMs: number;
  factor: number;
}

/**
 * Changes the speed of a host's cores as its `slow` faults and its noisy neighbour ask. Their times count from
 * `startMs`, which is in the past for a host that has been restarted.
 */
export function followSpeeds(
  cores: Pick<Station, 'setSpeed'>,
  { host, topology, timeline }: { host: Host; topology: Topology; timeline: Timeline },
  startMs: number,
): void {
  if (!changesSpeed(host, topology)) return;
  const { neighbour } = specOf(host, topology)!;
  const sources = [
    slowsOf(host, topology).values(),
    ...(neighbour ? [visitsOf(neighbour, host, topology)] : []),
  ];
  const factors = sources.map(() => 1);
  sources.forEach((changes, source) => {
    const awaitNext = (): void => {
      const change: Change | undefined = changes.next().value;
      if (change === undefined) return;
      const apply = taskOf(() => {
        factors[source] = change.factor;
        cores.setSpeed!(factors.reduce((all, factor) => all * factor));
        awaitNext();
      });
      timeline.at(Math.max(timeline.nowMs, startMs + change.atMs), apply);
    };
    awaitNext();
  });
}

function slowsOf(host: Host, topology: Topology): Change[] {
  return (topology.faults ?? [])
    .filter(({ kind, host: name }) => kind === 'slow' && name === host.name)
    .flatMap(({ atMs, cpuSpeed, forMs }) => [
      { atMs, factor: cpuSpeed! / Number(specOf(host, topology)!.cpuSpeed) },
      ...(forMs === undefined ? [] : [{ atMs: atMs + forMs, factor: 1 }]),
    ]);
}

/** Each visit and each absence has an exponential length. They depend only on the seed and the host. */
function* visitsOf({ takes, staysMs, awayMs }: Neighbour, host: Host, { seed }: Topology): Generator<Change> {
  const random = seededRandom(seed, `neighbour of ${host.name}`);
  let isThere = random() < staysMs / (staysMs + awayMs);
  for (let atMs = 0; ; isThere = !isThere) {
    yield { atMs, factor: isThere ? 1 - takes : 1 };
    atMs += exponential(random, isThere ? staysMs : awayMs);
  }
}

import type { AdmissionController } from '../../policies/admission/controller.ts';
import type { TargetMap } from '../../policies/policy.ts';
import type { Host } from '../../topologies/hosts.ts';
import type { NodeSetup } from '../decide/decider.ts';

/**
 * Keeps the other front-end's target map up to date, while this one is on duty (lecture, section 3). It sends the whole
 * map first, and again after either has been away. Otherwise it sends only the targets asked for since the last time.
 */
export function sendMapPeriodically(
  { timeline, topology, port, cpu, membership }: NodeSetup,
  controller: Pick<AdmissionController, 'policy' | 'onPick'>,
  twin: Host,
): void {
  const { map } = controller.policy;
  if (map === undefined || membership === undefined) return;
  const channel = port.connect(twin, { onMessage() {} });
  const asked = new Set<number>();
  let needsAll = true;
  controller.onPick = (target) => asked.add(target);
  membership.listen({
    onFound: ({ name }) => (needsAll ||= name === twin.name),
    onDuty: () => (needsAll = true),
  });
  timeline.repeat(topology.heartbeat!.mapIntervalMs, () => {
    if (membership.isServing && !membership.isMissed(twin)) {
      cpu?.chargeMessages(1);
      channel.send({ kind: 'map', map: { numbers: numbersOf(map, needsAll ? map.targets() : [...asked]) } });
      needsAll = false;
    }
    asked.clear();
  });
}

/** Part of a map, for a message. Each target is followed by the number of its nodes, and then by those. */
function numbersOf(map: TargetMap, targets: number[]): number[] {
  return targets.flatMap((target) => [target, map.nodesOf(target).length, ...map.nodesOf(target)]);
}

export function adoptMap(map: TargetMap, numbers: number[]): void {
  for (let at = 0; at < numbers.length; at += 2 + numbers[at + 1]) {
    if (numbers[at + 1] > 0) map.assign(numbers[at], numbers.slice(at + 2, at + 2 + numbers[at + 1]));
  }
}

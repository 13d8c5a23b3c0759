import type { Timeline } from '../hardware/timeline.ts';
import type { AdmissionController } from '../../policies/admission/controller.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { Membership } from './membership.ts';

/** Part of a policy's target map. Each target is followed by the number of its nodes, and then by those. */
export type MapUpdate = number[];

/**
 * Keeps a standby's target map up to date (lecture, section 3). It sends the whole map first, and again after either
 * front-end has been away. Otherwise it sends only the targets that have been asked for since the last time.
 */
export function sendMapPeriodically(
  {
    timeline,
    topology,
    dispatcher,
    membership,
  }: { timeline: Timeline; topology: Topology; dispatcher: AdmissionController; membership: Membership },
  send: (update: MapUpdate) => void,
): void {
  const { map } = dispatcher.policy;
  if (map === undefined) return;
  const asked = new Set<number>();
  let [isTwinThere, needsAll] = [true, true];
  dispatcher.onPick = (target) => asked.add(target);
  membership.listen({
    onMissed: ({ role }) => (isTwinThere &&= role !== 'frontend'),
    onFound({ role }) {
      if (role === 'frontend') isTwinThere = needsAll = true;
    },
    onDuty: () => (needsAll = true),
  });
  timeline.repeat(topology.heartbeat!.mapIntervalMs, () => {
    if (membership.isServing && isTwinThere) {
      const targets = needsAll ? map.targets() : [...asked];
      send(targets.flatMap((target) => [target, map.nodesOf(target).length, ...map.nodesOf(target)]));
      needsAll = false;
    }
    asked.clear();
  });
}

export function adoptMap({ policy }: AdmissionController, update: MapUpdate): void {
  for (let at = 0; at < update.length; at += 2 + update[at + 1]) {
    if (update[at + 1] > 0) policy.map!.assign(update[at], update.slice(at + 2, at + 2 + update[at + 1]));
  }
}

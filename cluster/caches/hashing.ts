import { sum } from '../../common/numbers.ts';
import { backendsOf, cooperationOf, type Topology, usedByPolicy } from '../../topologies/topology.ts';
import { Router } from './router.ts';

const MOST_TARGETS = 20_000;
const MOST_VIEWS = 16;

/** The lecture's measures of a hash function (its section 4). Each other view lacks one cache. */
export interface Hashing {
  /** The objects of the fullest cache, over its share by weight. 1 is perfect. */
  balance: number;
  /** The share of objects that have another cache in another view, as a mean over those. 1/n is the least. */
  moved: number;
  /** How many caches an object has over all the views, as a mean over objects. 2 is the least. */
  spread: number;
}

/** From the scheme alone, on the workload's most popular targets. Undefined if it does not hash. */
export function hashingOf(topology: Topology, targetCount: number): Hashing | undefined {
  const weights = backendsOf(topology).map(({ weight }) =>
    usedByPolicy(topology).includes('weights') ? weight : 1,
  );
  if (!['hashing', 'dns'].includes(cooperationOf(topology)!) || weights.length < 2) return undefined;
  const [router, all] = [new Router(topology), [...weights.keys()]];
  const targets = [...Array(Math.min(targetCount, MOST_TARGETS)).keys()];
  const ownersIn = (view: number[]): number[] => targets.map((target) => router.pick(target, 0, view)!);
  const owners = ownersIn(all);
  const others = all.slice(0, MOST_VIEWS).map((absent) => ownersIn(all.toSpliced(absent, 1)));

  const counts = all.map(() => 0);
  for (const owner of owners) counts[owner]++;
  const movedIn = (view: number[]): number =>
    sum(view.map((owner, target) => Number(owner !== owners[target])));
  const spreadOf = (target: number): number => new Set([owners, ...others].map((view) => view[target])).size;
  return {
    balance: Math.max(
      ...counts.map((count, node) => (count * sum(weights)) / weights[node] / targets.length),
    ),
    moved: sum(others.map(movedIn)) / others.length / targets.length,
    spread: sum(targets.map(spreadOf)) / targets.length,
  };
}

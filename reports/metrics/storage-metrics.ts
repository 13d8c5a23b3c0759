import type { Counters } from '../../cluster/counters/counters.ts';
import type { Observation } from '../../cluster/counters/observation.ts';
import { ratio, sum } from '../../common/numbers.ts';
import { realStorageHostsOf } from '../../topologies/hosts.ts';
import { hasRealStorage, type Topology } from '../../topologies/topology.ts';
import type { Condition, Metrics } from './metric.ts';
import type { Counts } from './types.generated.ts';

export const REAL_STORAGE: Condition = {
  text: 'Emulated, with [real storage](storage.md#results)',
  holds: (topology) => hasRealStorage(topology) && topology.engine === 'emulate',
};

interface Seen {
  seen: Observation;
  topology: Topology;
}

/** The part of a point's metrics that is about real storage. */
export const STORAGE_METRICS: Metrics<Seen, Counts> = {
  diskReadRatio: {
    description:
      'The bytes that the devices read, over those of the files that were asked for, in whole pages',
    when: REAL_STORAGE,
    formula: ({ seen }) => ratio(seen.total('diskReadBytes'), seen.total('askedPageBytes')),
    unit: 'ratio',
    // Linux also reads ahead, and reads folders.
    range: { most: Infinity },
    seeds: 'mean',
    columns: { points: 'from disk' },
  },
  diskReadsPerRequest: {
    description: 'The reads that the devices counted, for each request',
    when: REAL_STORAGE,
    formula: ({ seen }) => ratio(seen.total('diskReads'), seen.total('ended')),
    unit: 'factor',
    seeds: 'mean',
  },
  realCacheBytes: {
    description: "The mean size that a back-end's page cache had",
    when: REAL_STORAGE,
    formula: ({ seen, topology }) => {
      const names = realStorageHostsOf(topology);
      return sum(names.map((name) => meanBytesOn(seen, name, 'cacheByteMs'))) / names.length;
    },
    unit: 'bytes',
    seeds: 'mean',
    columns: { points: 'real cache' },
  },
};

/** From a counter of bytes times milliseconds. */
export function meanBytesOn(seen: Observation, name: string, counter: keyof Counters): number {
  return Math.round(ratio(seen.of(name, counter), seen.spanMs));
}

export function hasLookUps(seen: Observation, name: string): boolean {
  return seen.of(name, 'hits') + seen.of(name, 'misses') > 0;
}

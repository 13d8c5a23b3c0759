import type { PointResult } from '../../reports/results.ts';
import { about, atLeast, atMost, type Claim } from './claims/claim.ts';
import { type Findings, nodes } from './claims/findings.ts';
import type { Paper, Part } from './paper.ts';

const hits = ({ hitRatio }: PointResult): number => 100 * hitRatio!;
/** In a run with no failure it is not known. */
const failureHits = ({ failureHitRatio }: PointResult): number => 100 * (failureHitRatio ?? NaN);
const traffic = ({ peerBytesPerRequest }: PointResult): number => peerBytesPerRequest!;

const scheme = (found: Findings, name: string, count = 16): PointResult =>
  found.point('nodes', { scheme: name, ...nodes(count) });
const lead = (found: Findings, measure: typeof hits, one: string, other: string): number =>
  measure(scheme(found, one)) - measure(scheme(found, other));
const sized = (found: Findings, gigabytes: number, isLocal: boolean): PointResult =>
  found.point('capacity', {
    'policy.name': 'duplicated',
    'policy.localCaching': isLocal,
    'backends.totalCache': `${gigabytes}GB`,
  });
const copying = (found: Findings, factor: number, cluster = '16 caches'): PointResult =>
  found.point('copies', { cluster, 'policy.copyFactor': factor });
const icpAgainstHashing = (found: Findings, count: number): number =>
  traffic(scheme(found, 'ICP', count)) / traffic(scheme(found, 'robust', count));

const claims: Claim[] = [
  [
    'predicted',
    'Fig. 2.3',
    "Robust's hits over the next best scheme's",
    atLeast(0, ' points', 'the highest'),
    (found) =>
      Math.min(...['stand-alone', 'ICP', 'duplicated'].map((other) => lead(found, hits, 'robust', other))),
  ],
  [
    'predicted',
    'Fig. 2.3',
    'Robust over duplicated',
    atMost(3, ' points', 'as high'),
    (found) => lead(found, hits, 'robust', 'duplicated'),
  ],
  [
    'predicted',
    'Fig. 2.3',
    'Robust over ICP',
    atMost(5, ' points', 'small'),
    (found) => lead(found, hits, 'robust', 'ICP'),
  ],
  [
    'predicted',
    'Fig. 2.3',
    'Hits that local caching costs',
    about(10, ' points'),
    (found) => lead(found, hits, 'robust', 'robust, local'),
  ],
  [
    'predicted',
    'Fig. 2.4',
    'Duplicated over robust during failure',
    atLeast(10, ' points', 'stays high'),
    (found) => lead(found, failureHits, 'duplicated', 'robust'),
  ],
  [
    'predicted',
    'Fig. 2.4',
    'Hits in failure that local caching costs',
    atLeast(3, ' points', 'considerable'),
    (found) => lead(found, failureHits, 'duplicated', 'duplicated, local'),
  ],
  [
    'predicted',
    'Fig. 2.5',
    'Hits in failure, copy factor 0 over 8',
    atMost(5, ' points', 'fairly small'),
    (found) => failureHits(copying(found, 0)) - failureHits(copying(found, 8)),
  ],
  [
    'predicted',
    'Fig. 2.6',
    'Hits, 64 GB over 32 GB',
    atLeast(3, ' points', 'evident'),
    (found) => hits(sized(found, 64, false)) - hits(sized(found, 32, false)),
  ],
  [
    'predicted',
    'Fig. 2.6',
    'Hits, 160 GB over 64 GB',
    atMost(3, ' points', 'almost none'),
    (found) => hits(sized(found, 160, false)) - hits(sized(found, 64, false)),
  ],
  [
    'predicted',
    'Fig. 2.7',
    'Hits that local caching costs at 128 GB',
    atMost(3, ' points', 'almost none'),
    (found) => hits(sized(found, 128, false)) - hits(sized(found, 128, true)),
  ],
  [
    'predicted',
    'Fig. 2.8',
    'Hits in failure, 160 GB over 64 GB',
    atLeast(3, ' points', 'higher'),
    (found) => failureHits(sized(found, 160, true)) - failureHits(sized(found, 64, true)),
  ],
  [
    'predicted',
    'Fig. 2.9',
    "ICP's traffic against robust's, 2 caches",
    atMost(1, '×', 'small'),
    (found) => icpAgainstHashing(found, 2),
  ],
  [
    'predicted',
    'Fig. 2.9',
    "ICP's traffic against robust's, 64 caches",
    atLeast(1, '×', 'explosive'),
    (found) => icpAgainstHashing(found, 64),
  ],
  [
    'predicted',
    'Fig. 2.10',
    'Traffic, copy factor 0 against 4',
    atLeast(1.15, '×', 'higher'),
    (found) => traffic(copying(found, 0)) / traffic(copying(found, 4)),
  ],
  [
    'predicted',
    'Fig. 2.10',
    'Traffic that a query saves at factor 4',
    atMost(3, '%', 'negligible'),
    (found) => 100 * (1 - traffic(copying(found, 4, '16 caches, with a query')) / traffic(copying(found, 4))),
  ],
];

function part(name: string, ...quick: string[]): Part {
  return {
    name,
    file: `hash-routing-${name}`,
    standIn: 'wide',
    quick: ['workload.scale=0.003', 'repeat=3', ...quick],
    withLog: ['workload.scale=null'],
  };
}

const LARGER = 'workload.scale=0.05';

export const hashRouting: Paper = {
  title: 'Duplicated hash routing',
  parts: [
    part('nodes'),
    part('copies', 'sweep.policy.copyFactor=[0, 1, 4, 8]'),
    part('capacity', 'sweep.backends.totalCache=[32GB, 64GB, 128GB, 160GB]'),
  ],
  variants: {
    larger: {
      label: 'At five times our size',
      cause: "We run at a hundredth of the paper's size.",
      isOtherWorkload: true,
      parts: {
        copies: [
          LARGER,
          'sweep.cluster={ 16 caches: { backends.count: 16 } }',
          'sweep.policy.copyFactor=[0, 8]',
        ],
        capacity: [LARGER, 'sweep.policy.name=[duplicated]', 'sweep.backends.totalCache=[128GB]'],
      },
    },
  },
  claims,
};

import { MB } from '../../common/numbers.ts';
import type { Figure } from '../../reports/figures/figures.ts';
import { popularityFigure } from '../../reports/figures/popularity.ts';
import type { PointResult } from '../../reports/results.ts';
import type { Table } from '../../reports/tables/summary.ts';
import { about, atLeast, atMost, between, type Claim, percentOver } from './claims.ts';
import { type Findings, nodes } from './findings.ts';
import type { Paper, Part } from './paper.ts';

const STAND_IN = 'The trace is a synthetic stand-in, with no locality in time.';
const HOT =
  'Basic LARD moves a hot target so often that every node caches it. The paper gives neither the number of hot targets nor that of the nodes.';
const PROFILE = 'The front-end is charged for more than its connections and ACKs alone.';

const part = (name: string, standIn: string | undefined, ...quick: string[]): Part => ({
  name,
  file: `lard-${name}`,
  standIn,
  quick,
});
const SHORT = ['repeat=1', 'workload.requests=400000'];
const FEW = 'sweep.backends.count=[1, 8, 16]';

const is = (strategy: string): Record<string, string> => ({ strategy });
const WRR = is('WRR');
const LB = is('LB');
const LARD = is('LARD');
const LARD_R = is('LARD/R');
const GMS = is('WRR/GMS');
const missPercent = ({ hitRatio }: PointResult): number => 100 * (1 - hitRatio!);
const frontendOf = ({ hosts }: PointResult): number =>
  hosts.find(({ name }) => name === 'frontend')!.cpuUtilization!;
const sixNodes = (found: Findings): PointResult => found.point('prototype', { policy: 'lard-r', nodes: 6 });

function hotGains(found: Findings): number[] {
  return found
    .points('hot', { policy: 'lard' })
    .map(({ params }) => percentOver(found.gain('hot', { policy: 'lard-r' }, {}, params)));
}

function delayShare(found: Findings, trace: string): number {
  const [ours, wrr] = [LARD_R, WRR].map((strategy) =>
    found.latency(trace, { ...strategy, ...nodes(16) }, 'mean'),
  );
  return (100 * ours) / wrr;
}

function curves(trace: string, number: number): (found: Findings) => Figure[] {
  return (found) => [
    {
      ...popularityFigure(found.workload(trace)),
      name: `figure-${number}`,
      title: `Figure ${number}: popularity and size, ${trace}`,
      note: trace in found.reproduction.traces ? undefined : 'synthetic workload',
    },
  ];
}

const FRONTEND: Record<string, (found: Findings) => number> = {
  latencyUs: (found) => {
    const [through, direct] = ['handed off', 'direct'].map((test) =>
      found.latency('frontend', { test }, 'p50'),
    );
    return 1000 * (through - direct);
  },
  rate: (found) => found.point('frontend', { test: 'connections' }).throughput,
  gbit: (found) => {
    const { bodyBytes, measuredSeconds } = found.point('frontend', { test: 'forwarding' });
    return (8 * bodyBytes) / measuredSeconds / 1e9;
  },
  backends: (found) => 6 / frontendOf(sixNodes(found)),
};

function storageTable(found: Findings): Table {
  const cellsOf = ({ throughput, hitRatio, fidelity }: PointResult): string[] => [
    throughput.toFixed(0) + (fidelity.ok ? '' : '*'),
    (100 * hitRatio!).toFixed(1),
  ];
  return {
    headings: [
      'Policy',
      'Back-ends',
      'Modelled (req/s)',
      'Modelled hits (%)',
      'Real (req/s)',
      'Real hits (%)',
    ],
    rows: found
      .points('prototype-real')
      .map((real) => [
        String(real.params.policy),
        String(real.params.nodes),
        ...cellsOf(found.point('prototype', real.params)),
        ...cellsOf(real),
      ]),
    wordColumns: 1,
  };
}

const FITTED = 'The stand-in was fitted to this value, and only roughly.';
const claims: Claim[] = [
  [
    'Fig. 5',
    'Memory for 98% of Rice requests (fitted)',
    about(705, ' MB'),
    (found) => found.workload('rice').coverageBytes[98] / MB,
    FITTED,
  ],
  [
    'Fig. 6',
    'Memory for 98% of IBM requests (fitted)',
    about(80, ' MB'),
    (found) => found.workload('ibm').coverageBytes[98] / MB,
    FITTED,
  ],
  [
    'Fig. 7',
    'LARD/R over WRR, 8 nodes',
    about(3.9, '×'),
    (found) => found.gain('rice', LARD_R, WRR, nodes(8)),
    STAND_IN,
  ],
  [
    'Fig. 7',
    'LARD/R over WRR, 16 nodes',
    about(4.5, '×'),
    (found) => found.gain('rice', LARD_R, WRR, nodes(16)),
    STAND_IN,
  ],
  [
    'Fig. 7',
    'LB over WRR, 16 nodes',
    between(1, 2, '×', 'modest'),
    (found) => found.gain('rice', LB, WRR, nodes(16)),
    "The stand-in's popularity never shifts, so a fixed hash stays in balance.",
  ],
  [
    'Fig. 7',
    'LB/GC over LB, 16 nodes',
    atMost(1.15, '×', 'no real gain'),
    (found) => found.gain('rice', is('LB/GC'), LB, nodes(16)),
    STAND_IN,
  ],
  [
    'Fig. 7',
    'WRR/GMS against LARD/R, 16 nodes',
    atMost(50, '%'),
    (found) => 100 * found.gain('rice', GMS, LARD_R, nodes(16)),
    'The paper does not give its global memory in full, and ours may be more generous.',
  ],
  [
    '§4.1',
    'WRR with 10× the cache against LARD, 16 nodes',
    about(100, '%'),
    (found) =>
      (100 * found.point('tenfold', nodes(16)).throughput) /
      found.point('rice', { ...LARD, ...nodes(16) }).throughput,
    'Each node has its own cold misses, and in so short a trace they are many.',
  ],
  [
    'Fig. 8',
    "LARD's miss ratio, 8 nodes",
    atMost(4, '%'),
    (found) => missPercent(found.point('rice', { ...LARD, ...nodes(8) })),
    STAND_IN,
  ],
  [
    'Fig. 8',
    "LARD/R's miss ratio, 16 nodes",
    atMost(2.5, '%', '2%'),
    (found) => missPercent(found.point('rice', { ...LARD_R, ...nodes(16) })),
    "Cold misses alone are 1.9% of the stand-in's requests, and the paper does not give its trace's length.",
  ],
  [
    'Fig. 9',
    "LARD/R's idle time, 16 nodes",
    about(1, '%'),
    (found) => 100 * found.point('rice', { ...LARD_R, ...nodes(16) }).idle,
    STAND_IN,
  ],
  [
    'Fig. 10',
    'LARD/R over WRR on IBM, 8 nodes',
    between(2, 2.5, '×', 'just over 2×'),
    (found) => found.gain('ibm', LARD_R, WRR, nodes(8)),
    STAND_IN,
  ],
  [
    'Fig. 10',
    'WRR/GMS against LARD/R on IBM, 16 nodes',
    atLeast(85, '%'),
    (found) => 100 * found.gain('ibm', GMS, LARD_R, nodes(16)),
    STAND_IN,
  ],
  [
    '§4.2',
    'LARD/R over LARD with hot targets, at most',
    about(15, '%'),
    (found) => Math.max(...hotGains(found)),
    HOT,
  ],
  ['§4.2', 'The same, at least', atLeast(-3, '%', '0%'), (found) => Math.min(...hotGains(found)), HOT],
  [
    '§4.2',
    'LARD/R against WRR on the chess trace',
    between(95, 105, '%', 'a close match'),
    (found) => 100 * found.gain('chess', { policy: 'lard-r' }, { policy: 'wrr' }),
    STAND_IN,
  ],
  [
    'Fig. 11',
    'WRR at 4× the CPU over 1×, 16 nodes',
    atMost(1.15, '×', 'no gain'),
    (found) => found.gain('cpu', { speed: '4× CPU' }, { speed: '1× CPU' }, { policy: 'wrr', ...nodes(16) }),
    'The faster nodes have three times the memory, as in the paper, and on the stand-in that cuts the misses.',
  ],
  [
    'Fig. 12',
    'LARD/R at 4× the CPU over 1×, 16 nodes',
    atLeast(2, '×', 'a clear gain'),
    (found) =>
      found.gain('cpu', { speed: '4× CPU' }, { speed: '1× CPU' }, { policy: 'lard-r', ...nodes(16) }),
    "Cold misses keep the disks busy for most of the stand-in's length.",
  ],
  [
    'Fig. 13',
    'WRR against LARD/R with 4 disks, 16 nodes',
    atLeast(85, '%'),
    (found) =>
      100 *
      found.gain('disks', { policy: 'wrr' }, { policy: 'lard-r' }, { 'backends.disks': 4, ...nodes(16) }),
    'On the stand-in LARD/R is still bound by its disks, so it gains from more of them too.',
  ],
  [
    'Fig. 14',
    'LARD/R with 4 disks over 2, 16 nodes',
    atMost(1.05, '×', 'no gain'),
    (found) =>
      found.gain(
        'disks',
        { 'backends.disks': 4 },
        { 'backends.disks': 2 },
        { policy: 'lard-r', ...nodes(16) },
      ),
    'On the stand-in LARD/R is still bound by its disks.',
  ],
  [
    '§4.4',
    "LARD/R's delay against WRR's, 16 nodes",
    atMost(25, '%'),
    (found) => delayShare(found, 'rice'),
    STAND_IN,
  ],
  ['§4.4', 'The same on IBM', about(50, '%'), (found) => delayShare(found, 'ibm'), STAND_IN],
  [
    '§6.2',
    'Handoff latency (from the profile)',
    about(194, ' µs'),
    FRONTEND.latencyUs,
    "The real handoff's own time adds to the modelled one.",
  ],
  ['§6.2', 'Handoff rate (from the profile)', about(5000, '/s'), FRONTEND.rate, PROFILE],
  ['§6.2', 'Forwarding rate (from the profile)', about(2.5, ' Gbit/s'), FRONTEND.gbit, PROFILE],
  [
    '§6.2',
    'Back-ends that one front-end can keep busy',
    about(10, ''),
    FRONTEND.backends,
    "Our back-ends serve more requests than the prototype's did: the profile is of a faster server than Apache 1.2.",
  ],
  [
    'Fig. 17',
    'One back-end',
    about(167, '/s'),
    (found) => found.point('prototype', { policy: 'wrr', nodes: 1 }).throughput,
    STAND_IN,
  ],
  [
    'Fig. 17',
    'LARD/R over WRR, 6 nodes',
    about(2.5, '×'),
    (found) => found.gain('prototype', { policy: 'lard-r' }, { policy: 'wrr' }, { nodes: 6 }),
    STAND_IN,
  ],
];

export const lard: Paper = {
  title: 'LARD: Locality-Aware Request Distribution in Cluster-based Network Servers',
  parts: [
    part('rice', 'rice', ...SHORT, 'sweep.backends.count=[1, 4, 8, 16]'),
    part('tenfold', 'rice', ...SHORT),
    part('ibm', 'ibm', ...SHORT, FEW),
    part('hot', 'rice', 'repeat=1', 'workload.requests=200000', 'sweep.workload.hot.share=[5%, 25%, 75%]'),
    part('chess', 'chess', ...SHORT),
    part('cpu', 'rice', ...SHORT, FEW),
    part('disks', 'rice', ...SHORT, FEW),
    part('frontend', undefined),
    part(
      'prototype',
      'rice',
      'sweep.nodes={ 1: { backends.count: 1, workload.duration: 3s }, 6: { backends.count: 6, workload.duration: 1s } }',
    ),
    {
      ...part(
        'prototype-real',
        'rice',
        'workload.requests=8000',
        'workload.duration=2s',
        'sweep.nodes={ 1: { backends.count: 1 }, 6: { backends.count: 6, slowdown: 2 } }',
      ),
      isOptional: true,
    },
  ],
  profiled: ['rice', 'ibm'],
  figures: [curves('rice', 5), curves('ibm', 6)],
  tables: {
    'figure-17-storage': { title: 'Figure 17: modelled and real storage', of: storageTable },
    'front-end': {
      title: 'Section 6.2: the front-end',
      of: (found) => ({
        headings: [
          'Handoff latency (µs)',
          'Handoffs a second',
          'Forwarding (Gbit/s)',
          'CPU with 6 back-ends (%)',
        ],
        rows: [
          [
            FRONTEND.latencyUs(found).toFixed(0),
            FRONTEND.rate(found).toFixed(0),
            FRONTEND.gbit(found).toFixed(2),
            (100 * frontendOf(sixNodes(found))).toFixed(0),
          ],
        ],
        wordColumns: 0,
      }),
    },
  },
  claims,
};

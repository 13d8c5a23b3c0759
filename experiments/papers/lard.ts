import type { Figure } from '../../reports/figures/figures.ts';
import { popularityFigure } from '../../reports/figures/popularity.ts';
import type { PointResult } from '../../reports/results.ts';
import type { Table } from '../../reports/tables/summary.ts';
import { presets } from '../../traces/generators/presets.ts';
import type { Findings } from './claims/findings.ts';
import { claims, FRONTEND, frontendOf, sixNodes } from './lard-claims.ts';
import type { Paper, Part, Variant } from './paper.ts';
import { SIMULATED_WHOLE } from './variants.ts';

const part = (name: string, standIn: string | undefined, ...quick: string[]): Part => ({
  name,
  file: `lard-${name}`,
  standIn,
  quick,
});
const SHORT = ['repeat=1', 'workload.requests=400000'];
const FEW = 'sweep.backends.count=[1, 8, 16]';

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

const ONE_SEED = 'repeat=1';
const AT_16 = 'sweep.backends.count=[16]';
const PROTOTYPE = [...SIMULATED_WHOLE, 'sweep.nodes={ 1: { backends.count: 1 }, 6: { backends.count: 6 } }'];

/** The points that the claims need of the simulations on the Rice trace, on another stand-in for it. */
function riceWith(setting: string): Variant['parts'] {
  const sweeps = {
    rice: ['sweep.backends.count=[8, 16]'],
    tenfold: [AT_16],
    cpu: [AT_16],
    'cpu-alone': [],
    disks: [AT_16, 'sweep.backends.disks=[2, 4]'],
  };
  return Object.fromEntries(Object.entries(sweeps).map(([name, own]) => [name, [ONE_SEED, setting, ...own]]));
}

const ECHO = 'workload.preset=rice-echo';

const variants: Record<string, Variant> = {
  echo: {
    label: 'On the preset rice-echo',
    cause: "The paper's figures do not determine its trace.",
    isReading: true,
    isOtherWorkload: true,
    parts: { ...riceWith(ECHO), hot: [ONE_SEED, ECHO], prototype: [...PROTOTYPE, ECHO] },
  },
  long: {
    label: 'On a trace three times as long',
    cause: "The paper does not give its trace's length.",
    isReading: true,
    isOtherWorkload: true,
    // Not ibm, whose coverage at that length is no longer the paper's.
    parts: riceWith(`workload.requests=${3 * presets.rice.requests}`),
  },
  single: {
    label: 'With one hot target',
    cause: 'The paper does not say how many hot targets it had.',
    isReading: true,
    parts: { hot: [ONE_SEED, 'workload.hot.targets=1'] },
  },
  '16-nodes': {
    label: 'On 16 nodes',
    cause: 'The paper does not say how many nodes served its hot targets.',
    isReading: true,
    parts: { hot: [ONE_SEED, 'backends.count=16'] },
  },
  whole: {
    label: 'Simulated to the end of the trace',
    cause: 'An emulated point measures only a short stretch of the trace.',
    parts: { prototype: PROTOTYPE },
  },
};

export const lard: Paper = {
  title: 'LARD: Locality-Aware Request Distribution in Cluster-based Network Servers',
  parts: [
    part('rice', 'rice', ...SHORT, 'sweep.backends.count=[1, 4, 8, 16]'),
    part('tenfold', 'rice', ...SHORT, 'sweep.backends.count=[8, 16]'),
    part('ibm', 'ibm', ...SHORT, FEW),
    part('hot', 'rice', 'repeat=1', 'workload.requests=200000', 'sweep.workload.hot.share=[5%, 25%, 75%]'),
    part('chess', 'chess', ...SHORT),
    part('cpu', 'rice', ...SHORT, FEW),
    part('cpu-alone', 'rice', ...SHORT),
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
  variants,
  lateChoices: [
    'The length of the preset ibm.',
    "To give ibm no longer variant, as that one missed the paper's coverage. It would have made one claim that holds undecidable.",
    'The median gap of the preset rice-echo, 3,000 requests.',
    "LRU for the prototype. The paper's ran on FreeBSD's clock algorithm, which is near to it.",
    'To compare the CPU speeds of Figure 11 at equal memory.',
  ],
  profiled: ['rice', 'ibm'],
  figures: [curves('rice', 5), curves('ibm', 6)],
  tables: {
    'figure-17-storage': {
      title: "Figure 17: the modelled disk, and Linux's cache on a real disk of 40 reads a second",
      of: storageTable,
    },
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

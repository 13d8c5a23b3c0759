import { about, atLeast, atMost, type Claim, percentOver } from './claims/claim.ts';
import { type Findings, nodes } from './claims/findings.ts';
import type { Paper, Variant } from './paper.ts';
import { SIMULATED_WHOLE } from './variants.ts';

const REHANDOFF = 'extLARD, rehandoff';
const FORWARD = 'extLARD, forward';

/** At each size of cluster. */
function gains(found: Findings, part: string, one: string, other: string): number[] {
  return found.over(part, part === 'prototype' ? 'nodes' : 'backends.count', (count) =>
    found.gain(part, { system: one }, { system: other }, count),
  );
}

const onSix = (found: Findings, other: string): number =>
  found.gain('prototype', { system: FORWARD }, { system: other }, { nodes: 6 });
const mostLost = (found: Findings, part: string): number =>
  -percentOver(Math.min(...gains(found, part, 'LARD, 1.1', 'LARD, 1.0')));

const claims: Claim[] = [
  [
    'predicted',
    'Abstract',
    'Extended LARD, forwarding, over WRR, at most',
    about(4, '×'),
    (found) => Math.max(...gains(found, 'simulation', FORWARD, 'WRR, 1.1')),
  ],
  [
    'predicted',
    'Abstract',
    'Extended LARD, forwarding, over LARD on HTTP/1.0, at most',
    about(26, '%'),
    (found) => percentOver(Math.max(...gains(found, 'simulation', FORWARD, 'LARD, 1.0'))),
  ],
  [
    'predicted',
    'Policy',
    'Rehandoff over one handoff, 10 nodes',
    atLeast(1.15, '×', 'keeps locality'),
    (found) => found.gain('simulation', { system: REHANDOFF }, { system: 'LARD, 1.1' }, nodes(10)),
  ],
  [
    'predicted',
    'Policy',
    'Extended off basic LARD on HTTP/1.0, at most',
    atMost(0, '%', 'the same'),
    (found) =>
      Math.max(
        ...gains(found, 'simulation', 'extLARD, 1.0', 'LARD, 1.0').map((gain) => Math.abs(percentOver(gain))),
      ),
  ],
  [
    'predicted',
    'Fig. 7',
    'What LARD loses with one handoff, at most',
    about(39, '%'),
    (found) => mostLost(found, 'simulation'),
  ],
  [
    'predicted',
    'Fig. 13',
    'One back-end of the prototype',
    about(151, '/s'),
    (found) => found.point('prototype', { system: 'WRR, 1.0', nodes: 1 }).throughput,
    { fittedIn: ['echo'] },
  ],
  [
    'predicted',
    'Fig. 13',
    'The prototype over WRR, 6 nodes',
    about(4, '×'),
    (found) => onSix(found, 'WRR, 1.1'),
  ],
  [
    'predicted',
    'Fig. 13',
    'The prototype over LARD on HTTP/1.0, 6 nodes',
    about(26, '%'),
    (found) => percentOver(onSix(found, 'LARD, 1.0')),
  ],
  [
    'predicted',
    'Fig. 13',
    'What LARD loses with one handoff in the prototype, at most',
    about(35, '%'),
    (found) => mostLost(found, 'prototype'),
  ],
];

function bothWith(...settings: string[]): Variant['parts'] {
  return {
    simulation: ['repeat=1', 'sweep.backends.count=[2, 6, 10]', ...settings],
    prototype: [
      ...SIMULATED_WHOLE,
      'sweep.nodes={ 1: { backends.count: 1 }, 2: { backends.count: 2 }, 6: { backends.count: 6 } }',
      ...settings,
    ],
  };
}

const RELATED = {
  cause: 'The paper does not say how often a page has the same objects.',
  isReading: true,
  isOtherWorkload: true,
} as const;

export const phttp: Paper = {
  title: 'Extended LARD: persistent connections in cluster-based web servers',
  parts: [
    {
      name: 'simulation',
      file: 'phttp-simulation',
      standIn: 'rice',
      quick: ['repeat=1', 'workload.requests=500000', 'sweep.backends.count=[1, 4, 6, 10]'],
      withLog: ['workload.pages=null'],
    },
    {
      name: 'prototype',
      file: 'phttp-prototype',
      standIn: 'rice',
      quick: [
        'sweep.nodes={ 1: { backends.count: 1, workload.duration: 2s }, 6: { backends.count: 6, workload.duration: 1s } }',
      ],
      withLog: ['workload.pages=null'],
    },
  ],
  variants: {
    unrelated: {
      ...RELATED,
      label: 'With other objects each time',
      parts: bothWith('workload.pages.related=0%'),
    },
    related: {
      ...RELATED,
      label: 'With the same objects each time',
      parts: bothWith('workload.pages.related=100%'),
    },
    echo: {
      label: 'On the preset rice-echo',
      cause: "The paper's figures do not determine its trace.",
      isReading: true,
      isOtherWorkload: true,
      parts: bothWith('workload.preset=rice-echo'),
    },
    whole: {
      label: 'Simulated to the end of the trace',
      cause: 'An emulated point measures only a short stretch of the trace.',
      parts: { prototype: bothWith().prototype },
    },
  },
  lateChoices: [
    'LRU for the prototype, as for that of the LARD paper.',
    'That half of the pages have the same objects each time. It lies midway between the two extremes, which had both been run.',
  ],
  claims,
};

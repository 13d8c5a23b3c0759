import { about, atLeast, atMost, type Claim, percentOver } from './claims.ts';
import { type Findings, nodes } from './findings.ts';
import type { Paper } from './paper.ts';

const REHANDOFF = 'extLARD, rehandoff';
const FORWARD = 'extLARD, forward';
const STAND_IN = "The trace and its pages are synthetic, and a page's objects have nothing in common.";

/** At each size of cluster. */
function gains(found: Findings, part: string, one: string, other: string): number[] {
  return found.over(part, part === 'prototype' ? 'nodes' : 'backends.count', (count) =>
    found.gain(part, { system: one }, { system: other }, count),
  );
}

const claims: Claim[] = [
  [
    'Abstract',
    'Extended LARD, forwarding, over WRR, at most',
    about(4, '×'),
    (found) => Math.max(...gains(found, 'simulation', FORWARD, 'WRR, 1.1')),
    STAND_IN,
  ],
  [
    'Abstract',
    'The same with Apache',
    about(4, '×'),
    (found) => Math.max(...gains(found, 'prototype', FORWARD, 'WRR, 1.1')),
    STAND_IN,
  ],
  [
    'Abstract',
    'The same over LARD on HTTP/1.0, at most',
    about(26, '%'),
    (found) => percentOver(Math.max(...gains(found, 'simulation', FORWARD, 'LARD, 1.0'))),
    'On the stand-in the disks set the pace, and persistence saves only CPU time.',
  ],
  [
    'Abstract',
    'The same with Apache',
    about(26, '%'),
    (found) => percentOver(Math.max(...gains(found, 'prototype', FORWARD, 'LARD, 1.0'))),
    'On the stand-in the disks set the pace, and persistence saves only CPU time.',
  ],
  [
    'Policy',
    'Rehandoff over one handoff, 10 nodes',
    atLeast(1.15, '×', 'keeps locality'),
    (found) => found.gain('simulation', { system: REHANDOFF }, { system: 'LARD, 1.1' }, nodes(10)),
    STAND_IN,
  ],
  [
    'Policy',
    'Extended off basic LARD on HTTP/1.0, at most',
    atMost(0, '%', 'the same'),
    (found) =>
      Math.max(
        ...gains(found, 'simulation', 'extLARD, 1.0', 'LARD, 1.0').map((gain) => Math.abs(percentOver(gain))),
      ),
    'This would be a fault in Batonnet.',
  ],
];

export const phttp: Paper = {
  title: 'Extended LARD: persistent connections in cluster-based web servers',
  parts: [
    {
      name: 'simulation',
      file: 'phttp-simulation',
      standIn: 'rice',
      quick: ['repeat=1', 'workload.requests=500000', 'sweep.backends.count=[1, 4, 6, 10]'],
    },
    {
      name: 'prototype',
      file: 'phttp-prototype',
      standIn: 'rice',
      quick: ['workload.duration=1.5s', 'nodes=6'],
    },
  ],
  claims,
};

import { MB } from '../../common/numbers.ts';
import type { PointResult } from '../../reports/results.ts';
import { about, atLeast, atMost, between, type Claim, type Extras, percentOver } from './claims/claim.ts';
import { type Findings, nodes } from './claims/findings.ts';

const is = (strategy: string): Record<string, string> => ({ strategy });
const WRR = is('WRR');
const LB = is('LB');
const LARD = is('LARD');
const LARD_R = is('LARD/R');
const GMS = is('WRR/GMS');
export const frontendOf = ({ hosts }: PointResult): number =>
  hosts.find(({ name }) => name === 'frontend')!.cpuUtilization!;
export const sixNodes = (found: Findings): PointResult =>
  found.point('prototype', { policy: 'lard-r', nodes: 6 });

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

function missClaim(what: string, test: Claim[3], params: Record<string, unknown>): Claim {
  const percentMissed = (found: Findings): number => 100 * (1 - found.point('rice', params).hitRatio!);
  const onlyReads: Extras['trials'] = [
    {
      label: 'Counting only disk reads',
      cause: 'The paper does not say whether requests that share a disk read are each a miss.',
      isReading: true,
      ours: (found) => percentMissed(found) - 100 * (found.point('rice', params).sharedReadRatio ?? 0),
    },
  ];
  return ['predicted', 'Fig. 8', what, test, percentMissed, { trials: onlyReads }];
}

const tenfoldOn =
  (count: number) =>
  (found: Findings): number =>
    (100 * found.point('tenfold', nodes(count)).throughput) /
    found.point('rice', { ...LARD, ...nodes(count) }).throughput;

export const FRONTEND: Record<string, (found: Findings) => number> = {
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

export const claims: Claim[] = [
  [
    'fitted',
    'Fig. 5',
    'Memory for 98% of Rice requests',
    about(705, ' MB'),
    (found) => found.workload('rice').coverageBytes[98] / MB,
  ],
  [
    'fitted',
    'Fig. 6',
    'Memory for 98% of IBM requests',
    about(80, ' MB'),
    (found) => found.workload('ibm').coverageBytes[98] / MB,
  ],
  [
    'predicted',
    'Fig. 7',
    'LARD/R over WRR, 8 nodes',
    about(3.9, '×'),
    (found) => found.gain('rice', LARD_R, WRR, nodes(8)),
  ],
  [
    'predicted',
    'Fig. 7',
    'LARD/R over WRR, 16 nodes',
    about(4.5, '×'),
    (found) => found.gain('rice', LARD_R, WRR, nodes(16)),
  ],
  [
    'predicted',
    'Fig. 7',
    'LB over WRR, 16 nodes',
    between(1, 2, '×', 'modest'),
    (found) => found.gain('rice', LB, WRR, nodes(16)),
  ],
  [
    'predicted',
    'Fig. 7',
    'LB/GC over LB, 16 nodes',
    atMost(1.15, '×', 'no real gain'),
    (found) => found.gain('rice', is('LB/GC'), LB, nodes(16)),
  ],
  [
    'predicted',
    'Fig. 7',
    'WRR/GMS against LARD/R, 16 nodes',
    atMost(50, '%'),
    (found) => 100 * found.gain('rice', GMS, LARD_R, nodes(16)),
  ],
  [
    'predicted',
    '§4.1',
    'WRR with 10× the cache against LARD, 16 nodes',
    about(100, '%'),
    tenfoldOn(16),
    {
      trials: [4, 8].map((count) => ({
        label: `On ${count} nodes`,
        cause: 'The paper names no size of cluster.',
        isReading: true,
        ours: tenfoldOn(count),
      })),
    },
  ],
  missClaim("LARD's miss ratio, 8 nodes", atMost(4, '%'), { ...LARD, ...nodes(8) }),
  missClaim("LARD/R's miss ratio, 16 nodes", atMost(2.5, '%', '2%'), { ...LARD_R, ...nodes(16) }),
  [
    'predicted',
    'Fig. 9',
    "LARD/R's idle time, 16 nodes",
    about(1, '%'),
    (found) => 100 * found.point('rice', { ...LARD_R, ...nodes(16) }).idle,
  ],
  [
    'predicted',
    'Fig. 10',
    'LARD/R over WRR on IBM, 8 nodes',
    between(2, 2.5, '×', 'just over 2×'),
    (found) => found.gain('ibm', LARD_R, WRR, nodes(8)),
  ],
  [
    'predicted',
    'Fig. 10',
    'WRR/GMS against LARD/R on IBM, 16 nodes',
    atLeast(85, '%'),
    (found) => 100 * found.gain('ibm', GMS, LARD_R, nodes(16)),
  ],
  [
    'predicted',
    '§4.2',
    'LARD/R over LARD with hot targets, at most',
    about(15, '%'),
    (found) => Math.max(...hotGains(found)),
  ],
  [
    'predicted',
    '§4.2',
    'LARD/R over LARD with hot targets, at least',
    atLeast(-3, '%', '0%'),
    (found) => Math.min(...hotGains(found)),
  ],
  [
    'predicted',
    '§4.2',
    'LARD/R against WRR on the chess trace',
    between(95, 105, '%', 'a close match'),
    (found) => 100 * found.gain('chess', { policy: 'lard-r' }, { policy: 'wrr' }),
  ],
  [
    'predicted',
    'Fig. 11',
    'WRR at 4× the CPU over 1×, equal memory, 16 nodes',
    atMost(1.15, '×', 'no gain'),
    (found) =>
      found.point('cpu-alone', {}).throughput /
      found.point('cpu', { policy: 'wrr', speed: '1× CPU', ...nodes(16) }).throughput,
  ],
  [
    'predicted',
    'Fig. 12',
    'LARD/R at 4× the CPU over 1×, 16 nodes',
    atLeast(2, '×', 'a clear gain'),
    (found) =>
      found.gain('cpu', { speed: '4× CPU' }, { speed: '1× CPU' }, { policy: 'lard-r', ...nodes(16) }),
  ],
  [
    'predicted',
    'Fig. 13',
    'WRR against LARD/R with 4 disks, 16 nodes',
    atLeast(85, '%'),
    (found) =>
      100 *
      found.gain('disks', { policy: 'wrr' }, { policy: 'lard-r' }, { 'backends.disks': 4, ...nodes(16) }),
  ],
  [
    'predicted',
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
  ],
  [
    'predicted',
    '§4.4',
    "LARD/R's delay against WRR's, 16 nodes",
    atMost(25, '%'),
    (found) => delayShare(found, 'rice'),
  ],
  [
    'predicted',
    '§4.4',
    "LARD/R's delay against WRR's on IBM, 16 nodes",
    about(50, '%'),
    (found) => delayShare(found, 'ibm'),
  ],
  ['profile', '§6.2', 'Handoff latency', about(194, ' µs'), FRONTEND.latencyUs],
  ['profile', '§6.2', 'Handoff rate', about(5000, '/s'), FRONTEND.rate],
  ['profile', '§6.2', 'Forwarding rate', about(2.5, ' Gbit/s'), FRONTEND.gbit],
  ['predicted', '§6.2', 'Back-ends that one front-end can keep busy', about(10, ''), FRONTEND.backends],
  [
    'predicted',
    'Fig. 17',
    'One back-end',
    about(167, '/s'),
    (found) => found.point('prototype', { policy: 'wrr', nodes: 1 }).throughput,
    { fittedIn: ['echo'] },
  ],
  [
    'predicted',
    'Fig. 17',
    'LARD/R over WRR, 6 nodes',
    about(2.5, '×'),
    (found) => found.gain('prototype', { policy: 'lard-r' }, { policy: 'wrr' }, { nodes: 6 }),
  ],
];

import { mean } from '../../common/statistics.ts';
import { type Figure, figuresFor } from '../../reports/figures/figures.ts';
import type { PointResult } from '../../reports/results.ts';
import type { Table } from '../../reports/tables/summary.ts';
import { about, atLeast, atMost, type Claim, percentOver } from './claims.ts';
import { type Findings, nodes } from './findings.ts';
import type { Paper, Part } from './paper.ts';

/** Each with the number of its figure, and the paper's gains in percent: port over trad, and non-port over port. */
const TRACES = {
  forth: { figure: 8, locality: 50, handoff: 8 },
  clarknet: { figure: 6, locality: 57, handoff: 9 },
  rutgers: { figure: 7, locality: 48, handoff: 7 },
  combined: { figure: 9, locality: 49, handoff: 4 },
};
const NAMES = Object.keys(TRACES);
const SERVERS = ['trad', 'port', 'non-port', 'dp non-port'];
const WITHOUT_PACKETS = ['workload.warmupEngine=null', 'workload.requests=null', 'backends.server=null'];
const SIMULATED = [...WITHOUT_PACKETS, 'engine=simulate', 'workload.duration=5s'];
const BRIEFLY =
  'sweep.nodes={ 2: { backends.count: 2, workload.duration: 3s }, 8: { backends.count: 8, workload.duration: 0.5s } }';
const MODELLED = [
  ...WITHOUT_PACKETS,
  'engine=model',
  'workload.warmup=null',
  'workload.duration=null',
  'workload.drain=null',
  'clients=null',
];

const STAND_IN =
  'The stand-ins have no locality in time, so one node misses far more often than on the real traces.';
const NOISE =
  'The disks set the pace, not the cost of a message, and one short run has more chance in it than this.';
const BROADCASTS = 'The paper gives no set-up for this, and no figures.';
const READING = 'The paper leaves open whether forwarding is charged at one end or at both.';

function traceParts(name: string): Part[] {
  const common = { file: 'press-traces', standIn: name };
  const settings = [`trace=${name}`, 'figures=[]'];
  // A quick run has time to emulate only one trace.
  const quick = name === 'forth' ? [BRIEFLY] : [...SIMULATED, 'workload.warmup=150000', 'sweep.nodes=[2, 8]'];
  return [
    // A stand-in's popularity never shifts, so the longest is warm well before a third of it.
    {
      ...common,
      name,
      settings,
      full: name === 'combined' ? ['workload.warmup=1000000'] : [],
      quick,
      withLog: ['workload.warmup=33%'],
    },
    { ...common, name: `${name}-model`, settings: [...settings, ...MODELLED], quick: ['sweep.nodes=[2, 8]'] },
  ];
}

const onEight = (found: Findings, part: string, server: string): PointResult =>
  found.point(part, { server, nodes: 8 });
const gain = (found: Findings, trace: string, one: string, other: string): number =>
  percentOver(onEight(found, trace, one).throughput / onEight(found, trace, other).throughput);
const meanOver = (valueOf: (trace: string) => number): number => mean(NAMES.map(valueOf));
const belowModel = (found: Findings, servers: string[]): number[] =>
  NAMES.flatMap((trace) =>
    servers.map(
      (server) =>
        100 *
        Math.abs(
          1 - onEight(found, trace, server).throughput / onEight(found, `${trace}-model`, server).throughput,
        ),
    ),
  );
const largest = (
  found: Findings,
  communication: string,
  count: number,
): NonNullable<PointResult['largestGains']> =>
  found.point('model', { communication, ...nodes(count) }).largestGains!;
const byStep = (found: Findings, step: number): number =>
  100 * found.gain('broadcasts-simulated', { 'policy.loadStep': step }, { 'policy.loadStep': 4 });
const byMemory = (found: Findings, cache: string): number =>
  found.gain('memory', { server: 'port' }, { server: 'trad' }, { memory: cache });

function figureOf(trace: string, number: number): (found: Findings) => Figure[] {
  const spec = {
    name: `figure-${number}`,
    title: `Figure ${number}: ${trace}`,
    y: 'throughput',
    x: 'nodes',
    xLabel: 'Nodes',
  };
  // The note says which engine measured, so the legend need not.
  const named = ({ params, ...point }: PointResult): PointResult => ({
    ...point,
    params: {
      server: `${params.server}${point.engine === 'model' ? '_m' : ''}`,
      nodes: params.nodes,
    },
  });
  return (found) =>
    figuresFor(spec, [...found.points(trace), ...found.points(`${trace}-model`)].map(named)).map(
      (figure) => ({
        ...figure,
        note: `${figure.note}; _m is the model`,
      }),
    );
}

function table3(found: Findings): Table {
  const ran = NAMES.filter((trace) => trace in found.reproduction.parts);
  const rows = (ran.length > 0 ? ran : NAMES).flatMap((trace) =>
    SERVERS.map((server) => {
      const { localHitRatio, hitRatio, forwardedRatio, loadBroadcastRatio, cacheBroadcastRatio, engine } =
        onEight(found, trace, server);
      const shares = [localHitRatio, hitRatio, forwardedRatio, loadBroadcastRatio, cacheBroadcastRatio];
      return [
        trace,
        server,
        engine,
        ...shares.map((share) => (Number.isFinite(share) ? (100 * share!).toFixed(1) : '–')),
      ];
    }),
  );
  return {
    headings: ['Trace', 'Server', 'Engine', 'LHR (%)', 'THR (%)', 'Fwd (%)', 'Load (%)', 'Cache (%)'],
    rows,
    wordColumns: 3,
  };
}

const claims: Claim[] = [
  [
    'Fig. 3',
    'Portable over traditional, fast, 32 nodes',
    about(10, '×'),
    (found) => largest(found, 'fast', 32).relayOverTraditional.factor,
    READING,
  ],
  [
    'Fig. 3',
    'The same, slow',
    about(6, '×'),
    (found) => largest(found, 'slow', 32).relayOverTraditional.factor,
    READING,
  ],
  [
    'Fig. 4',
    'Non-portable over portable, fast, 96 nodes',
    about(16, '%'),
    (found) => percentOver(largest(found, 'fast', 96).handoffOverRelay.factor),
    READING,
  ],
  [
    'Fig. 4',
    'The same, slow',
    about(107, '%'),
    (found) => percentOver(largest(found, 'slow', 96).handoffOverRelay.factor),
    READING,
  ],
  ...Object.entries(TRACES)
    .sort(([, a], [, b]) => a.figure - b.figure)
    .flatMap(([trace, { figure, locality, handoff }]): Claim[] => [
      [
        `Fig. ${figure}`,
        `PRESS over traditional, ${trace}`,
        about(locality, '%'),
        (found) => gain(found, trace, 'port', 'trad'),
        STAND_IN,
      ],
      [
        `Fig. ${figure}`,
        `Non-portable over PRESS, ${trace}`,
        about(handoff, '%'),
        (found) => gain(found, trace, 'non-port', 'port'),
        NOISE,
      ],
    ]),
  [
    'Figs. 6–9',
    'Dispatcher against non-portable, mean',
    about(100, '%'),
    (found) => 100 + meanOver((trace) => gain(found, trace, 'dp non-port', 'non-port')),
    'A dispatcher has no locality-oblivious start, so it keeps fewer copies.',
  ],
  [
    'Figs. 6–9',
    'Locality-conscious off the model, mean',
    about(9, '%'),
    (found) => mean(belowModel(found, SERVERS.slice(1))),
    'The model gives every miss the mean size, and caches the large files that PRESS never does.',
  ],
  [
    'Figs. 6–9',
    'Traditional off the model, at most',
    atMost(38, '%'),
    (found) => Math.max(...belowModel(found, ['trad'])),
    'The model gives every miss the mean size, and always has the most popular files cached.',
  ],
  [
    'Table 3',
    "Traditional's miss ratio, mean",
    about(10.4, '%'),
    (found) => meanOver((trace) => 100 * (1 - onEight(found, trace, 'trad').hitRatio!)),
    STAND_IN,
  ],
  [
    'Table 3',
    "PRESS's miss ratio, mean",
    about(1.6, '%'),
    (found) => meanOver((trace) => 100 * (1 - onEight(found, trace, 'port').hitRatio!)),
    STAND_IN,
  ],
  [
    'Table 3',
    'Requests that PRESS forwards, mean',
    about(72, '%'),
    (found) => meanOver((trace) => 100 * onEight(found, trace, 'port').forwardedRatio),
    'Every node caches the popular files during the locality-oblivious start, and keeps them.',
  ],
  [
    'Table 3',
    'Requests that cause a load broadcast, mean',
    about(27, '%'),
    (found) => meanOver((trace) => 100 * onEight(found, trace, 'port').loadBroadcastRatio!),
    "It depends on the clients' connections, which the paper does not give.",
  ],
  [
    '§4.2',
    'PRESS over traditional with little memory',
    atLeast(1.15, '×', 'faster'),
    (found) => byMemory(found, '12MB'),
    STAND_IN,
  ],
  [
    '§4.2',
    'The same, once memory holds the trace',
    about(1, '×'),
    (found) => byMemory(found, '240MB'),
    'The traditional server caches large files, and PRESS never does.',
  ],
  [
    '§4.2',
    'Broadcast thresholds 2 and 8 against 4, worse',
    atLeast(95, '%', 'as good'),
    (found) => Math.min(byStep(found, 2), byStep(found, 8)),
    BROADCASTS,
  ],
  ['§4.2', 'Threshold 1 against 4', atMost(97, '%', 'slower'), (found) => byStep(found, 1), BROADCASTS],
  ['§4.2', 'Threshold 32 against 4', atMost(97, '%', 'slower'), (found) => byStep(found, 32), BROADCASTS],
];

export const press: Paper = {
  title: 'PRESS: Efficiency vs. Portability in Cluster-Based Network Servers',
  parts: [
    { name: 'model', file: 'press-model', quick: [] },
    ...NAMES.flatMap(traceParts),
    {
      name: 'memory',
      file: 'press-memory',
      standIn: 'forth',
      quick: [...SIMULATED, 'workload.requests=100000', 'sweep.memory=[12MB, 24MB, 240MB]'],
      withLog: ['workload.warmup=33%'],
    },
    {
      name: 'broadcasts',
      file: 'press-broadcasts',
      standIn: 'forth',
      quick: ['figures=[]', 'sweep.policy.loadStep=[4]', 'workload.duration=0.3s'],
    },
    // The differences are smaller than the chance in one emulated run.
    {
      name: 'broadcasts-simulated',
      file: 'press-broadcasts',
      standIn: 'forth',
      settings: [...SIMULATED, 'figures.0.name=broadcasts-simulated'],
      full: ['repeat=3'],
      quick: [],
    },
  ],
  figures: Object.entries(TRACES).map(([trace, { figure }]) => figureOf(trace, figure)),
  tables: { 'table-3': { title: 'Table 3: statistics on 8 nodes', of: table3 } },
  claims,
};

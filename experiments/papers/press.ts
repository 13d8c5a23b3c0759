import type { Job } from '../../cluster/job/job.ts';
import { KB } from '../../common/numbers.ts';
import { type Figure, figuresFor } from '../../reports/figures/figures.ts';
import type { PointResult } from '../../reports/results.ts';
import type { Table } from '../../reports/tables/summary.ts';
import { lruMisses } from '../../traces/statistics/lru-misses.ts';
import type { RecordedWorkload } from '../../traces/workload.ts';
import type { Findings } from './claims/findings.ts';
import type { Paper, Part, Variant } from './paper.ts';
import { claims, gain, NAMES, onEight, SERVERS, TRACES } from './press-claims.ts';
import { SIMULATED_WHOLE, variantPartName, WITHOUT_PACKETS } from './variants.ts';

const NO_SERVER = 'backends.server=null';
const SIMULATED = [...WITHOUT_PACKETS, NO_SERVER, 'engine=simulate', 'workload.duration=5s'];
const BRIEFLY =
  'sweep.nodes={ 2: { backends.count: 2, workload.duration: 3s }, 8: { backends.count: 8, workload.duration: 0.5s } }';
/** The file's servers, with the policy's own `missThreshold`. */
const OWN_SERVERS =
  'sweep.server={ trad: { policy: local }, port: { mechanism: relay }, non-port: { mechanism: handoff }, dp non-port: { mechanism: handoff, architecture: dispatcher } }';
const MODELLED = [
  ...WITHOUT_PACKETS,
  NO_SERVER,
  'engine=model',
  'workload.warmup=null',
  'workload.duration=null',
  'workload.drain=null',
  'clients=null',
  'backends.replacement=null',
  'backends.largestCached=null',
  OWN_SERVERS,
];
const LARGE_FILE_BYTES = 128 * KB;

/** Section 4.2 feeds the model a trace's mean request size and one node's hit ratio. It takes Zipf's α to be 1. */
function modelInputs({ topology, workload }: Job): string[] {
  if (!('requests' in workload)) return [];
  const { sizes, requests }: RecordedWorkload = workload;
  const warmupRequests = Math.floor(requests.length / 3);
  const options = { warmupRequests, largestCached: LARGE_FILE_BYTES - 1 };
  const [misses] = lruMisses(workload, [topology.backends[0].cacheBytes], options);
  const hitPercent = 100 * (1 - misses / (requests.length - warmupRequests));
  const meanBytes = requests.reduce((bytes, target) => bytes + sizes[target], 0) / requests.length;
  return [`workload.analytic={ size: ${Math.ceil(meanBytes)}B, hitRatio: ${hitPercent.toFixed(2)}% }`];
}

function traceParts(name: string): Part[] {
  const common = { file: 'press-traces', standIn: name };
  const settings = [`trace=${name}`, 'figures=[]'];
  // A quick run has time to emulate only one trace.
  const quick = name === 'forth' ? [BRIEFLY] : [...SIMULATED, 'workload.warmup=150000', 'sweep.nodes=[2, 8]'];
  return [
    { ...common, name, settings, quick, withLog: ['workload.warmup=33%'] },
    {
      ...common,
      name: `${name}-model`,
      settings: [...settings, ...MODELLED],
      quick: ['sweep.nodes=[2, 8]'],
      derive: modelInputs,
    },
  ];
}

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

/** PRESS on each trace, for both readings of what it knows when its locality-oblivious start ends. */
function startsTable(found: Findings): Table {
  const ran = NAMES.filter((trace) => variantPartName(trace, 'oblivious') in found.reproduction.parts);
  const starts = { whole: 'locality-conscious', oblivious: 'oblivious, then announces its cache' };
  const rows = (ran.length > 0 ? ran : NAMES).flatMap((trace) =>
    Object.entries(starts).map(([variant, start]) => {
      const part = variantPartName(trace, variant);
      const percents = [
        gain(found, part, 'port', 'trad'),
        gain(found, part, 'non-port', 'port'),
        100 * onEight(found, part, 'port').forwardedRatio,
      ];
      return [trace, start, ...percents.map((percent) => percent.toFixed(0))];
    }),
  );
  return {
    headings: [
      'Trace',
      'Start',
      'PRESS over traditional (%)',
      'Non-portable over PRESS (%)',
      'Forwarded (%)',
    ],
    rows,
    wordColumns: 2,
  };
}

function onEachTrace(...settings: string[]): Variant['parts'] {
  const simulated = [...SIMULATED_WHOLE, NO_SERVER, 'sweep.nodes={ 8: { backends.count: 8 } }', ...settings];
  // That of combined is 12 million requests.
  return Object.fromEntries(
    NAMES.map((name) => [
      name,
      name === 'combined' ? [...simulated, 'workload.requests=2000000'] : simulated,
    ]),
  );
}

const variants: Record<string, Variant> = {
  whole: {
    label: 'Simulated on far more of the trace',
    cause: 'An emulated point measures only the first seconds after its warm-up.',
    parts: onEachTrace(),
  },
  oblivious: {
    label: 'With a locality-oblivious start, after which each node announces its whole cache,',
    cause: 'The paper does not say what the nodes know when their locality-oblivious start ends.',
    isReading: true,
    parts: onEachTrace(OWN_SERVERS),
  },
  once: {
    label: 'Charged once',
    cause: 'The paper does not say whether forwarding is charged at one end or at both.',
    isReading: true,
    parts: {
      model: [
        // Half of Table 1's times at each end.
        'hardware.fast={ forward: 8.333us, handoff: 9.091us }',
        'hardware.slow={ forward: 71.43us, handoff: 72.46us }',
        'sweep.backends.count=[32, 96]',
      ],
    },
  },
};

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
  variants,
  lateChoices: [
    'To charge forwarding at both ends in the model.',
    'LRU. The paper names no replacement policy.',
    'The spread of file sizes in the four presets, 1.32. It gives as many large files as a sample of the real ClarkNet log has.',
    'To skip the locality-oblivious start, except in the study of memory.',
  ],
  figures: Object.entries(TRACES).map(([trace, { figure }]) => figureOf(trace, figure)),
  tables: {
    'table-3': { title: 'Table 3: statistics on 8 nodes', of: table3 },
    starts: { title: 'Two readings of the start, simulated on 8 nodes', of: startsTable },
  },
  claims,
};

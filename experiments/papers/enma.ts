import type { Figure } from '../../reports/figures/figures.ts';
import { monitorFigures } from '../../reports/pages/monitoring.ts';
import type { PointResult } from '../../reports/results.ts';
import { atLeast, atMost, type Claim, exactly } from './claims/claim.ts';
import type { Findings } from './claims/findings.ts';
import type { Paper } from './paper.ts';

const HEALTHY = 'running';

const pointOf = (found: Findings, experiment: number, part: number): PointResult =>
  found.point(`experiment-${experiment}`, { part });
const cpuPercent = ({ hosts }: PointResult): number =>
  100 * hosts.find(({ name }) => name === 'backend1')!.cpuUtilization!;

/** The cause that the monitor named for longest, if it ever named one. */
function diagnosis({ monitor }: PointResult): string {
  const { states, seconds } = monitor!;
  const lengths = new Map<string, number>();
  states.forEach(({ cause, seconds: from }, at) => {
    if (cause) lengths.set(cause, (lengths.get(cause) ?? 0) + (states[at + 1]?.seconds ?? seconds) - from);
  });
  return [...lengths].sort(([, a], [, b]) => b - a)[0]?.[0] ?? HEALTHY;
}

function stateClaim(experiment: number, part: number, setUp: string, state: string): Claim {
  const words = state === HEALTHY ? 'stable' : `lacks ${state}`;
  return [
    'predicted',
    `Exp. ${experiment}`,
    `Part ${part}: ${setUp}`,
    exactly(state, words),
    (found) => diagnosis(pointOf(found, experiment, part)),
  ];
}

/** The rates and the concurrent connections of each of an experiment's parts. */
function indices(experiment: number, number: string): (found: Findings) => Figure[] {
  return (found) =>
    found.points(`experiment-${experiment}`).flatMap(({ monitor, params: { part } }) =>
      monitorFigures(monitor!, `figure-${number}-part-${part}-`, { note: 'emulated' })
        .filter(({ name }) => /(rates|concurrent)$/.test(name))
        .map((figure) => ({
          ...figure,
          title: `Figure ${number}, part ${part}: ${figure.title.toLowerCase()}`,
        })),
    );
}

function cpu(experiment: number, number: string): (found: Findings) => Figure[] {
  return (found) => {
    const points = found.points(`experiment-${experiment}`);
    const marks = points.map((point, x) => ({ x, y: cpuPercent(point), flagged: !point.fidelity.ok }));
    return [
      {
        name: `figure-${number}`,
        title: `Figure ${number}: the server's CPU`,
        kind: 'bars',
        note: 'emulated, with a modelled CPU',
        xLabel: `Part of experiment ${experiment}`,
        yLabel: 'CPU in use (%)',
        categories: points.map(({ params }) => String(params.part)),
        series: [{ label: '', marks }],
      },
    ];
  };
}

export const enma: Paper = {
  title: "ENMA: a web server's health from its packets",
  parts: [24, 8, 9].map((quickSeconds, index) => ({
    name: `experiment-${index + 1}`,
    file: `enma-${index + 1}`,
    quick: [`workload.duration=${quickSeconds}s`],
  })),
  variants: {
    ready: {
      label: 'With 100 processes from the start',
      cause: 'Apache starts with 5 processes, and adds them too slowly.',
      parts: {
        'experiment-1': [
          'backends.processes.start=100',
          'backends.processes.minSpare=100',
          'sweep.part={ 2: { backends.sockets: 16424, workload.rate: 400/s } }',
        ],
      },
    },
  },
  lateChoices: [
    "The document's size, 10 KB, which the paper does not give. It puts the CPU's limit between the rates of experiments 2 and 3.",
  ],
  figures: [indices(1, '3.3'), indices(2, '3.4'), cpu(2, '3.5'), indices(3, '3.6'), cpu(3, '3.7')],
  claims: [
    stateClaim(1, 1, '1,064 sockets, 80/s', 'sockets'),
    stateClaim(1, 2, '16,424 sockets, 400/s', HEALTHY),
    stateClaim(2, 1, '10 spare processes, 700/s', 'processes'),
    stateClaim(2, 2, '100 spare processes, 700/s', HEALTHY),
    [
      'fitted',
      'Exp. 2',
      "Part 2: the server's CPU",
      atMost(90, '%', 'has idle cycles'),
      (found) => cpuPercent(pointOf(found, 2, 2)),
    ],
    stateClaim(3, 1, '256 processes, 1,000/s', 'capacity'),
    stateClaim(3, 2, '128 of them from the start', 'capacity'),
    stateClaim(3, 3, '384 processes', 'capacity'),
    [
      'fitted',
      'Exp. 3',
      "Part 3: the server's CPU",
      atLeast(90, '%', 'too few cycles'),
      (found) => cpuPercent(pointOf(found, 3, 3)),
    ],
  ],
};

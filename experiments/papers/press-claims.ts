import { mean } from '../../common/statistics.ts';
import type { PointResult } from '../../reports/results.ts';
import { about, atLeast, atMost, type Claim, percentOver } from './claims/claim.ts';
import { type Findings, nodes } from './claims/findings.ts';

/** Each with the number of its figure, and the paper's gains in percent: port over trad, and non-port over port. */
export const TRACES = {
  forth: { figure: 8, locality: 50, handoff: 8 },
  clarknet: { figure: 6, locality: 57, handoff: 9 },
  rutgers: { figure: 7, locality: 48, handoff: 7 },
  combined: { figure: 9, locality: 49, handoff: 4 },
};
export const NAMES = Object.keys(TRACES);
export const SERVERS = ['trad', 'port', 'non-port', 'dp non-port'];

export const onEight = (found: Findings, part: string, server: string): PointResult =>
  found.point(part, { server, nodes: 8 });
export const gain = (found: Findings, trace: string, one: string, other: string): number =>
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

/** The paper's model, fed as the paper feeds it, may be as far from the paper's measurement as we are. */
function modelAgrees(found: Findings, trace: string, ours: number, measured: number): string | undefined {
  const modelled = gain(found, `${trace}-model`, 'port', 'trad');
  if ((modelled - measured) / (ours - measured) < 0.5) return undefined;
  return `The gap is within the paper: its own model gives ${modelled.toFixed(0)}%.`;
}

export const claims: Claim[] = [
  [
    'predicted',
    'Fig. 3',
    'Portable over traditional, fast, 32 nodes',
    about(10, '×'),
    (found) => largest(found, 'fast', 32).relayOverTraditional.factor,
  ],
  [
    'predicted',
    'Fig. 3',
    'Portable over traditional, slow, 32 nodes',
    about(6, '×'),
    (found) => largest(found, 'slow', 32).relayOverTraditional.factor,
  ],
  [
    'predicted',
    'Fig. 4',
    'Non-portable over portable, fast, 96 nodes',
    about(16, '%'),
    (found) => percentOver(largest(found, 'fast', 96).handoffOverRelay.factor),
  ],
  [
    'predicted',
    'Fig. 4',
    'Non-portable over portable, slow, 96 nodes',
    about(107, '%'),
    (found) => percentOver(largest(found, 'slow', 96).handoffOverRelay.factor),
  ],
  ...Object.entries(TRACES)
    .sort(([, a], [, b]) => a.figure - b.figure)
    .flatMap(([trace, { figure, locality, handoff }]): Claim[] => [
      [
        'predicted',
        `Fig. ${figure}`,
        `PRESS over traditional, ${trace}`,
        about(locality, '%'),
        (found) => gain(found, trace, 'port', 'trad'),
        { explain: (found, ours) => modelAgrees(found, trace, ours, locality) },
      ],
      [
        'predicted',
        `Fig. ${figure}`,
        `Non-portable over PRESS, ${trace}`,
        about(handoff, '%'),
        (found) => gain(found, trace, 'non-port', 'port'),
      ],
    ]),
  [
    'predicted',
    'Figs. 6–9',
    'Dispatcher against non-portable, mean',
    about(100, '%'),
    (found) => 100 + meanOver((trace) => gain(found, trace, 'dp non-port', 'non-port')),
  ],
  [
    'predicted',
    'Figs. 6–9',
    'Locality-conscious off the model, mean',
    about(9, '%'),
    (found) => mean(belowModel(found, SERVERS.slice(1))),
  ],
  [
    'predicted',
    'Figs. 6–9',
    'Traditional off the model, at most',
    atMost(38, '%'),
    (found) => Math.max(...belowModel(found, ['trad'])),
  ],
  [
    'fitted',
    'Table 3',
    "Traditional's miss ratio, mean",
    about(10.4, '%'),
    (found) => meanOver((trace) => 100 * (1 - onEight(found, trace, 'trad').hitRatio!)),
  ],
  [
    'predicted',
    'Table 3',
    "PRESS's miss ratio, mean",
    about(1.6, '%'),
    (found) => meanOver((trace) => 100 * (1 - onEight(found, trace, 'port').hitRatio!)),
  ],
  [
    'predicted',
    'Table 3',
    'Requests that PRESS forwards, mean',
    about(72, '%'),
    (found) => meanOver((trace) => 100 * onEight(found, trace, 'port').forwardedRatio),
  ],
  [
    'predicted',
    'Table 3',
    'Requests that cause a load broadcast, mean',
    about(27, '%'),
    (found) => meanOver((trace) => 100 * onEight(found, trace, 'port').loadBroadcastRatio!),
  ],
  [
    'predicted',
    '§4.2',
    'PRESS over traditional with little memory',
    atLeast(1.15, '×', 'faster'),
    (found) => byMemory(found, '12MB'),
  ],
  [
    'predicted',
    '§4.2',
    'PRESS over traditional once memory holds the trace',
    about(1, '×'),
    (found) => byMemory(found, '240MB'),
  ],
  [
    'predicted',
    '§4.2',
    'Broadcast thresholds 2 and 8 against 4, worse',
    atLeast(95, '%', 'as good'),
    (found) => Math.min(byStep(found, 2), byStep(found, 8)),
  ],
  ['predicted', '§4.2', 'Threshold 1 against 4', atMost(97, '%', 'slower'), (found) => byStep(found, 1)],
  ['predicted', '§4.2', 'Threshold 32 against 4', atMost(97, '%', 'slower'), (found) => byStep(found, 32)],
];

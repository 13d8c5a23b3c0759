import { countOf, formatBytes, formatDuration, formatNumber, formatSpan } from '../../common/numbers.ts';
import { mean } from '../../common/statistics.ts';
import type { Cause, MonitorReport, MonitorStep, StateChange } from '../../cluster/counters/monitoring.ts';
import type { Figure, Mark } from '../figures/figures.ts';
import { hasValues, timeFigure } from '../figures/time-figure.ts';
import type { Columns } from '../tables/columns.ts';
import { type Table, tableOf } from '../tables/summary.ts';

// What the monitor saw, in words, tables and figures.

export const MONITOR_PREFIX = 'monitor-';
/** More could not be told apart, so neighbours are averaged. */
const MOST_MARKS = 600;
const MOST_MOMENTS = 20;

const STATE_NAMES: Record<Cause, string> = {
  sockets: 'saturated, for lack of sockets',
  processes: 'saturated, for lack of server processes',
  capacity: 'saturated, for lack of capacity',
  unknown: 'saturated, for an unknown cause',
  restart: 'stopped, by a restart',
  crash: 'stopped, by a crash',
};

type Value = (step: MonitorStep) => number | undefined;

/** The first line says what happened, and the others why and what to do. */
export function describeChange({ seconds, server, cause, evidence, doubt, remedy }: StateChange): string[] {
  return [
    `${formatNumber(seconds, 1)} s: ${server} is ${cause === null ? 'running' : STATE_NAMES[cause]}`,
    ...[evidence, doubt, remedy && `Remedy: ${remedy}`].filter((text) => text !== null),
  ];
}

export function monitorFacts(report: MonitorReport): [label: string, text: string][] {
  const { packets, connections, requests, responses, timeouts, statuses, oddities, seconds, startedAt } =
    report;
  const withParts = (total: number, parts: Record<string, number>): string => {
    const some = Object.entries(parts).filter(([, count]) => count > 0);
    return (
      formatNumber(total) +
      (some.length > 0
        ? ` (${some.map(([name, count]) => `${name}: ${formatNumber(count)}`).join(', ')})`
        : '')
    );
  };
  const { notTcp, retransmitted, reordered, truncated, midStream } = oddities;
  return [
    ['Time', startedAt === null ? 'none' : `${formatSpan(1000 * seconds)} from ${startedAt}`],
    ['Packets', withParts(packets, { 'not TCP': notTcp, retransmitted, reordered, truncated })],
    ['Connections', withParts(connections, { 'joined mid-stream': midStream })],
    ['Requests', formatNumber(requests)],
    ['Responses', withParts(responses, statuses)],
    ['Timeouts', formatNumber(timeouts)],
  ];
}

export function seriesTable({ series, intervalSeconds }: MonitorReport): Table {
  const duration = (ms: number | undefined): string =>
    ms === undefined ? '–' : formatDuration(Number(ms.toPrecision(3)));
  const columns: Columns<MonitorStep> = {
    'up to s': ({ seconds }) => formatNumber(seconds, intervalSeconds < 0.1 ? 3 : 2),
    'arrived/s': ({ arrivalRate }) => formatNumber(arrivalRate, 1),
    'processed/s': ({ processedRate }) => formatNumber(processedRate, 1),
    concurrent: ({ concurrent }) => formatNumber(concurrent),
    'in/s': ({ inBytesPerSecond }) => formatBytes(Math.round(inBytesPerSecond)),
    'out/s': ({ outBytesPerSecond }) => formatBytes(Math.round(outBytesPerSecond)),
    response: ({ responseMs }) => duration(responseMs?.mean),
    transfer: ({ transferMs }) => duration(transferMs?.mean),
    timeouts: ({ timeouts }) => formatNumber(timeouts),
  };
  return tableOf(series, columns, 0);
}

/** The indices over time, with the changes of state marked. `about` adds to each figure. */
export function monitorFigures(
  { series, states, intervalSeconds }: MonitorReport,
  prefix = MONITOR_PREFIX,
  about: Partial<Figure> = {},
): Figure[] {
  // The rates of a last step that is very short would be chance.
  const isShort = series.length > 1 && series.at(-1)!.seconds - series.at(-2)!.seconds < intervalSeconds / 2;
  const steps = isShort ? series.slice(0, -1) : series;
  if (steps.length < 2) return [];
  const xFrom = Math.max(0, Number((steps[0].seconds - intervalSeconds).toFixed(3)));
  const lastSeconds = steps.at(-1)!.seconds - steps.at(-2)!.seconds;
  const secondsIn = (step: MonitorStep): number => (step === steps.at(-1) ? lastSeconds : intervalSeconds);
  const group = Math.ceil(steps.length / MOST_MARKS);
  const marksOf = (value: Value): Mark[] =>
    Array.from({ length: Math.ceil(steps.length / group) }, (_, index) => {
      const some = steps.slice(index * group, (index + 1) * group);
      return { x: some.at(-1)!.seconds, y: mean(some.flatMap((step) => value(step) ?? [])) };
    });
  const moments = states
    .filter(
      (change, at) =>
        change.seconds >= xFrom &&
        (change.cause || states.slice(0, at).some(({ server }) => server === change.server)),
    )
    .slice(0, MOST_MOMENTS)
    .map(({ seconds, state, cause }) => ({
      x: seconds,
      label: cause === 'unknown' ? state : (cause ?? state),
    }));
  const note = [about.note, group > 1 && `means of ${countOf(group, 'step')}`].filter(Boolean).join(', ');
  const figure = (name: string, title: string, unit: string, values: Record<string, Value>): Figure => {
    const lines = Object.entries(values).map(([label, value]) => ({ label, marks: marksOf(value) }));
    return { ...timeFigure(prefix + name, title, unit, lines), xFrom, moments, ...about, note };
  };
  return [
    figure('rates', 'Connections', 'per second', {
      arrived: (step) => step.arrivalRate,
      processed: (step) => step.processedRate,
    }),
    figure('concurrent', 'Concurrent connections', 'count', { '': (step) => step.concurrent }),
    figure('traffic', 'Traffic', 'Mbit/s', {
      out: (step) => (8 * step.outBytesPerSecond) / 1e6,
      in: (step) => (8 * step.inBytesPerSecond) / 1e6,
    }),
    figure('times', 'Mean time', 'ms', {
      response: (step) => step.responseMs?.mean,
      transfer: (step) => step.transferMs?.mean,
    }),
    figure('timeouts', 'Timeouts', 'per second', { '': (step) => step.timeouts / secondsIn(step) }),
  ].filter(hasValues);
}

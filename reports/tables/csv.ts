import { stringify } from 'csv-stringify/sync';
import { printable } from '../../common/text.ts';
import { isMapping } from '../../topologies/keys/fields.ts';
import { labelOf } from '../labels.ts';
import { doubtsOf } from '../metrics/doubts.ts';
import { fieldOf, valueIn } from '../metrics/metric.ts';
import { ALWAYS_STORED } from '../metrics/order.ts';
import { POINT_METRICS } from '../metrics/point-metrics.ts';
import type { Doubts } from '../metrics/signs.ts';
import type { PointResult, Results } from '../results.ts';
import { sweepKeys } from './summary.ts';

/** The fields that have columns, though they are no metrics. */
const DETAILS: (keyof PointResult)[] = [
  'bottleneck',
  'largestGains',
  'interval95',
  'simulated',
  'difference',
  'simulatedWarmup',
  'meetsSlo',
];
const METRICS = Object.keys(POINT_METRICS).filter((name) => !POINT_METRICS[name].isLeftOutOfCsv);

/** One row for each point: its sweep values, then its results, unrounded and under their names in results.json. */
export function resultsCsv(results: Results): string {
  const keys = sweepKeys(results);
  const rows = results.points.map((point) => {
    const values = valuesOf(point);
    // A swept key may share its name with a result, as `slowdown` does.
    const swept = keys.map((key) => [
      key in values ? `params.${key}` : labelOf(key),
      labelOf(point.params[key]),
    ]);
    return { ...Object.fromEntries(swept), ...values };
  });
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return csvOf([columns, ...rows.map((row) => columns.map((column) => row[column]))]);
}

export function csvOf(rows: unknown[][]): string {
  return stringify(rows, {
    // A cell that starts with = would be run as a formula by a spreadsheet.
    escape_formulas: true,
    cast: {
      string: printable,
      boolean: String,
      number: (value) => ({ value: Number.isNaN(value) ? '' : String(value), escape_formulas: false }),
    },
  });
}

function valuesOf(point: PointResult): Record<string, unknown> {
  const { engine, fidelity, warnings } = point;
  const first = ALWAYS_STORED.filter((name) => METRICS.includes(name));
  const isWanted = ([name]: [string, unknown]): boolean =>
    METRICS.includes(name) || DETAILS.some((field) => field === fieldOf(name));
  // The numbers stay bare, so that programs read them as numbers. These columns name those that are in doubt.
  const namesWith = (doubt: keyof Doubts): string =>
    METRICS.filter((name) => Number.isFinite(valueIn(point, name)) && doubtsOf(point, name)[doubt]).join(' ');
  return {
    engine,
    ...Object.fromEntries(first.map((name) => [name, valueIn(point, name)])),
    'fidelity.ok': String(fidelity.ok),
    'fidelity.reasons': fidelity.reasons.join(' '),
    warnings: warnings.join(' '),
    ...Object.fromEntries(flattened(point).filter(isWanted)),
    lowerBounds: namesWith('isLowerBound'),
    flagged: namesWith('flagged'),
    rough: namesWith('isRough'),
  };
}

/** An object's fields, with inner ones under dotted names. */
function flattened(object: object, prefix = ''): [name: string, value: unknown][] {
  return Object.entries(object).flatMap(([key, value]) =>
    isMapping(value)
      ? flattened(value, `${prefix}${key}.`)
      : [[prefix + key, Array.isArray(value) ? value.join(' ') : value]],
  );
}

import { stringify } from 'csv-stringify/sync';
import { isMapping } from '../../topologies/keys/fields.ts';
import { labelOf } from '../labels.ts';
import { OPTIONAL_RATES, type PointResult, type Results } from '../results.ts';
import { sweepKeys } from './summary.ts';

/** One row for each point: its sweep values, then its results, unrounded and under their names in results.json. */
export function resultsCsv(results: Results): string {
  const keys = sweepKeys(results);
  const rows = results.points.map((point) => {
    const values = {
      ...valuesOf(point),
      ...flattened(point, [
        ...OPTIONAL_RATES,
        'caches',
        'bottleneck',
        'largestGains',
        'interval95',
        'simulated',
        'difference',
        'simulatedWarmup',
      ]),
    };
    // A swept key may share its name with a result, as `slowdown` does.
    const swept = keys.map((key) => [key in values ? `params.${key}` : key, labelOf(point.params[key])]);
    return { ...Object.fromEntries(swept), ...values };
  });
  // A cell that starts with = would be run as a formula by a spreadsheet.
  return stringify(rows, {
    header: true,
    columns: [...new Set(rows.flatMap(Object.keys))],
    escape_formulas: true,
    cast: {
      number: (value) => ({ value: Number.isNaN(value) ? '' : String(value), escape_formulas: false }),
    },
  });
}

function valuesOf(point: PointResult): Record<string, string | number | null> {
  const { engine, slowdown, requests, errors, corrupt, unfinished, measuredSeconds, throughput } = point;
  const { hitRatio, forwardedRatio, idle, latencyMs, cpuMsPerRequest, fidelity, warnings } = point;
  return {
    ...{ engine, slowdown, requests, errors, corrupt, unfinished, measuredSeconds, throughput },
    ...{ hitRatio, forwardedRatio, idle, cpuMsPerRequest },
    'latencyMs.mean': latencyMs.mean,
    'latencyMs.p50': latencyMs.p50,
    'latencyMs.p99': latencyMs.p99,
    'fidelity.ok': String(fidelity.ok),
    'fidelity.reasons': fidelity.reasons.join(' '),
    warnings: warnings.join(' '),
  };
}

/** Those of the keys that an object has, with inner ones under dotted names. */
function flattened(object: object, keys = Object.keys(object), prefix = ''): Record<string, unknown> {
  const entries = Object.entries(object).filter(([key]) => keys.includes(key));
  const columns = entries.map(([key, value]) =>
    isMapping(value) ? flattened(value, undefined, `${prefix}${key}.`) : { [prefix + key]: value },
  );
  return Object.assign({}, ...columns);
}

import { type Field, type Key, key, quantity, section } from './fields.ts';
import { MILLISECONDS, SHARE } from './units.ts';

/** The percentiles of latency that results have, each with its share of the requests. */
export const PERCENTILES = { p50: 0.5, p90: 0.9, p99: 0.99, p999: 0.999, max: 1 };
export type LatencyName = 'mean' | keyof typeof PERCENTILES;
export const LATENCY_NAMES = ['mean', ...Object.keys(PERCENTILES)] as LatencyName[];

/** As people write it, in a heading. */
export function latencyLabel(name: string): string {
  return name.replace('p999', 'p99.9');
}

/** The same in a sentence. */
export function latencyInWords(name: LatencyName): string {
  const words: Partial<Record<LatencyName, string>> = { mean: 'mean latency', p50: 'median', max: 'maximum' };
  return words[name] ?? latencyLabel(name);
}

function bound(what: string): Key<Field<number | undefined>> {
  return key(quantity(MILLISECONDS, '1us', '1h').optional(), `The most that ${what} may be.`);
}

const bounds = {
  mean: bound('the mean latency'),
  p50: bound('the median'),
  p90: bound('the 90th percentile'),
  p99: bound('the 99th percentile'),
  p999: bound('the 99.9th percentile'),
  max: bound('the longest latency'),
} satisfies Record<LatencyName, Key>;

/** The `slo` key: a service-level objective. */
export const slo = section({
  ...bounds,
  errors: key(
    quantity(SHARE, '0%', '100%').optional(),
    'The largest share of requests that may get no answer.',
  ),
}).resolve(({ errors, ...latencyMs }, refuse) => {
  if ([errors, ...Object.values(latencyMs)].every((value) => value === undefined))
    refuse(undefined, 'it sets no objective. Write, say, { p99: 50ms, errors: 0.1% }.');
  return { latencyMs, errors };
});

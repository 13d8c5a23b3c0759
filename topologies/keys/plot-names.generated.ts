// Written by `npm run generate` from the metrics in reports/metrics/. Do not edit.

/** What a figure can have on its y axis. */
export const MEASURE_NAMES = [
  'throughput',
  'hit-ratio',
  'miss-ratio',
  'latency',
  'p99',
  'idle',
  'forwarded',
  'cpu',
  'failure-hit-ratio',
  'peer-traffic',
  'origin-traffic',
  'locality-gain',
  'handoff-gain',
] as const;
export type MeasureName = (typeof MEASURE_NAMES)[number];

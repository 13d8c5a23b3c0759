// Written by "npm run generate" from the metrics in reports/metrics/. Do not edit it.

/** What a figure can have on its y axis. */
export const PLOT_NAMES = [
  'throughput',
  'max-rate',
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

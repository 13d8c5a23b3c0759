import { z } from 'zod';
import { listOf } from '../../common/text.ts';
import { PRESET_NAMES } from '../../traces/generators/presets.ts';
import { WIDE } from '../../traces/generators/wide.ts';
import { choice, count, depending, type Field, number, quantity, section } from './fields.ts';
import { LOG_KEYS, logOptionsOf, traceFiles } from './log-schema.ts';
import type { WorkloadSpec } from '../topology.ts';
import { BYTES, MILLISECONDS, PER_SECOND, SHARE } from './units.ts';

/** A workload has exactly one of these keys. */
export const WORKLOAD_SOURCES = ['trace', 'zipf', 'preset', 'analytic'] as const;
const MOST_REQUESTS = 1_000_000_000;
/** A batch of so many still fits a socket's buffer, so a client never blocks on a server that blocks on it. */
const MOST_A_CONNECTION = 1000;

const zipf = section({
  files: count(1, 10_000_000).prefault(400),
  alpha: number({ least: 0, most: 10 }).prefault(0.8),
  size: quantity(BYTES, '0B', '1TB').prefault('32KB'),
}).transform(({ files, alpha, size }) => ({ files, alpha, sizeBytes: Math.round(size) }));

const analytic = section({
  size: quantity(BYTES, '1B', '2GB'),
  hitRatio: quantity(SHARE, '0%', '100%'),
}).transform(({ size, hitRatio }) => ({ sizeBytes: size, hitRatio }));

const hot = section({
  targets: count(1, 10_000).prefault(1),
  share: quantity(SHARE, '0%', '95%'),
  size: quantity(BYTES, '0B', '1TB').prefault('32KB'),
}).transform(({ targets, share, size }) => ({ targets, share, sizeBytes: Math.round(size) }));

const gap = quantity(MILLISECONDS, '0ms', '1h');

const grouping = section({
  // Apache's keep-alive timeout, and its limit on requests, at the time of the papers.
  connectionGap: gap.prefault('15s'),
  mostRequests: count(1, MOST_A_CONNECTION).prefault(100),
  batchGap: gap.prefault('5s'),
}).transform(({ connectionGap, batchGap, mostRequests }) => ({
  connectionGapMs: connectionGap,
  batchGapMs: batchGap,
  mostRequests,
}));

const pages = section({
  objects: count(0, MOST_A_CONNECTION).prefault(4),
  perConnection: count(1, 1_000_000).prefault(1),
});

const warmup = depending<WorkloadSpec['warmup']>([0, '0%'], (value) =>
  typeof value === 'string'
    ? quantity(SHARE, '0%', '99%').transform((share) => ({ share }))
    : count(0, MOST_REQUESTS).transform((requests) => ({ requests })),
);

/** The `workload` key. */
export const workload: Field<WorkloadSpec> = section({
  trace: traceFiles.optional(),
  ...LOG_KEYS,
  zipf: zipf.optional(),
  preset: choice(PRESET_NAMES).optional(),
  scale: number({ least: 0.0001, most: 2 }).optional(),
  analytic: analytic.optional(),
  hot: hot.optional(),
  protocol: choice(['http/1.0', 'http/1.1']).prefault('http/1.0'),
  grouping: grouping.prefault({}),
  pages: pages.prefault({}),
  warmup: warmup.prefault(0),
  warmupEngine: choice(['emulate', 'simulate']).optional(),
  requests: count(1, MOST_REQUESTS).optional(),
  duration: quantity(MILLISECONDS, '1ms', '1000h').optional(),
  rate: quantity(PER_SECOND, '1/min', '10000000/s').optional(),
  timing: choice(['none', 'recorded']).prefault('none'),
  speed: number({ least: 0.001, most: 1_000_000 }).prefault(1),
  // Generous, because a modelled disk with a long queue can hold a request for most of a minute.
  timeout: quantity(MILLISECONDS, '1ms', '1000h').prefault('300s'),
}).transform((written, context) => {
  const sources = WORKLOAD_SOURCES.filter((key) => written[key] !== undefined);
  if (sources.length !== 1) {
    const message =
      sources.length === 0
        ? `it does not say what to ask for. Add ${listOf(WORKLOAD_SOURCES, 'or')}.`
        : `it has ${listOf(sources, 'and')}. Keep one.`;
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  }
  return {
    source: {
      [sources[0]]: written[sources[0]],
      ...(written.preset === WIDE && { scale: written.scale ?? 1 }),
    } as WorkloadSpec['source'],
    log: written.trace === undefined ? undefined : logOptionsOf(written),
    hot: written.hot,
    protocol: written.protocol,
    ...(written.protocol === 'http/1.1' &&
      (written.trace === undefined ? { pages: written.pages } : { grouping: written.grouping })),
    warmup: written.warmup,
    warmupEngine: written.warmupEngine === 'simulate' ? written.warmupEngine : undefined,
    requests: written.requests,
    durationMs: written.duration,
    requestsPerSecond: written.rate,
    recordedSpeed: written.timing === 'recorded' ? written.speed : undefined,
    timeoutMs: written.timeout,
  };
});

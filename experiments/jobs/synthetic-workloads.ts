import type { LoadedWorkload } from '../../cluster/job/job.ts';
import { InputError } from '../../common/errors.ts';
import { countOf, formatBytes, formatNumber, formatPercent, sum } from '../../common/numbers.ts';
import type { WorkloadSource, WorkloadSpec } from '../../topologies/topology.ts';
import { withHotTargets } from '../../traces/generators/hot.ts';
import { type Fit, fitTo, workloadLike } from '../../traces/generators/like.ts';
import { presets } from '../../traces/generators/presets.ts';
import { syntheticWorkload } from '../../traces/generators/synthetic.ts';
import { wideWorkload } from '../../traces/generators/wide.ts';
import { zipfWorkload } from '../../traces/generators/zipf.ts';
import { MOST_REQUESTS, MOST_TARGETS } from '../../traces/limits.ts';
import type { Log } from '../../traces/parsed-log.ts';
import type { HotSpec } from '../../traces/specs.ts';
import { lengthOf } from '../../traces/workload.ts';

/** If the miss ratios of `like` differ from its log's by more, the user is warned. */
const MOST_LIKE_ERROR = 0.02;

/** The seeds of a point share one fit. */
const fits = new WeakMap<Log, Fit>();

export function like(log: Log, scale: number, leastRequests: number, seed: number): LoadedWorkload {
  const { name, sha256, warnings, samples } = log;
  const { sizes, requests } = log.workload;
  checkLength(Math.max(leastRequests, scale * requests.length));
  if (scale * sizes.length > MOST_TARGETS)
    throw new InputError(
      `workload.scale would give ${countOf(scale * sizes.length, 'file')}, and the limit is ${formatNumber(MOST_TARGETS)}. Make it smaller.`,
    );
  if (!fits.has(log)) fits.set(log, fitTo(log.workload));
  const { power, worstError } = fits.get(log)!;
  const workload = workloadLike(log.workload, { power, scale, leastRequests }, seed);
  const isLonger = workload.requests.length === leastRequests && leastRequests > scale * requests.length;
  const description =
    `Synthetic, like a log of ${countOf(requests.length, 'request')}${scale === 1 ? '' : `, at a scale of ${scale}`}: ` +
    `${countOf(workload.requests.length, 'request')} for ${countOf(workload.sizes.length, 'file')} of ${formatBytes(sum(workload.sizes))} in all.` +
    (isLonger ? ' It outlasts the log, and the same files come round again.' : '');
  const unlike =
    `workload.like does not capture the locality of ${name}: at some size of cache, their miss ratios differ by ` +
    `${formatNumber(100 * worstError, 1)} points. Compare a run with one on workload.trace.`;
  return {
    workload,
    description,
    sha256,
    samples,
    warnings: worstError > MOST_LIKE_ERROR ? [...warnings, unlike] : warnings,
  };
}

export function withHot(base: LoadedWorkload, hot: HotSpec, seed: number): LoadedWorkload {
  if (lengthOf(base.workload) < Infinity) checkLength(lengthOf(base.workload) / (1 - hot.share));
  const added = `${countOf(hot.targets, 'hot target')} of ${formatBytes(hot.sizeBytes)}`;
  return {
    ...base,
    workload: withHotTargets(base.workload, hot, seed),
    description: `${base.description} Added: ${added}, with ${formatPercent(hot.share)} of all requests.`,
  };
}

export function wide(scale: number, seed: number): LoadedWorkload {
  const workload = wideWorkload(scale, seed);
  const description =
    `Synthetic, as in the paper on duplicated hash routing${scale === 1 ? '' : `, at a scale of ${scale}`}: ` +
    `${countOf(lengthOf(workload), 'request')} for ${countOf(workload.sizes.length, 'file')}.`;
  return { workload, description, warnings: [] };
}

export function generate(
  source: Exclude<WorkloadSource, { trace: unknown } | { like: unknown }>,
  length: number,
  seed: number,
): LoadedWorkload {
  if ('zipf' in source) {
    const description = `Synthetic: ${countOf(source.zipf.files, 'file')} with Zipf popularity, alpha ${source.zipf.alpha}.`;
    return { workload: zipfWorkload(source.zipf, seed), description, warnings: [] };
  }
  if ('analytic' in source) {
    const { sizeBytes, hitRatio } = source.analytic;
    const description = `Analytic: files of ${formatBytes(sizeBytes)} with Zipf popularity, alpha 1, of which one node by itself would hit ${formatPercent(hitRatio)}.`;
    // The model reads the two figures from the topology. There are no requests.
    return { workload: zipfWorkload({ files: 0, alpha: 1, sizeBytes }, seed), description, warnings: [] };
  }
  checkLength(length);
  const preset = presets[source.preset];
  const description =
    `Synthetic, like ${preset.like}: ${countOf(length, 'request')} ` +
    `for ${countOf(preset.files, 'file')} of ${formatBytes(preset.dataSetBytes)} in all.`;
  return { workload: syntheticWorkload({ ...preset, requests: length }, seed), description, warnings: [] };
}

/** The length that would hold the warm-up and the measured requests. */
export function lengthAskedBy({ requests, warmup, loop }: WorkloadSpec): number {
  if (requests === undefined || loop) return 0;
  return 'share' in warmup ? Math.ceil(requests / (1 - warmup.share)) : warmup.requests + requests;
}

function checkLength(requests: number): void {
  if (requests <= MOST_REQUESTS) return;
  throw new InputError(
    `The workload would be a list of ${countOf(requests, 'request')}, and the limit is ${formatNumber(MOST_REQUESTS)}. ` +
      'Ask for fewer, or use workload.zipf, which needs no list.',
  );
}

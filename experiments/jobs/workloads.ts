import type { LoadedWorkload } from '../../cluster/job/job.ts';
import { InputError } from '../../common/errors.ts';
import {
  countOf,
  formatBytes,
  formatNumber,
  formatPercent,
  formatSpan,
  MB,
  sum,
} from '../../common/numbers.ts';
import { sharedArray } from '../../common/typed-arrays.ts';
import type { WorkloadSource, WorkloadSpec } from '../../topologies/topology.ts';
import { asConnections, asPages } from '../../traces/connections.ts';
import { serviceTimesFrom } from '../../traces/durations/durations.ts';
import { withHotTargets } from '../../traces/generators/hot.ts';
import { MOST_REQUESTS } from '../../traces/limits.ts';
import { LogCache } from '../../traces/log-cache.ts';
import type { Log } from '../../traces/parsed-log.ts';
import { presets } from '../../traces/generators/presets.ts';
import type { GroupingSpec, LogNeeds } from '../../traces/specs.ts';
import { syntheticWorkload } from '../../traces/generators/synthetic.ts';
import { cautionsAbout, spanMsOf, type Times, withArrivals } from '../../traces/time/times.ts';
import { WIDE, wideWorkload } from '../../traces/generators/wide.ts';
import { lengthOf } from '../../traces/workload.ts';
import { zipfWorkload } from '../../traces/generators/zipf.ts';

const MOST_BYTES_KEPT = 256 * MB;
const FEWEST_CLIENTS = 20;
const LONG_GAP_MS = 3_600_000;

/** What a run uses of a log, beyond its targets and their sizes. */
export interface WorkloadNeeds {
  /** Each request's client, to give it a local cache. */
  homes?: boolean;
  durations?: boolean;
  /** Each request's client and its URL's prefix, for a user's policy. */
  identities?: boolean;
  urls?: boolean;
}

/** Loads workloads, and keeps them for the next points that replay them. */
export class WorkloadLoader {
  private readonly logs = new LogCache();
  /** The latest of those that were made, oldest first. */
  private readonly generated = new Map<string, LoadedWorkload>();

  expect(needs: WorkloadNeeds): void {
    this.logs.expect(logNeedsOf(needs));
  }

  async load(
    spec: WorkloadSpec,
    seed: number,
    { homes = false, durations = false, identities = false, urls = false }: WorkloadNeeds = {},
  ): Promise<LoadedWorkload> {
    // What is generated is the same whatever the needs, and so is kept only once.
    const needs = 'trace' in spec.source ? { homes, durations, identities, urls } : {};
    const loaded = await this.loadRequests(spec, seed, needs);
    if (spec.pages === undefined) return loaded;
    const { objects, perConnection } = spec.pages;
    const pages = `Each connection fetches ${countOf(perConnection, 'page')} with ${countOf(objects, 'embedded object')}.`;
    return {
      ...loaded,
      workload: asPages(loaded.workload, spec.pages),
      description: `${loaded.description} ${pages}`,
    };
  }

  private async loadRequests(
    spec: WorkloadSpec,
    seed: number,
    needs: WorkloadNeeds,
  ): Promise<LoadedWorkload> {
    const { hot } = spec;
    const base = await this.loadSource(spec, seed, needs);
    if (hot === undefined) return base;
    return this.keep([spec.source, spec.log, lengthOf(base.workload), hot, seed, needs], () => {
      if (lengthOf(base.workload) < Infinity) checkLength(lengthOf(base.workload) / (1 - hot.share));
      const added = `${countOf(hot.targets, 'hot target')} of ${formatBytes(hot.sizeBytes)}`;
      return {
        ...base,
        workload: withHotTargets(base.workload, hot, seed),
        description: `${base.description} Added: ${added}, with ${formatPercent(hot.share)} of all requests.`,
      };
    });
  }

  private async loadSource(spec: WorkloadSpec, seed: number, needs: WorkloadNeeds): Promise<LoadedWorkload> {
    const { source } = spec;
    if ('trace' in source) return this.loadLog(source.trace, spec, needs);
    if ('preset' in source && source.preset === WIDE)
      return this.keep([source, seed], () => wide(source.scale ?? 1, seed));
    const length = 'preset' in source ? Math.max(presets[source.preset].requests, lengthAskedBy(spec)) : 0;
    return this.keep([source, length, seed], () => generate(source, length, seed));
  }

  private async loadLog(
    files: string | string[],
    { log: options, recordedSpeed, grouping }: WorkloadSpec,
    needs: WorkloadNeeds,
  ): Promise<LoadedWorkload> {
    const read = await this.logs.read(files, options, logNeedsOf(needs));
    return this.keep([files, options, recordedSpeed, grouping, needs], () => {
      let log = withOnly(needs, read);
      if (needs.identities) log = withIdentities(log);
      if (needs.durations) log = withDurations(log);
      if (needs.homes) log = withClients(log);
      const loaded = recordedSpeed ? atOwnTimes(log, recordedSpeed) : inOwnOrder(log);
      return grouping ? grouped(loaded, log, grouping) : loaded;
    });
  }

  private keep(identity: unknown, make: () => LoadedWorkload): LoadedWorkload {
    const { generated } = this;
    const key = JSON.stringify(identity);
    const loaded = generated.get(key) ?? shared(make());
    generated.delete(key);
    for (const oldest of generated.keys()) {
      if (sum([loaded, ...generated.values()].map(bytesOf)) > MOST_BYTES_KEPT) generated.delete(oldest);
    }
    generated.set(key, loaded);
    return loaded;
  }
}

function withIdentities(log: Log): Log {
  const { clients, workload, name, warnings } = log;
  const noUrls = `${name} is a converted trace and has no URLs, so a policy sees the prefix / for every request. If yours reads it, use the log itself.`;
  return {
    ...log,
    workload: { ...workload, ...(clients && { clients }) },
    warnings: workload.prefixStarts ? warnings : [...warnings, noUrls],
  };
}

function logNeedsOf({ durations, identities, urls }: WorkloadNeeds): LogNeeds {
  return { durations, prefixes: identities, urls };
}

/** Another point of the sweep may have asked for more. */
function withOnly({ identities, urls }: WorkloadNeeds, log: Log): Log {
  const { sizes, requests, prefixText, prefixStarts, urlText, urlStarts } = log.workload;
  if (urls && urlStarts === undefined)
    throw new InputError(
      `${log.name} is a converted or binary trace, and has no URLs for workload.urls: logged. Use the log itself.`,
    );
  const prefixes = identities && prefixStarts && { prefixText, prefixStarts };
  return { ...log, workload: { sizes, requests, ...prefixes, ...(urls && { urlText, urlStarts }) } };
}

function withDurations(log: Log): Log {
  const { durationsMs, warnings } = serviceTimesFrom(log.durations!, log.name);
  return { ...log, workload: { ...log.workload, durationsMs }, warnings: [...log.warnings, ...warnings] };
}

/** If a log has few clients, their own caches would get all its requests. */
function withClients(log: Log): Log {
  const { clients, workload, name, warnings } = log;
  if (clients && clients.some((client) => client >= FEWEST_CLIENTS - 1))
    return { ...log, workload: { ...workload, clients } };
  return {
    ...log,
    warnings: [
      ...warnings,
      `${name} names fewer than ${FEWEST_CLIENTS} clients, so each request has a local cache at random.`,
    ],
  };
}

function wide(scale: number, seed: number): LoadedWorkload {
  const workload = wideWorkload(scale, seed);
  const description =
    `Synthetic, as in the paper on duplicated hash routing${scale === 1 ? '' : `, at a scale of ${scale}`}: ` +
    `${countOf(lengthOf(workload), 'request')} for ${countOf(workload.sizes.length, 'file')}.`;
  return { workload, description, warnings: [] };
}

function inOwnOrder({ workload, format, lines, sites, sha256, warnings }: Log): LoadedWorkload {
  const description =
    `A log in ${format} format: ${formatNumber(workload.requests.length)} of its ${countOf(lines, 'line')} ` +
    `are GETs with status 200, for ${countOf(workload.sizes.length, 'target')}${sites > 1 ? ` on ${sites} sites` : ''}.`;
  return { workload, description, sha256, warnings };
}

function atOwnTimes(log: Log, speed: number): LoadedWorkload {
  const { description, sha256, warnings } = inOwnOrder(log);
  const workload = withArrivals(log.workload, log.times, log.name);
  const spanMs = spanMsOf(log.times as Times);
  const gapMs = workload.arrivalsMs!.reduce(
    (most, ms, at, all) => Math.max(most, ms - all[Math.max(0, at - 1)]),
    0,
  );
  const isMostlyGap = gapMs > LONG_GAP_MS && gapMs > spanMs / 2;
  const gap = `${log.name} has no request for ${formatSpan(gapMs)}, which is most of its span and lowers every rate. Look for a wrong date.`;
  const faster = speed === 1 ? '' : `, which is ${formatSpan(spanMs / speed)} at this speed`;
  return {
    workload,
    description: `${description} They span ${formatSpan(spanMs)}${faster}.`,
    sha256,
    warnings: [...warnings, ...cautionsAbout(log.times as Times, log.name), ...(isMostlyGap ? [gap] : [])],
  };
}

function grouped(loaded: LoadedWorkload, log: Log, grouping: GroupingSpec): LoadedWorkload {
  const workload = asConnections(log, grouping, 'arrivalsMs' in loaded.workload);
  const batches = workload.isPipelined!.reduce((count, isPipelined) => count + 1 - isPipelined, 0);
  const connections = countOf(workload.connectionStarts!.length - 1, 'connection');
  const isOneClient =
    log.clients!.length > grouping.mostRequests && log.clients!.every((client) => client === 0);
  const oneClient = `${log.name} has only one client, as behind a proxy, so its connections are not those of real browsers.`;
  return {
    ...loaded,
    workload,
    description: `${loaded.description} They form ${connections} and ${formatNumber(batches)} ${batches > 1 ? 'batches' : 'batch'}.`,
    warnings: [
      ...new Set([...loaded.warnings, ...cautionsAbout(log.times as Times, log.name)]),
      ...(isOneClient ? [oneClient] : []),
    ],
  };
}

function generate(
  source: Exclude<WorkloadSource, { trace: unknown }>,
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
function lengthAskedBy({ requests, warmup }: WorkloadSpec): number {
  if (requests === undefined) return 0;
  return 'share' in warmup ? Math.ceil(requests / (1 - warmup.share)) : warmup.requests + requests;
}

function checkLength(requests: number): void {
  if (requests <= MOST_REQUESTS) return;
  throw new InputError(
    `The workload would be a list of ${countOf(requests, 'request')}, and the limit is ${formatNumber(MOST_REQUESTS)}. ` +
      'Ask for fewer, or use workload.zipf, which needs no list.',
  );
}

/** Moves the arrays to shared memory, so that the simulator's threads need no copies. */
function shared(loaded: LoadedWorkload): LoadedWorkload {
  const fields = Object.entries(loaded.workload).map(([field, value]) => {
    if (typeof value === 'number' || value.buffer instanceof SharedArrayBuffer) return [field, value];
    const copy = sharedArray(value.constructor, value.length);
    copy.set(value);
    return [field, copy];
  });
  return { ...loaded, workload: Object.fromEntries(fields) };
}

function bytesOf({ workload }: LoadedWorkload): number {
  return sum(Object.values(workload).map((value) => value.byteLength ?? 0));
}

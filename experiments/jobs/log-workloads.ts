import type { LoadedWorkload } from '../../cluster/job/job.ts';
import { InputError } from '../../common/errors.ts';
import { countOf, formatNumber, formatSpan } from '../../common/numbers.ts';
import type { WorkloadSpec } from '../../topologies/topology.ts';
import { asConnections } from '../../traces/connections.ts';
import { serviceTimesFrom } from '../../traces/durations/durations.ts';
import { type Log, replayedLinesOf } from '../../traces/parsed-log.ts';
import type { GroupingSpec, LogNeeds } from '../../traces/specs.ts';
import { cautionsAbout, spanMsOf, type Times, withArrivals } from '../../traces/time/times.ts';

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

/** The workload that replays a log. */
export function replayOf(
  read: Log,
  { recordedSpeed, grouping }: WorkloadSpec,
  needs: WorkloadNeeds,
): LoadedWorkload {
  let log = withOnly(needs, read);
  if (needs.identities) log = withIdentities(log);
  if (needs.durations) log = withDurations(log);
  if (needs.homes) log = withClients(log);
  const loaded = recordedSpeed ? atOwnTimes(log, recordedSpeed) : inOwnOrder(log);
  return grouping ? grouped(loaded, log, grouping) : loaded;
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

export function logNeedsOf({ durations, identities, urls }: WorkloadNeeds): LogNeeds {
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

function inOwnOrder(log: Log): LoadedWorkload {
  const { workload, format, lines, sites, sha256, warnings, samples } = log;
  const replayed = replayedLinesOf(log);
  const { length } = workload.requests;
  const description =
    `A log in ${format} format: ${formatNumber(replayed)} of its ${countOf(lines, 'line')} ` +
    `are GETs with status 200, for ${countOf(workload.sizes.length, 'target')}${sites > 1 ? ` on ${sites} sites` : ''}.` +
    (replayed < length ? ` They stand for ${countOf(length, 'request')}.` : '');
  return { workload, description, sha256, warnings, samples };
}

function atOwnTimes(log: Log, speed: number): LoadedWorkload {
  const { description, sha256, warnings, samples } = inOwnOrder(log);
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
    samples,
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

import {
  countOf,
  formatBitRate,
  formatBytes,
  formatDuration,
  formatNumber,
  formatPercent,
  formatShare,
} from '../../common/numbers.ts';
import {
  type BackendGroup,
  type Limits,
  type Link,
  type Neighbour,
  PLAIN_LINK,
  type Topology,
} from '../../topologies/topology.ts';
import { labelOf } from '../labels.ts';
import { WRITTEN_DIGITS } from './describe-requests.ts';

// Hosts and their links in words.

export function describeGroup(group: BackendGroup, { engine, hardware, origin }: Topology): string {
  const { count, server, weight, gms, cacheBytes, replacement, cpuSpeed, disks, docroot, processes } = group;
  const { options = {} } = group.replacementModule ?? {};
  const given = Object.keys(options).length > 0 ? ` (${labelOf(options)})` : '';
  const cache = `${formatBytes(cacheBytes)} ${replacement}${given} cache${gms ? ' in global memory' : ''}`;
  const hasModelledStorage = hardware.costs && !group.storage;
  const words = [
    `${count} × ${origin ? 'caching proxy' : engine === 'emulate' ? (describeOwnServer(group) ?? server) : 'modelled node'}`,
    processes &&
      `prefork (start ${processes.start}, spare ${processes.minSpare} to ${processes.maxSpare}, max ${processes.max})`,
    group.sockets && countOf(group.sockets, 'socket'),
    group.backlog && `backlog ${group.backlog}`,
    weight !== 1 && `weight ${weight}`,
    group.region && `region ${group.region}`,
    (hasModelledStorage || origin) && cache,
    group.storage && describeRealStorage(group, engine === 'emulate'),
    hardware.costs && `CPU speed ${cpuSpeed}`,
    hardware.costs && group.cores && `${group.cores} cores`,
    hardware.costs && group.scheduling && 'processor sharing',
    hardware.costs && group.neighbour && describeNeighbour(group.neighbour),
    hasModelledStorage &&
      !origin &&
      countOf(disks, 'disk') + (group.diskDepth ? ` of depth ${group.diskDepth}` : ''),
  ].filter(Boolean);
  return `${words.join(', ')}; ${describeLinks(group)}${describeLimits(group)}${docroot ? `; also serves ${docroot}` : ''}`;
}

function describeOwnServer({ own }: BackendGroup): string | undefined {
  const { image, command } = own ?? {};
  return own && [image && `image ${image}`, command && `"${command}"`].filter(Boolean).join(' running ');
}

function describeRealStorage({ cacheBytes, disk }: BackendGroup, isEmulated: boolean): string {
  const { iops, bytesPerSecond } = disk ?? {};
  const limits = [
    iops && `${countOf(iops, 'read')} a second`,
    bytesPerSecond && `${formatBytes(bytesPerSecond)}/s`,
  ].filter(Boolean);
  const pace = limits.length > 0 ? `of ${limits.join(' and ')}` : 'with no throttle';
  return `${formatBytes(cacheBytes)} ${isEmulated ? 'page cache, a real' : 'lru cache, a'} disk ${pace}`;
}

function describeNeighbour({ takes, staysMs, awayMs }: Neighbour): string {
  const [stays, away] = [staysMs, awayMs].map(formatDuration);
  return `a neighbour (takes ${formatShare(takes, WRITTEN_DIGITS)}, stays ${stays}, away ${away})`;
}

export function describeLink(link: Link | undefined): string {
  if (link === undefined) return '';
  const { bitsPerSecond, delayMs, jitterMs, loss, queuePackets } = link;
  return [
    bitsPerSecond !== undefined && formatBitRate(bitsPerSecond),
    delayMs > 0 && formatDuration(delayMs) + (jitterMs > 0 ? ` ± ${formatDuration(jitterMs)}` : ''),
    loss > 0 && `${formatShare(loss, WRITTEN_DIGITS)} loss`,
    queuePackets !== PLAIN_LINK.queuePackets && `queue of ${formatNumber(queuePackets)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeLinks({ link, internalLink }: { link?: Link; internalLink?: Link }): string {
  const shaped = [
    ['link', describeLink(link)],
    ['internal link', describeLink(internalLink)],
  ].filter(([, text]) => text);
  return shaped.map((words) => words.join(' ')).join('; ') || 'not shaped';
}

export function describeLimits({ limits = {} }: { limits?: Limits }): string {
  const { cores, memoryBytes } = limits;
  const words = [
    cores && `${formatPercent(cores, 0)} of a core`,
    memoryBytes && formatBytes(memoryBytes),
  ].filter(Boolean);
  return words.length === 0 ? '' : `; a host may use ${words.join(' and ')}`;
}

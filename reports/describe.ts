import { countOf, formatBitRate, formatBytes, formatDuration, formatNumber } from '../common/numbers.ts';
import { admissionLimit } from '../policies/dispatcher.ts';
import { policyKinds } from '../policies/registry.ts';
import type { CpuSpeed } from '../hardware/costs.ts';
import {
  type BackendGroup,
  backendsOf,
  type Link,
  type Topology,
  type WorkloadSpec,
} from '../topologies/topology.ts';

// A topology in words, for `check` and for the report.

export function describeTopology(topology: Topology): [label: string, text: string][] {
  const { policy, hardware, clients, frontend, backends, workload, slowdown } = topology;
  const isModelled = hardware.costs !== undefined;
  const isDuration = (key: string): boolean => policyKinds[policy.name]?.options[key]?.kind === 'duration';
  const options = Object.entries(policy.options).map(
    ([key, value]) => `${key} ${isDuration(key) ? formatDuration(value) : formatNumber(value)}`,
  );
  const limit = admissionLimit(backendsOf(topology).length, policy.options);
  const load =
    workload?.requestsPerSecond === undefined ? `, ${countOf(clients.connections, 'connection')} in all` : '';
  return [
    ['Engine', `${topology.engine}, hardware ${hardware.base}, slowdown ${slowdown}, seed ${topology.seed}`],
    ['Policy', `${policy.name} (${options.join(', ')}); admits ${countOf(limit, 'request')} at once`],
    [
      'Mechanism',
      `${topology.mechanism}; nodes talk by kernel TCP (communication: ${topology.communication})`,
    ],
    ['Clients', `${countOf(clients.count, 'host')}${load}; ${describeLinks(clients)}`],
    ['Front-end', `${isModelled ? `${describeCpu(frontend.cpuSpeed)}; ` : ''}${describeLinks(frontend)}`],
    ...backends.map((group): [string, string] => ['Back-ends', describeGroup(group, isModelled)]),
    ['Replay', workload ? describeReplay(workload) : 'no workload: "exec" works, but "run" needs one'],
  ];
}

export function describeLink(link: Link | undefined): string {
  if (link === undefined) return '';
  const { bitsPerSecond, delayMs, jitterMs, loss } = link;
  return [
    bitsPerSecond !== undefined && formatBitRate(bitsPerSecond),
    delayMs > 0 && formatDuration(delayMs) + (jitterMs > 0 ? ` ± ${formatDuration(jitterMs)}` : ''),
    loss > 0 && `${Number((loss * 100).toPrecision(4))}% loss`,
  ]
    .filter(Boolean)
    .join(', ');
}

function describeLinks({ link, internalLink }: { link?: Link; internalLink?: Link }): string {
  const shaped = [
    ['link', describeLink(link)],
    ['internal link', describeLink(internalLink)],
  ].filter(([, text]) => text);
  return shaped.map((words) => words.join(' ')).join('; ') || 'not shaped';
}

function describeCpu(speed: CpuSpeed): string {
  return `CPU speed ${speed}`;
}

function describeGroup(group: BackendGroup, isModelled: boolean): string {
  const { count, server, cacheBytes, replacement, cpuSpeed, disks, docroot } = group;
  const machine = `, ${formatBytes(cacheBytes)} ${replacement} cache, ${describeCpu(cpuSpeed)}, ${countOf(disks, 'disk')}`;
  return `${count} × ${server}${isModelled ? machine : ''}; ${describeLinks(group)}${docroot ? `; also serves ${docroot}` : ''}`;
}

function describeReplay({ protocol, requestsPerSecond, warmup, requests, durationMs }: WorkloadSpec): string {
  const ends = [
    requests !== undefined && countOf(requests, 'request'),
    durationMs !== undefined && formatDuration(durationMs),
  ].filter(Boolean);
  return [
    protocol,
    requestsPerSecond === undefined
      ? 'closed loop'
      : `open loop at ${Number(requestsPerSecond.toPrecision(6))}/s`,
    `warm-up ${'share' in warmup ? `${Number((warmup.share * 100).toPrecision(4))}%` : countOf(warmup.requests, 'request')}`,
    ...(ends.length > 0 ? [`ends after ${ends.join(' or ')}`] : []),
  ].join(', ');
}

/** Which parts of a run were real and which were modelled. */
export function whatWasReal({ hardware }: Topology): { real: string; modelled: string } {
  const real = 'Hosts, NICs, switches, packets, kernel TCP, Apache, handoff and relay, and link shaping.';
  if (hardware.costs === undefined) return { real: `${real} CPU times are measured.`, modelled: 'Nothing.' };
  return {
    real,
    modelled: `Each back-end's disks, memory cache and CPU time, and the front-end's CPU time, from the profile ${hardware.base}.`,
  };
}

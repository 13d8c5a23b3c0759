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
import { labelOf } from './labels.ts';
import type { PointResult } from './results.ts';

// A topology in words, for `check` and for the report.

export function describeTopology(topology: Topology): [label: string, text: string][] {
  const { engine, hardware, clients, frontend, backends, workload, slowdown, seed, repeat } = topology;
  const isModelled = hardware.costs !== undefined;
  const load =
    workload?.requestsPerSecond === undefined ? `, ${countOf(clients.connections, 'connection')} in all` : '';
  const seeds = repeat === 1 ? `seed ${seed}` : `seeds ${seed} to ${seed + repeat - 1}`;
  return [
    [
      'Engine',
      `${engine}, hardware ${hardware.base}, ${engine === 'emulate' ? `slowdown ${slowdown}, ` : ''}${seeds}`,
    ],
    ['Policy', describePolicy(topology)],
    [
      'Mechanism',
      `${topology.mechanism}; nodes talk by kernel TCP (communication: ${topology.communication})`,
    ],
    ['Clients', `${countOf(clients.count, 'host')}${load}; ${describeLinks(clients)}`],
    ['Front-end', `${isModelled ? `${describeCpu(frontend.cpuSpeed)}; ` : ''}${describeLinks(frontend)}`],
    ...backends.map((group): [string, string] => ['Back-ends', describeGroup(group, topology)]),
    ['Replay', workload ? describeReplay(workload) : 'no workload: "exec" works, but "run" needs one'],
  ];
}

function describePolicy(topology: Topology): string {
  const { name, options, module, stalenessMs } = topology.policy;
  const isDuration = (key: string): boolean => policyKinds[name]?.options[key]?.kind === 'duration';
  const words = [
    ...Object.entries(options).map(
      ([key, value]) =>
        `${key} ${isDuration(key) ? formatDuration(value) : formatNumber(value, Number.isInteger(value) ? 0 : 2)}`,
    ),
    ...Object.entries(module?.options ?? {}).map(([key, value]) => `${key} ${labelOf(value)}`),
    ...(stalenessMs > 0 ? [`staleness ${formatDuration(stalenessMs)}`] : []),
  ];
  const limit = admissionLimit(backendsOf(topology).length, options);
  return `${name} (${words.join(', ')}); admits ${countOf(limit, 'request')} at once`;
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

function describeGroup(group: BackendGroup, { engine, hardware }: Topology): string {
  const { count, server, weight, gms, cacheBytes, replacement, cpuSpeed, disks, docroot } = group;
  const cache = `${formatBytes(cacheBytes)} ${replacement} cache${gms ? ' in global memory' : ''}`;
  const words = [
    `${count} × ${engine === 'emulate' ? server : 'simulated node'}`,
    ...(weight === 1 ? [] : [`weight ${weight}`]),
    ...(hardware.costs ? [cache, describeCpu(cpuSpeed), countOf(disks, 'disk')] : []),
  ];
  return `${words.join(', ')}; ${describeLinks(group)}${docroot ? `; also serves ${docroot}` : ''}`;
}

function describeReplay({
  protocol,
  requestsPerSecond,
  warmup,
  warmupEngine,
  requests,
  durationMs,
}: WorkloadSpec): string {
  const ends = [
    requests !== undefined && countOf(requests, 'request'),
    durationMs !== undefined && formatDuration(durationMs),
  ].filter(Boolean);
  return [
    protocol,
    requestsPerSecond === undefined
      ? 'closed loop'
      : `open loop at ${Number(requestsPerSecond.toPrecision(6))}/s`,
    `${warmupEngine ? 'simulated ' : ''}warm-up ${'share' in warmup ? `${Number((warmup.share * 100).toPrecision(4))}%` : countOf(warmup.requests, 'request')}`,
    ...(ends.length > 0 ? [`ends after ${ends.join(' or ')}`] : []),
  ].join(', ');
}

/** Which parts of a run were real and which were modelled. */
export function whatWasReal({ topology: { engine, hardware }, simulatedWarmup }: PointResult): {
  real: string;
  modelled: string;
} {
  if (engine === 'simulate') {
    return {
      real: 'Nothing, in the simulator: it sends no packet and runs no server.',
      modelled: `In the simulator: clients, links, the front-end's CPU, and each back-end's disks, memory cache and CPU, from the profile ${hardware.base}.`,
    };
  }
  const warmup = simulatedWarmup
    ? ` The first ${countOf(simulatedWarmup, 'request')} of the warm-up ran in the simulator, and the caches and the policy took their state from it.`
    : '';
  const real = 'Hosts, NICs, switches, packets, kernel TCP, Apache, handoff and relay, and link shaping.';
  if (hardware.costs === undefined) return { real: `${real} CPU times are measured.`, modelled: 'Nothing.' };
  return {
    real,
    modelled: `Each back-end's disks, memory cache and CPU time, and the front-end's CPU time, from the profile ${hardware.base}.${warmup}`,
  };
}

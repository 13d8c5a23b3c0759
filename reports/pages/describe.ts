import {
  countOf,
  formatBytes,
  formatDuration,
  formatNumber,
  formatPercent,
  formatShare,
} from '../../common/numbers.ts';
import type { PolicyOption } from '../../policies/policy.ts';
import { policyKinds } from '../../policies/registry.ts';
import { latencyLabel } from '../../topologies/keys/slo-schema.ts';
import { architectureOf, hasFrontend } from '../../topologies/parts/architectures.ts';
import { proxies } from '../../topologies/parts/proxies/registry.ts';
import { transportOf } from '../../topologies/parts/transports.ts';
import {
  forwardsInKernel,
  frontendCountOf,
  isOpenLoop,
  admissionLimitOf,
  isTraditional,
  usedByPolicy,
  type Topology,
  type WorkloadSpec,
} from '../../topologies/topology.ts';
import { labelOf } from '../labels.ts';
import { isFreeProfile, overriddenCosts } from './costs.ts';
import { describeGroup, describeLimits, describeLink, describeLinks } from './describe-hosts.ts';
import { describeRequests, type Fact, WRITTEN_DIGITS } from './describe-requests.ts';
import { describeEvent } from '../figures/timeline.ts';

// A topology in words, for `check` and for the report.

const OPTION_FORMATS: Partial<Record<PolicyOption['kind'], (value: number) => string>> = {
  duration: formatDuration,
  size: formatBytes,
  share: formatPercent,
  factor: formatPercent,
  seconds: formatDuration,
  flag: (value) => String(value === 1),
  multiple: String,
};

export function describeTopology(topology: Topology): Fact[] {
  const { engine, architecture, hardware, clients, backends, workload, slowdown, seed, repeat } = topology;
  const load =
    workload === undefined || !isOpenLoop(workload)
      ? `, ${countOf(clients.connections, 'connection')} in all`
      : '';
  const seeds = repeat === 1 ? `seed ${seed}` : `seeds ${seed} to ${seed + repeat - 1}`;
  return [
    [
      'Engine',
      `${engine}, hardware ${hardware.base}, ${engine === 'emulate' ? `slowdown ${slowdown}, ` : ''}${seeds}`,
    ],
    ...describeCosts(topology),
    ['Architecture', `${architecture}: ${architectureOf(topology).description}`],
    ['Policy', describePolicy(topology)],
    ['Mechanism', describeMechanism(topology)],
    [
      'Clients',
      `${countOf(clients.count, 'host')}${load}${clients.ports ? `, ${countOf(clients.ports, 'port')} each` : ''}; ${describeLinks(clients)}${describeLimits(clients)}`,
    ],
    ...describeDecider(topology),
    ...backends.map((group): Fact => ['Back-ends', describeGroup(group, topology)]),
    ...describeOrigin(topology),
    ...describeOwnParts(topology),
    ['Replay', workload ? describeReplay(workload) : 'no workload: "exec" works, but "run" needs one'],
    ...describeRequests(topology),
    ...describeObjectives(topology),
    ...describeFaults(topology),
    ...describeWatching(topology),
  ];
}

function describeCosts(topology: Topology): Fact[] {
  const costs = overriddenCosts(topology).join(', ');
  if (isFreeProfile(topology))
    return [
      ['Costs', costs ? `${costs}; nothing else takes any time` : 'none: no CPU, disk or SAN takes any time'],
    ];
  return costs ? [['Costs', `${costs}; the others are those of ${topology.hardware.base}`]] : [];
}

function describeObjectives({ slo }: Topology): Fact[] {
  if (slo === undefined) return [];
  const latencies = Object.entries(slo.latencyMs).flatMap(([name, ms]) =>
    ms === undefined ? [] : `${latencyLabel(name)} latency at most ${formatDuration(ms)}`,
  );
  const errors =
    slo.errors === undefined ? [] : [`errors at most ${formatShare(slo.errors, WRITTEN_DIGITS)}`];
  return [['SLO', [...latencies, ...errors].join(', ')]];
}

function describeMechanism(topology: Topology): string {
  if (isTraditional(topology)) return 'none: nodes do not talk';
  const { mechanism, persistent, communication } = topology;
  const kernel = forwardsInKernel(topology) ? ', forwarded in the kernel' : '';
  const later = persistent ? `, and ${persistent} for later requests` : '';
  return `${mechanism}${kernel}${later}; nodes talk by ${transportOf(topology).description} (communication: ${communication})`;
}

function describeDecider(topology: Topology): Fact[] {
  const { decider } = architectureOf(topology);
  if (decider === undefined) return [];
  const host = topology[decider.role];
  const count = frontendCountOf(topology) > 1 ? `${frontendCountOf(topology)} hosts; ` : '';
  const cores = host.cores ? `, ${host.cores} cores` : '';
  const cpu = topology.hardware.costs ? `CPU speed ${host.cpuSpeed}${cores}; ` : '';
  const standby = hasFrontend(topology) && topology.frontend.standby ? '; with a standby' : '';
  return [[decider.label, count + cpu + describeLinks(host) + describeLimits(host) + standby]];
}

function describeOwnParts({ hosts = [], links = [], clients }: Topology): Fact[] {
  const onSwitch = (name?: string): string => (name ? `on ${name}; ` : '');
  return [
    ...hosts.map((host): Fact => [
      'Host',
      `${host.name}; ${onSwitch(host.switch)}${describeLinks(host)}${host.command ? `; runs: ${host.command}` : ''}`,
    ]),
    ...links.map(({ between, link }): Fact => [
      'Link',
      `${between.join(' to ')}: ${describeLink(link) || 'not shaped'}`,
    ]),
    ...(clients.switch ? [["Clients' switch", clients.switch] as Fact] : []),
  ];
}

function describeWatching({ capture, monitor }: Topology): Fact[] {
  const facts: Fact[] = [];
  if (capture)
    facts.push([
      'Capture',
      `${capture.nics.join(', ')}; up to ${formatBytes(capture.snapBytes)} a frame and ${formatBytes(capture.largestBytes)} a file`,
    ]);
  if (monitor)
    facts.push([
      'Monitor',
      `from packets${monitor.counters ? " and the hosts' counters" : ' alone'}${monitor.alert ? `; an alert runs: ${monitor.alert}` : ''}`,
    ]);
  return facts;
}

function describeOrigin({ origin, failures }: Topology): Fact[] {
  const facts: Fact[] = origin ? [['Origin', `${describeLinks(origin)}${describeLimits(origin)}`]] : [];
  if (failures === undefined) return facts;
  const [one, repair] = [1 / failures.probability, failures.repairRequests].map((count) =>
    formatNumber(count),
  );
  return [
    ...facts,
    ['Failures', `a cache fails at one in ${one} of its own requests, and is down for ${repair} on average`],
  ];
}

function describeFaults({ faults, heartbeat }: Topology): Fact[] {
  const lines = (faults ?? []).map(({ atMs, link, ...what }): Fact => [
    'Fault',
    describeEvent({ seconds: atMs / 1000, ...what }) +
      (link ? ` to ${describeLink(link) || 'not shaped'}` : ''),
  ]);
  if (heartbeat === undefined) return lines;
  const [interval, timeout, patience] = [heartbeat.intervalMs, heartbeat.timeoutMs, heartbeat.patienceMs].map(
    formatDuration,
  );
  return [
    [
      'Heartbeats',
      `every ${interval}; a node is missed after ${timeout}, and a client gives up after ${patience}`,
    ],
    ...lines,
  ];
}

function describePolicy(topology: Topology): string {
  const { proxy } = topology.frontend;
  if (proxy)
    return 'command' in proxy
      ? `that of the command: ${proxy.command}`
      : `that of ${proxies[proxy.name].label}, with balance ${proxy.balance}`;
  const { name, options, module, stalenessMs, loadStep } = topology.policy;
  const formatOf = (key: string): ((value: number) => string) =>
    OPTION_FORMATS[policyKinds[name]?.options[key]?.kind] ?? formatNumber;
  const { everyNodeDecides } = architectureOf(topology);
  const words = [
    ...Object.entries(options)
      .filter(([key]) => !topology.origin || key in policyKinds[name].options)
      .map(([key, value]) => `${key} ${formatOf(key)(value)}`),
    ...Object.entries(module?.options ?? {}).map(([key, value]) => `${key} ${labelOf(value)}`),
    everyNodeDecides && usedByPolicy(topology).includes('loads') && `loadStep ${loadStep}`,
    stalenessMs > 0 && `staleness ${formatDuration(stalenessMs)}`,
  ].filter(Boolean);
  const limit = admissionLimitOf(topology);
  const setBy = topology.admission === undefined ? '' : ` (admission: ${topology.admission})`;
  const admitted =
    (limit < Infinity
      ? `admits ${countOf(limit, 'request')} at once${frontendCountOf(topology) > 1 ? ' at each front-end' : ''}`
      : 'no admission limit') + setBy;
  if (topology.origin) return words.length > 0 ? `${name} (${words.join(', ')})` : name;
  return `${name} (${words.join(', ')})${everyNodeDecides ? '' : `; ${admitted}`}`;
}

function describeReplay({
  protocol,
  requestsPerSecond,
  seeksMaxRate,
  recordedSpeed,
  warmup,
  warmupEngine,
  requests,
  durationMs,
  drainMs,
  urls,
  check,
}: WorkloadSpec): string {
  const ends = [
    requests !== undefined && countOf(requests, 'request'),
    durationMs !== undefined && formatDuration(durationMs),
  ].filter(Boolean);
  return [
    protocol,
    ...(urls ? ["the log's own URLs"] : []),
    ...(check ? ['only statuses are checked'] : []),
    recordedSpeed !== undefined
      ? `at the log's own times, speed ${recordedSpeed}`
      : requestsPerSecond === undefined
        ? seeksMaxRate
          ? 'open loop at the highest rate that meets the SLO'
          : 'closed loop'
        : `open loop at ${Number(requestsPerSecond.toPrecision(6))}/s`,
    `${warmupEngine ? 'simulated ' : ''}warm-up ${'share' in warmup ? formatShare(warmup.share, WRITTEN_DIGITS) : countOf(warmup.requests, 'request')}`,
    ...(ends.length > 0 ? [`ends after ${ends.join(' or ')}`] : []),
    ...(drainMs === undefined
      ? []
      : [`then waits up to ${formatDuration(drainMs)} for the requests that were due`]),
  ].join(', ');
}

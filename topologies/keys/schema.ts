import { z } from 'zod';
import { admissionLimit } from '../../policies/admission/controller.ts';
import { replacementKinds } from '../../policies/registry.ts';
import {
  choice,
  count,
  depending,
  type Field,
  field,
  flag,
  number,
  numberOr,
  quantity,
  section,
  text,
} from './fields.ts';
import {
  CONNECTIONS_A_CACHE,
  DEFAULT_ORIGIN_LINK,
  failures,
  region,
  resolveFailures,
  scaleOf,
} from './cache-schema.ts';
import { faults, heartbeat, timeline, withAdded } from './fault-schema.ts';
import { figures } from './figure-schema.ts';
import { hardware } from '../hardware/hardware-schema.ts';
import { link } from './link-schema.ts';
import { capture, monitor, processes } from './monitor-schema.ts';
import { hosts, links, ownName, switches } from './network-schema.ts';
import { policy } from './policy-schema.ts';
import { profileOf } from '../hardware/profiles.ts';
import {
  type BackendGroup,
  backendsOf,
  type Frontend,
  handsOff,
  type Limits,
  type Topology,
} from '../topology.ts';
import { BadValue, BYTES, MILLISECONDS, show } from './units.ts';
import { workload } from './workload-schema.ts';

const FILE_VERSION = 1;

const version = field([{ const: FILE_VERSION }], (value) => {
  if (value === FILE_VERSION) return value;
  throw new BadValue(`${show(value)} is not a version that this Batonnet reads. Write ${FILE_VERSION}.`);
});

const limits: Field<Limits> = section({
  cpu: number({ least: 0.05, most: 1024 }).optional(),
  memory: quantity(BYTES, '16MB', '1000000GB').optional(),
}).transform(({ cpu, memory }) => ({ cores: cpu, memoryBytes: memory }));

const cpuSpeed = numberOr('unlimited', { least: 0.001, most: 1_000_000 }).prefault(1);
const memory = quantity(BYTES, '0B', '1000000GB');

const clients = section({
  count: count(1, 250).prefault(2),
  connections: numberOr('auto', { least: 1, most: 1_000_000, whole: true }).prefault('auto'),
  ports: count(10, 55_536).optional(),
  switch: ownName.optional(),
  link: link.optional(),
  limits: limits.optional(),
});

const decider = {
  cpuSpeed,
  queue: count(0, 10_000_000).prefault(10_000),
  internalLink: link.optional(),
  limits: limits.optional(),
};

const frontend: Field<Frontend> = section({
  ...decider,
  headTimeout: quantity(MILLISECONDS, '10ms', '1h').prefault('10s'),
  forwarder: choice(['userspace', 'kernel']).prefault('userspace'),
  link: link.optional(),
  standby: flag().prefault(false),
  proxy: choice(['haproxy']).optional(),
  balance: choice(['roundrobin', 'static-rr', 'leastconn', 'random', 'source', 'uri']).prefault('roundrobin'),
  command: text().optional(),
}).transform(({ headTimeout, forwarder, standby, proxy, balance, command, ...rest }, context): Frontend => {
  if (proxy && command) context.addIssue({ code: 'custom', message: 'it has proxy and command. Keep one.' });
  const own = command === undefined ? undefined : ({ name: 'command', command, folder: '.' } as const);
  return {
    ...rest,
    headTimeoutMs: headTimeout,
    proxy: proxy ? { name: proxy, balance } : own,
    ...(standby && { standby }),
    ...(forwarder === 'kernel' && { forwarder }),
  };
});

const backendGroup = section({
  count: count(1, 10_000).prefault(4),
  server: choice(['apache', 'nginx', 'builtin']).prefault('apache'),
  weight: number({ least: 0.01, most: 100 }).prefault(1),
  gms: flag().prefault(false),
  cache: memory.optional(),
  totalCache: memory.optional(),
  replacement: choice(Object.keys(replacementKinds)).optional(),
  largestCached: memory.optional(),
  cpuSpeed,
  disks: count(1, 1000).prefault(1),
  link: link.optional(),
  internalLink: link.optional(),
  docroot: text().optional(),
  accessLog: flag().optional(),
  region: region.optional(),
  processes: processes.optional(),
  sockets: count(10, 10_000_000).optional(),
  backlog: count(1, 65_535).optional(),
  limits: limits.optional(),
}).transform((group, context) => {
  if (group.cache !== undefined && group.totalCache !== undefined)
    context.addIssue({ code: 'custom', path: ['totalCache'], message: 'the group has cache too. Keep one.' });
  return group;
});

/** A group's defaults depend on the hardware and on the policy. */
function resolveGroup(
  { cache, totalCache, largestCached, replacement: given, ...rest }: z.output<typeof backendGroup>,
  {
    hardware,
    policy,
    architecture,
    workload,
  }: Pick<Topology, 'hardware' | 'policy' | 'architecture' | 'workload'>,
): BackendGroup {
  const shareBytes = totalCache && Math.floor((totalCache * scaleOf(workload)) / rest.count);
  const cacheBytes = cache ?? shareBytes ?? memory.parse(profileOf(hardware.base).cache);
  // The paper on duplicated hash routing has plain LRU.
  const isCache = architecture === 'caches';
  const replacement = given ?? (isCache ? 'lru' : 'gds');
  const largestBytes =
    largestCached ?? (isCache ? undefined : replacementKinds[replacement].largestCachedBytes) ?? cacheBytes;
  // PRESS serves large files, but does not cache them.
  return {
    ...rest,
    ...(isCache && { server: 'apache' }),
    replacement,
    cacheBytes,
    largestCachedBytes: Math.min(largestBytes, Math.ceil(policy.options.largeFile ?? Infinity) - 1),
  };
}

const backends = depending([{}, []], (value) =>
  Array.isArray(value)
    ? z.array(backendGroup).min(1, 'the list is empty. Give at least one group of back-ends.')
    : backendGroup.transform((group) => [group]),
);

const keys = {
  version: version.optional(),
  name: text(),
  engine: choice(['emulate', 'simulate', 'model']).prefault('emulate'),
  architecture: choice(['frontend', 'distributed', 'dispatcher', 'caches']).prefault('frontend'),
  policy: policy.prefault({}),
  mechanism: choice(['handoff', 'relay']).prefault('handoff'),
  communication: choice(['slow', 'fast']).prefault('slow'),
  hardware: hardware.prefault({}),
  slowdown: numberOr('auto', { least: 1, most: 1000 }).prefault('auto'),
  seed: count(0, 2 ** 31 - 1).prefault(1),
  repeat: count(1, 1000).prefault(1),
  clients: clients.prefault({}),
  frontend: frontend.prefault({}),
  dispatcher: section(decider).prefault({}),
  backends: backends.prefault({}),
  origin: section({ link: link.prefault(DEFAULT_ORIGIN_LINK), limits: limits.optional() }).prefault({}),
  hosts: hosts.prefault([]),
  switches: switches.prefault([]),
  links: links.prefault([]),
  failures: failures.optional(),
  workload: workload.optional(),
  persistent: choice(['single', 'rehandoff', 'forward']).prefault('single'),
  faults: faults.prefault([]),
  heartbeat: heartbeat.prefault({}),
  timeline: timeline.prefault('auto'),
  capture: capture.optional(),
  monitor: monitor.optional(),
  figures: figures.optional(),
  sweep: z.undefined().optional(),
};

export const TOP_KEYS = Object.keys(keys);

/** A topology file without its `sweep`, which is expanded first. */
export const topologySchema: Field<Topology> = section(keys).transform((written) => {
  const { name, engine, architecture, policy, mechanism, communication, hardware, slowdown, seed, repeat } =
    written;
  const { clients, frontend, dispatcher, workload, persistent, faults } = written;
  const backends = withAdded(written.backends, faults).map((group) => resolveGroup(group, written));
  const [nodes, hasCaches] = [backendsOf({ backends }).length, architecture === 'caches'];
  const fullLoad = hasCaches ? CONNECTIONS_A_CACHE * nodes : admissionLimit(nodes, policy.options);
  const connections = clients.connections === 'auto' ? fullLoad : clients.connections;
  const choices = {
    name,
    engine,
    architecture,
    policy,
    mechanism,
    communication,
    hardware,
    slowdown,
    seed,
    repeat,
  };
  const hasStandby = frontend.standby && architecture === 'frontend';
  const timelineStepMs = written.timeline(faults);
  return {
    ...{ ...choices, clients: { ...clients, connections }, frontend, dispatcher, backends, workload },
    ...(persistent !== 'single' && handsOff({ architecture, policy, mechanism }) && { persistent }),
    ...(faults.length > 0 && { faults }),
    ...((faults.length > 0 || hasStandby) && { heartbeat: written.heartbeat }),
    ...(timelineStepMs !== undefined && { timelineStepMs }),
    ...(hasCaches && { origin: written.origin }),
    ...(written.hosts.length > 0 && { hosts: written.hosts }),
    ...(written.switches.length > 0 && { switches: written.switches }),
    ...(written.links.length > 0 && { links: written.links }),
    ...(engine === 'emulate' && written.capture?.nics.length && { capture: written.capture }),
    ...(engine === 'emulate' && written.monitor && { monitor: written.monitor }),
    ...(written.failures && { failures: resolveFailures(written.failures, workload) }),
  };
});

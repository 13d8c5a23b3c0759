import { z } from 'zod';
import { admissionLimit } from '../../policies/admission/controller.ts';
import { hardware } from '../hardware/hardware-schema.ts';
import { profiles } from '../hardware/profiles.ts';
import { architectureOf, architectures, DEFAULT_ARCHITECTURE, hasFrontend } from '../parts/architectures.ts';
import { DEFAULT_MECHANISM, mechanisms } from '../parts/mechanisms.ts';
import { DEFAULT_TRANSPORT, transports } from '../parts/transports.ts';
import { admits, backendsOf, handsOff } from '../topology.ts';
import { backends, resolveGroup } from './backend-schema.ts';
import {
  CACHES_PAGE,
  CONNECTIONS_A_CACHE,
  failures,
  origin,
  resolveFailures,
  scaleOf,
} from './cache-schema.ts';
import { faults, heartbeat, timeline, withAdded } from './fault-schema.ts';
import { choice, count, field, flag, key, nameIn, namesIn, numberOr, section, text } from './fields.ts';
import { figures } from './figure-schema.ts';
import { clients, coresIn, dispatcher, frontend } from './host-schema.ts';
import { capture, monitor } from './monitor-schema.ts';
import { hosts, links, switches } from './network-schema.ts';
import { policy } from './policy-schema.ts';
import { slo } from './slo-schema.ts';
import { BadValue, show } from './units.ts';
import { workload } from './workload-schema.ts';

const FILE_VERSION = 1;
const FAULTS_PAGE = '[Faults](faults.md)';

const version = field(String(FILE_VERSION), [{ const: FILE_VERSION }], (value) => {
  if (value === FILE_VERSION) return value;
  throw new BadValue(`${show(value)} is not a version that this Batonnet reads. Write ${FILE_VERSION}.`);
});

const mechanismMeanings = Object.entries(mechanisms).map(
  ([name, { description }]) => `\`${name}\`: ${description}.`,
);
const transportMeanings = Object.entries(transports).map(
  ([name, { description, isSan }]) =>
    `\`${name}\`: ${description}, ${isSan ? 'as a SAN' : 'on the internal network'}.`,
);

export const topKeys = {
  version: key(version.optional(), "The file format's version.", { byDefault: `\`${FILE_VERSION}\`` }),
  name: key(text(), 'Names the report.', { byDefault: "the file's name" }),
  engine: key(
    choice(['emulate', 'simulate', 'model']).prefault('emulate'),
    'Real packets and real servers, or [`simulate`](simulator.md) or [`model`](model.md).',
  ),
  architecture: key(
    nameIn(architectures).prefault(DEFAULT_ARCHITECTURE),
    `[Who accepts and who decides](architectures.md): ${namesIn(architectures)}.`,
  ),
  policy: key(
    policy.prefault({}),
    'A [policy](policies.md), or a mapping with `name` or `module`, and options.',
  ),
  admission: key(
    numberOr(['auto', 'none'], { least: 1, most: 1_000_000, whole: true }).prefault('auto'),
    "[The most requests that the back-ends may hold together](policies.md#the-admission-limit): `auto` (LARD's limit), `none` or a number.",
    { unusedIf: ['proxyDecides', 'nobodyAdmits', 'modelLacksIt'] },
  ),
  mechanism: key(nameIn(mechanisms).prefault(DEFAULT_MECHANISM), mechanismMeanings.join(' ')),
  communication: key(
    nameIn(transports).prefault(DEFAULT_TRANSPORT),
    `[How nodes talk](architectures.md#communication). ${transportMeanings.join(' ')}`,
  ),
  hardware: key(
    hardware.prefault({}),
    `[Modelled costs](hardware.md): ${namesIn(profiles)}. Or \`native\`, which is the default with your own server. Or a mapping.`,
  ),
  slowdown: key(
    numberOr('auto', { least: 1, most: 1000 }).prefault('auto'),
    '[Slows modelled time](fidelity.md#slowdown), from 1 to 1000 times.',
    { unusedIf: ['noRealTime'] },
  ),
  seed: key(
    count(0, 2 ** 31 - 1).prefault(1),
    "For generated workloads, arrival times, random policies, hashes, and the delay line's loss and jitter.",
    { unusedIf: ['modelHasNoSeed'] },
  ),
  repeat: key(
    count(1, 1000).prefault(1),
    'Runs each point with this many seeds, from `seed` on, for [means and error bars](results.md#repeat).',
    { unusedIf: ['modelRunsOnce'] },
  ),
  clients: key(clients.prefault({}), 'The hosts that make requests.'),
  frontend: key(frontend.prefault({}), 'The host that accepts and decides.'),
  dispatcher: key(dispatcher.prefault({}), 'The host that only decides.', { unusedIf: ['noDispatcher'] }),
  backends: key(backends.prefault({}), 'The hosts that serve: one group, or a list of unlike groups.'),
  origin: key(origin.prefault({}), 'The server that caches fetch from.', {
    see: CACHES_PAGE,
    unusedIf: ['noOrigin'],
  }),
  hosts: key(hosts.prefault([]), '[Your own](topology.md#your-own-hosts-and-links) hosts.'),
  switches: key(
    switches.prefault([]),
    'Names. All are one Ethernet with `external`, to which `links` must join them, with no loop.',
  ),
  links: key(links.prefault([]), "Each has `between`, which names two switches, and a link's keys."),
  failures: key(failures.optional(), "Makes caches fail at random. `true` takes the paper's values.", {
    see: CACHES_PAGE,
    unusedIf: ['noWorkload'],
  }),
  workload: key(workload.optional(), '[What the clients ask for](workloads.md).'),
  slo: key(slo.optional(), '[Objectives for latency and errors](latency.md#objectives).', {
    unusedIf: ['modelHasNoRequests'],
  }),
  records: key(flag().prefault(false), 'Writes [a row for each request](latency.md#records).', {
    unusedIf: ['modelHasNoRequests'],
  }),
  persistent: key(
    choice(['single', 'rehandoff', 'forward']).prefault('single'),
    "[How handoff serves a connection's later requests](persistent.md#serving-them): `single`, `rehandoff` or `forward`.",
    {
      unusedIf: [
        'cachesAnswerClients',
        'relayDecidesEach',
        'noLaterRequestIsPassedOn',
        'noDiskQueue',
        'noLaterRequests',
      ],
    },
  ),
  faults: key(faults.prefault([]), 'What is done to hosts and links, in order of time.', {
    see: FAULTS_PAGE,
  }),
  heartbeat: key(heartbeat.prefault({}), 'How hosts find out about faults.', {
    see: FAULTS_PAGE,
    unusedIf: ['noFaults'],
  }),
  timeline: key(
    timeline.prefault('auto'),
    "The timeline's step. With `auto`, only a run with faults has one.",
    { see: FAULTS_PAGE, unusedIf: ['modelHasNoTimeline'] },
  ),
  capture: key(capture.optional(), 'NICs to write [pcap files](captures.md) of.', {
    unusedIf: ['noPacketsToWatch'],
  }),
  monitor: key(monitor.optional(), 'Adds the [monitor](monitor.md).', {
    byDefault: '`false`',
    unusedIf: ['noPacketsToWatch'],
  }),
  figures: key(figures.optional(), '[Chooses axes and series](results.md#figures).', {
    byDefault: 'one for each measure',
  }),
  // It is expanded before the other keys are read.
  sweep: key(z.undefined().optional(), '[Lists of values](topology.md#sweeps) for any keys.'),
};

/** One point of a topology file. resolved.generated.ts has the types of what it gives. */
export const topologySchema = section(topKeys).resolve((written) => {
  const { version, sweep, figures, ...point } = written;
  const {
    origin,
    hosts,
    switches,
    links,
    failures,
    persistent,
    faults,
    heartbeat,
    timeline,
    capture,
    monitor,
    admission,
    slo,
    records,
    ...rest
  } = point;
  const { clients, policy, engine, workload } = rest;
  const { hasOrigin } = architectureOf(rest);
  const backends = withAdded(rest.backends, faults).map((group) => resolveGroup(group, rest));
  const nodes = backendsOf({ backends }).length;
  const setsAdmission = admission !== 'auto' && admits(rest);
  const limit = setsAdmission && admission !== 'none' ? admission : admissionLimit(nodes, policy.options);
  const fullLoad = hasOrigin ? CONNECTIONS_A_CACHE * nodes : limit;
  const connections = clients.connections === 'auto' ? fullLoad : clients.connections;
  const hasStandby = rest.frontend.standby && hasFrontend(rest);
  const timelineStepMs = timeline(faults);
  // Stored results are matched by a hash of this, so the order of its fields must not change.
  const topology = {
    ...rest,
    clients: { ...clients, connections },
    frontend: { ...rest.frontend, ...coresIn(rest.frontend, rest) },
    dispatcher: { ...rest.dispatcher, ...coresIn(rest.dispatcher, rest) },
    backends,
    ...(persistent !== 'single' && handsOff(rest) && { persistent }),
    ...(faults.length > 0 && { faults }),
    ...((faults.some(({ kind }) => kind !== 'slow') || hasStandby) && { heartbeat }),
    ...(timelineStepMs !== undefined && { timelineStepMs }),
    ...(hasOrigin && { origin }),
    ...(hosts.length > 0 && { hosts }),
    ...(switches.length > 0 && { switches }),
    ...(links.length > 0 && { links }),
    ...(engine === 'emulate' && capture?.nics.length && { capture }),
    ...(engine === 'emulate' && monitor && { monitor }),
    ...(failures && { failures: resolveFailures(failures, scaleOf(workload)) }),
    ...(setsAdmission && { admission }),
    ...(slo && { slo }),
    ...(records && engine !== 'model' && { records: true as const }),
  };
  return { version, sweep, figures, topology };
});

import { isDeepStrictEqual } from 'node:util';
import { formatNumber, sum } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import { profiles } from '../hardware/profiles.ts';
import { hostsOf } from '../hosts.ts';
import { architectureOf, hasFrontend } from '../parts/architectures.ts';
import { mechanismOf, PROXY_MECHANISM } from '../parts/mechanisms.ts';
import { DEFAULT_SERVER, servers } from '../parts/servers.ts';
import { DEFAULT_TRANSPORT, transportOf } from '../parts/transports.ts';
import {
  admissionLimitOf,
  type BackendGroup,
  backendsOf,
  deciderOf,
  frontendCountOf,
  hasOwnServer,
  isOpenLoop,
  optionsOf,
  stockProxyOf,
  type Topology,
  usedByPolicy,
} from '../topology.ts';
import { checkCaches, checkScheme } from './cache-rules.ts';
import { checkFaults } from './fault-rules.ts';
import type { RefuseIf } from './finding.ts';
import { checkMonitoring } from './monitor-rules.ts';
import { checkNetwork } from './network-rules.ts';
import { checkOwnServers, checkUrls } from './own-server-rules.ts';
import { checkReplacement } from './replacement-rules.ts';
import { checkFrontends, checkModelsParts, checkReports, checkService } from './server-rules.ts';
import { checkStorage } from './storage-rules.ts';

const MOST_RING_POINTS = 5_000_000;
const MOST_BACKENDS = 10_000;
/** A Linux bridge has 1,023 ports. */
const MOST_EMULATED_HOSTS = 1000;

/** Refuses combinations that make no sense, though each key is right alone. */
export function checkTopology(topology: Topology, refuseIf: RefuseIf): void {
  for (const check of [
    checkOwnServers,
    checkUrls,
    checkStorage,
    checkNative,
    checkLimits,
    checkArchitecture,
    checkProxy,
    checkIdealisations,
    checkReplacement,
    checkModel,
    checkModelsParts,
    checkService,
    checkReports,
    checkFrontends,
    checkTiming,
    checkOrder,
    checkSearch,
    checkPersistence,
    checkServers,
    checkFaults,
    checkScheme,
    checkMechanism,
    checkCaches,
    checkMonitoring,
    checkNetwork,
    checkSizes,
  ])
    check(topology, refuseIf);
}

function checkNative(topology: Topology, refuseIf: RefuseIf): void {
  const { engine, hardware, slowdown, workload } = topology;
  if (hardware.costs) return;
  refuseIf(
    engine !== 'emulate' && !hasOwnServer(topology),
    'hardware.base',
    `native has no costs to ${engine}. Use ${listOf(Object.keys(profiles), 'or')}, or engine: emulate.`,
  );
  refuseIf(
    workload?.warmupEngine === 'simulate',
    'workload.warmupEngine',
    'hardware: native cannot be simulated. Remove it.',
  );
  refuseIf(
    slowdown !== 'auto' && slowdown !== 1,
    'slowdown',
    'hardware: native has no modelled costs to slow down, so the results could not be scaled back. Remove it.',
  );
}

function checkLimits(topology: Topology, refuseIf: RefuseIf): void {
  if (topology.hardware.costs === undefined) return;
  const message = 'limits need hardware: native. With modelled hardware, use cpuSpeed and cache.';
  for (const key of ['clients', 'frontend', 'dispatcher', 'origin'] as const)
    refuseIf(topology[key]?.limits !== undefined, `${key}.limits`, message);
  topology.backends.forEach(({ limits }, index) =>
    refuseIf(limits !== undefined, `backends.${index}.limits`, message),
  );
}

function checkArchitecture(topology: Topology, refuseIf: RefuseIf): void {
  const { policy } = topology;
  const uses = usedByPolicy(topology);
  refuseIf(
    hasFrontend(topology) && uses.includes('origin'),
    'policy.name',
    `${policy.name} keeps requests on the node that accepts them, and a front-end serves none. Add architecture: distributed.`,
  );
  refuseIf(
    architectureOf(topology).everyNodeDecides && (uses.includes('one map') || uses.includes('oracle')),
    'policy.name',
    `${policy.name} needs one node to decide for all. Use policy: press, or architecture: dispatcher.`,
  );
}

function checkMechanism(topology: Topology, refuseIf: RefuseIf): void {
  const only = architectureOf(topology).onlyMechanism;
  if (only) refuseIf(topology.mechanism !== only.name, 'mechanism', `${only.because}. Remove it.`);
}

function checkProxy(topology: Topology, refuseIf: RefuseIf): void {
  const { engine, architecture, workload, backends } = topology;
  const { proxy } = topology.frontend;
  if (proxy === undefined) return;
  const path = proxy.name === 'command' ? 'frontend.command' : 'frontend.proxy';
  refuseIf(
    engine !== 'emulate' || workload?.warmupEngine === 'simulate',
    path,
    'a real program cannot be simulated. Use engine: emulate, and no warmupEngine.',
  );
  refuseIf(!hasFrontend(topology), path, `architecture: ${architecture} has no front-end to run it on.`);
  refuseIf(
    mechanismOf(topology).movesConnection,
    path,
    `a proxy cannot hand connections off. Use mechanism: ${PROXY_MECHANISM}.`,
  );
  refuseIf(
    transportOf(topology).isSan,
    path,
    `a proxy knows nothing of the SAN. Use communication: ${DEFAULT_TRANSPORT}.`,
  );
  const { label, heaviestWeight = Infinity } = stockProxyOf(topology) ?? {};
  const weights = backends.map(({ weight }) => weight);
  refuseIf(
    Math.max(...weights) > heaviestWeight * Math.min(...weights),
    path,
    `${label}'s weights differ by ${heaviestWeight} times at most. Bring backends.weight closer.`,
  );
}

function checkIdealisations(topology: Topology, refuseIf: RefuseIf): void {
  const { engine, policy, backends } = topology;
  const hasOracle = usedByPolicy(topology).includes('oracle');
  const onlySimulated = 'is an idealisation that no real cluster has. Use engine: simulate.';
  refuseIf(engine !== 'simulate' && hasOracle, 'policy.name', `${policy.name} ${onlySimulated}`);
  const replacementOf = (group: BackendGroup): unknown => group.replacementModule ?? group.replacement;
  backends.forEach((group, index) => {
    if (!group.gms) return;
    const path = `backends.${index}.gms` as const;
    refuseIf(engine !== 'simulate', path, `global memory ${onlySimulated}`);
    refuseIf(!hasFrontend(topology), path, 'global memory needs architecture: frontend.');
    refuseIf(
      backends.some((other) => !other.gms || !isDeepStrictEqual(replacementOf(other), replacementOf(group))),
      path,
      'global memory needs every group to have it, and the same replacement.',
    );
    refuseIf(
      hasOracle,
      path,
      `${policy.name} tracks each node's own cache, and with global memory there is none.`,
    );
  });
}

function checkModel(topology: Topology, refuseIf: RefuseIf): void {
  const { engine, policy, backends, workload } = topology;
  const analytic = workload && 'analytic' in workload.source ? workload.source.analytic : undefined;
  if (engine === 'model' && architectureOf(topology).hasOrigin) return;
  if (engine !== 'model')
    return refuseIf(
      analytic !== undefined,
      'workload.analytic',
      'it has no requests to replay. Use engine: model, or zipf in its place.',
    );
  const isModelled = policy.module === undefined && ['press', 'local'].includes(policy.name);
  refuseIf(
    !isModelled,
    'policy.name',
    'the model has only press and local, with architecture: distributed or dispatcher. Use one of those, or engine: simulate.',
  );
  refuseIf(backends.length > 1, 'backends', 'the model takes all nodes to be alike. Give one group.');
  if (analytic === undefined) return;
  refuseIf(
    workload!.hot !== undefined,
    'workload.hot',
    'an analytic workload has no targets to add these to. Remove it.',
  );
  refuseIf(
    backends[0].cacheBytes < analytic.sizeBytes,
    'backends.0.cache',
    'it holds no file of the analytic size, so it could have no hit ratio. Make it larger.',
  );
}

function checkOrder({ engine, workload }: Topology, refuseIf: RefuseIf): void {
  if (workload === undefined || engine === 'model') return;
  const { source, loop, requests, durationMs, pages } = workload;
  refuseIf(
    loop === true && !('zipf' in source) && (requests ?? durationMs) === undefined,
    'workload.loop',
    'the run would never end. Add workload.requests or workload.duration.',
  );
  refuseIf(
    Boolean(pages?.related) && 'zipf' in source,
    'workload.pages.related',
    'the requests of workload.zipf are independent of each other. Use a preset, or workload.like.',
  );
}

function checkTiming({ engine, workload }: Topology, refuseIf: RefuseIf): void {
  if (workload?.recordedSpeed === undefined) return;
  const path = 'workload.timing';
  refuseIf(!('trace' in workload.source), path, 'only a trace has recorded times. Use rate in its place.');
  refuseIf(
    (workload.requestsPerSecond ?? workload.seeksMaxRate) !== undefined,
    path,
    'rate says when requests arrive too. Keep one.',
  );
  refuseIf(workload.hot !== undefined, path, 'the requests that hot adds have no recorded times. Keep one.');
  refuseIf(engine === 'model', path, 'the model takes arrivals to be random. Use rate, or engine: simulate.');
}

function checkSearch({ engine, workload, slo }: Topology, refuseIf: RefuseIf): void {
  if (!workload?.seeksMaxRate) return;
  const path = 'workload.rate';
  if (engine === 'model')
    return refuseIf(
      true,
      path,
      'max needs the latencies of single requests, and the model has none. Use engine: simulate, or remove rate to get the most that the model serves.',
    );
  refuseIf(
    slo === undefined,
    path,
    'max is the highest rate that meets an objective, and there is none. Add, say, slo: { p99: 50ms, errors: 0.1% }.',
  );
}

function checkPersistence({ engine, workload }: Topology, refuseIf: RefuseIf): void {
  refuseIf(
    engine === 'model' && workload?.protocol === 'http/1.1',
    'workload.protocol',
    'the model has one request on each connection. Use engine: simulate.',
  );
  refuseIf(
    workload?.grouping !== undefined && workload.hot !== undefined,
    'workload.hot',
    "these requests have no clients, so they cannot join the log's connections. Use protocol: http/1.0.",
  );
}

function checkServers({ backends }: Topology, refuseIf: RefuseIf): void {
  backends.forEach(({ server, own, accessLog }, index) =>
    refuseIf(
      accessLog === true && !servers[server].keepsAccessLog,
      `backends.${index}.accessLog`,
      own
        ? 'Batonnet cannot make your server keep a log. To keep what it prints, end its command with > $BACKEND.log 2>&1.'
        : `${servers[server].label} keeps no log. Use server: ${DEFAULT_SERVER}.`,
    ),
  );
}

function checkSizes(topology: Topology, refuseIf: RefuseIf): void {
  const { architecture, clients, workload } = topology;
  const nodes = backendsOf(topology);
  refuseIf(
    nodes.length > MOST_BACKENDS,
    'backends',
    `the groups have ${formatNumber(nodes.length)} back-ends, and the limit is ${formatNumber(MOST_BACKENDS)}. Use fewer.`,
  );
  const hosts = hostsOf(topology).length;
  refuseIf(
    topology.engine === 'emulate' && hosts > MOST_EMULATED_HOSTS && nodes.length <= MOST_BACKENDS,
    'backends',
    `the topology has ${formatNumber(hosts)} hosts, and the emulator builds ${formatNumber(MOST_EMULATED_HOSTS)} at most. Use fewer, or engine: simulate.`,
  );
  const { tableSize = Infinity, virtualNodes = 0 } = optionsOf(topology);
  refuseIf(
    tableSize < nodes.length,
    'policy.tableSize',
    `the table has no slot for some of the ${nodes.length} back-ends. Make it larger.`,
  );
  refuseIf(
    virtualNodes * sum(nodes.map(({ weight }) => weight)) > MOST_RING_POINTS,
    'policy.virtualNodes',
    `the ring would have over ${formatNumber(MOST_RING_POINTS)} points. Lower this, or the weights.`,
  );

  const room =
    frontendCountOf(topology) * (admissionLimitOf(topology) + (deciderOf(topology)?.queue ?? Infinity));
  const isClosedLoop = workload !== undefined && !isOpenLoop(workload);
  refuseIf(
    isClosedLoop && topology.frontend.proxy === undefined && clients.connections > room,
    'clients.connections',
    `the cluster admits and queues only ${room}, so the rest would be refused again and again. Raise ${architecture}.queue.`,
  );
}

import { formatNumber, sum } from '../../common/numbers.ts';
import { admissionLimit } from '../../policies/admission/controller.ts';
import { checkCaches } from './cache-rules.ts';
import { checkFaults } from './fault-rules.ts';
import type { Mapping } from '../keys/fields.ts';
import { hostsOf } from '../hosts.ts';
import { checkMonitoring } from './monitor-rules.ts';
import { checkNetwork } from './network-rules.ts';
import type { Path } from '../loader/source.ts';
import {
  backendsOf,
  deciderOf,
  HAPROXY_HEAVIEST_WEIGHT,
  isOpenLoop,
  type Topology,
  usedByPolicy,
} from '../topology.ts';

const MOST_RING_POINTS = 5_000_000;
const MOST_BACKENDS = 10_000;
/** A Linux bridge has 1,023 ports. */
const MOST_EMULATED_HOSTS = 1000;

/** Something wrong with a key, or worth a warning. */
export interface Finding {
  path: Path;
  message: string;
  part?: 'key' | 'value';
}

/** The path of a back-end group, which has a list position only if the file has a list. */
export function groupPath(written: Mapping, index: number): Path {
  return Array.isArray(written.backends) ? ['backends', String(index)] : ['backends'];
}

export type RefuseIf = (condition: boolean, path: Path, message: string) => void;

const POLICY: Path = ['policy', 'name'];
const HARDWARE: Path = ['hardware', 'base'];

/** Combinations that make no sense, though each key is right alone. */
export function conflictsIn(topology: Topology, written: Mapping): Finding[] {
  const findings: Finding[] = [];
  const refuseIf: RefuseIf = (condition, path, message) => {
    if (condition) findings.push({ path, message });
  };
  for (const check of [
    checkNative,
    checkLimits,
    checkArchitecture,
    checkProxy,
    checkIdealisations,
    checkModel,
    checkTiming,
    checkPersistence,
    checkServers,
    checkFaults,
    checkCaches,
    checkMonitoring,
    checkNetwork,
    checkSizes,
  ])
    check(topology, refuseIf, written);
  return findings;
}

function checkNative({ engine, hardware, slowdown, workload }: Topology, refuseIf: RefuseIf): void {
  if (hardware.costs) return;
  refuseIf(
    engine !== 'emulate',
    HARDWARE,
    `native has no costs to ${engine}. Use lard-1998 or press-2001, or engine: emulate.`,
  );
  refuseIf(
    workload?.warmupEngine === 'simulate',
    ['workload', 'warmupEngine'],
    'hardware: native cannot be simulated. Remove it.',
  );
  refuseIf(
    slowdown !== 'auto' && slowdown !== 1,
    ['slowdown'],
    'hardware: native has no modelled costs to slow down, so the results could not be scaled back. Remove it.',
  );
}

function checkLimits(topology: Topology, refuseIf: RefuseIf, written: Mapping): void {
  if (topology.hardware.costs === undefined) return;
  const message = 'limits need hardware: native. With modelled hardware, use cpuSpeed and cache.';
  for (const key of ['clients', 'frontend', 'dispatcher', 'origin'] as const)
    refuseIf(topology[key]?.limits !== undefined, [key, 'limits'], message);
  topology.backends.forEach(({ limits }, index) =>
    refuseIf(limits !== undefined, [...groupPath(written, index), 'limits'], message),
  );
}

function checkArchitecture(topology: Topology, refuseIf: RefuseIf): void {
  const { architecture, policy } = topology;
  const uses = usedByPolicy(topology);
  refuseIf(
    architecture === 'frontend' && uses.includes('origin'),
    POLICY,
    `${policy.name} keeps requests on the node that accepts them, and a front-end serves none. Add architecture: distributed.`,
  );
  refuseIf(
    architecture === 'distributed' && (uses.includes('one map') || uses.includes('oracle')),
    POLICY,
    `${policy.name} needs one node to decide for all. Use policy: press, or architecture: dispatcher.`,
  );
}

function checkProxy(
  { frontend: { proxy }, engine, architecture, mechanism, communication, workload, backends }: Topology,
  refuseIf: RefuseIf,
): void {
  if (proxy === undefined) return;
  const path = ['frontend', proxy.name === 'command' ? 'command' : 'proxy'];
  refuseIf(
    engine !== 'emulate' || workload?.warmupEngine === 'simulate',
    path,
    'a real program cannot be simulated. Use engine: emulate, and no warmupEngine.',
  );
  refuseIf(architecture !== 'frontend', path, `architecture: ${architecture} has no front-end to run it on.`);
  refuseIf(mechanism !== 'relay', path, 'a proxy cannot hand connections off. Use mechanism: relay.');
  refuseIf(communication !== 'slow', path, 'a proxy knows nothing of the SAN. Use communication: slow.');
  const weights = backends.map(({ weight }) => weight);
  refuseIf(
    proxy.name === 'haproxy' && Math.max(...weights) > HAPROXY_HEAVIEST_WEIGHT * Math.min(...weights),
    path,
    `HAProxy's weights differ by ${HAPROXY_HEAVIEST_WEIGHT} times at most. Bring backends.weight closer.`,
  );
}

function checkIdealisations(topology: Topology, refuseIf: RefuseIf, written: Mapping): void {
  const { engine, architecture, policy, backends } = topology;
  const hasOracle = usedByPolicy(topology).includes('oracle');
  const onlySimulated = 'is an idealisation that no real cluster has. Use engine: simulate.';
  refuseIf(engine !== 'simulate' && hasOracle, POLICY, `${policy.name} ${onlySimulated}`);
  backends.forEach(({ gms, replacement }, index) => {
    if (!gms) return;
    const path = [...groupPath(written, index), 'gms'];
    refuseIf(engine !== 'simulate', path, `global memory ${onlySimulated}`);
    refuseIf(architecture !== 'frontend', path, 'global memory needs architecture: frontend.');
    refuseIf(
      backends.some((other) => !other.gms || other.replacement !== replacement),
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

function checkModel(
  { engine, architecture, policy, backends, workload }: Topology,
  refuseIf: RefuseIf,
  written: Mapping,
): void {
  const analytic = workload && 'analytic' in workload.source ? workload.source.analytic : undefined;
  if (engine === 'model' && architecture === 'caches') return;
  if (engine !== 'model')
    return refuseIf(
      analytic !== undefined,
      ['workload', 'analytic'],
      'it has no requests to replay. Use engine: model, or zipf in its place.',
    );
  const isModelled = policy.module === undefined && ['press', 'local'].includes(policy.name);
  refuseIf(
    !isModelled,
    POLICY,
    'the model has only press and local, with architecture: distributed or dispatcher. Use one of those, or engine: simulate.',
  );
  refuseIf(backends.length > 1, ['backends'], 'the model takes all nodes to be alike. Give one group.');
  if (analytic === undefined) return;
  refuseIf(
    workload!.hot !== undefined,
    ['workload', 'hot'],
    'an analytic workload has no targets to add these to. Remove it.',
  );
  refuseIf(
    backends[0].cacheBytes < analytic.sizeBytes,
    [...groupPath(written, 0), 'cache'],
    'it holds no file of the analytic size, so it could have no hit ratio. Make it larger.',
  );
}

function checkTiming({ engine, workload }: Topology, refuseIf: RefuseIf): void {
  if (workload?.recordedSpeed === undefined) return;
  const path = ['workload', 'timing'];
  refuseIf(!('trace' in workload.source), path, 'only a trace has recorded times. Use rate in its place.');
  refuseIf(workload.requestsPerSecond !== undefined, path, 'rate says when requests arrive too. Keep one.');
  refuseIf(workload.hot !== undefined, path, 'the requests that hot adds have no recorded times. Keep one.');
  refuseIf(engine === 'model', path, 'the model takes arrivals to be random. Use rate, or engine: simulate.');
}

function checkPersistence({ engine, workload }: Topology, refuseIf: RefuseIf): void {
  refuseIf(
    engine === 'model' && workload?.protocol === 'http/1.1',
    ['workload', 'protocol'],
    'the model has one request on each connection. Use engine: simulate.',
  );
  refuseIf(
    workload?.grouping !== undefined && workload.hot !== undefined,
    ['workload', 'hot'],
    "these requests have no clients, so they cannot join the log's connections. Use protocol: http/1.0.",
  );
}

function checkServers({ backends }: Topology, refuseIf: RefuseIf, written: Mapping): void {
  backends.forEach(({ server, accessLog }, index) =>
    refuseIf(
      server === 'builtin' && accessLog === true,
      [...groupPath(written, index), 'accessLog'],
      'the built-in server keeps no log. Use server: apache.',
    ),
  );
}

function checkSizes(topology: Topology, refuseIf: RefuseIf): void {
  const { architecture, policy, clients, workload } = topology;
  const nodes = backendsOf(topology);
  refuseIf(
    nodes.length > MOST_BACKENDS,
    ['backends'],
    `the groups have ${formatNumber(nodes.length)} back-ends, and the limit is ${formatNumber(MOST_BACKENDS)}. Use fewer.`,
  );
  const hosts = hostsOf(topology).length;
  refuseIf(
    topology.engine === 'emulate' && hosts > MOST_EMULATED_HOSTS && nodes.length <= MOST_BACKENDS,
    ['backends'],
    `the topology has ${formatNumber(hosts)} hosts, and the emulator builds ${formatNumber(MOST_EMULATED_HOSTS)} at most. Use fewer, or engine: simulate.`,
  );
  const { tableSize = Infinity, virtualNodes = 0 } = policy.options;
  refuseIf(
    tableSize < nodes.length,
    ['policy', 'tableSize'],
    `the table has no slot for some of the ${nodes.length} back-ends. Make it larger.`,
  );
  refuseIf(
    virtualNodes * sum(nodes.map(({ weight }) => weight)) > MOST_RING_POINTS,
    ['policy', 'virtualNodes'],
    `the ring would have over ${formatNumber(MOST_RING_POINTS)} points. Lower this, or the weights.`,
  );

  const room = admissionLimit(nodes.length, policy.options) + (deciderOf(topology)?.queue ?? Infinity);
  const isClosedLoop = workload !== undefined && !isOpenLoop(workload);
  refuseIf(
    isClosedLoop && topology.frontend.proxy === undefined && clients.connections > room,
    ['clients', 'connections'],
    `the cluster admits and queues only ${room}, so the rest would be refused again and again. Raise ${architecture}.queue.`,
  );
}

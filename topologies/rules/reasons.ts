import { listOf } from '../../common/text.ts';
import { backendName } from '../hosts.ts';
import { architectureOf, hasFrontend } from '../parts/architectures.ts';
import { mechanismOf } from '../parts/mechanisms.ts';
import { proxies } from '../parts/proxies/registry.ts';
import { DEFAULT_SERVER, servers } from '../parts/servers.ts';
import { transportOf } from '../parts/transports.ts';
import {
  type BackendGroup,
  backendsOf,
  cooperationOf,
  deciderOf,
  handsOff,
  hasOnlyRealStorage,
  isOpenLoop,
  isTraditional,
  linksOf,
  logFilesOf,
  optionsOf,
  stockProxyOf,
  type Topology,
  attemptTimeoutMsOf,
  usedByPolicy,
} from '../topology.ts';

/** Why the key at `path` has no effect, to follow "because". False or undefined if it has one. */
export type Reason = (topology: Topology, path: readonly string[]) => string | false | undefined;

const PROXY_DECIDES = 'the proxy decides by itself';
const PROXY_IS_REAL = "a proxy's work is not modelled";
const NATIVE = 'hardware: native models nothing';
const RELAYED = 'under relay, replies go to the front-end by backends.internalLink';
const LOCAL = 'policy: local passes nothing on';
const OVER_SAN = 'nodes talk over the SAN: see hardware.fast';
const STEADY = 'the model is of a steady state';
const FEW_PARTS = 'the model has only CPUs, disks, and the links that carry replies';

/** The reasons that a key's `unusedIf` may name, where `t` is the topology. Warnings come in this order. */
export const reasons = {
  // Proxies
  noStockProxy: (t) => !stockProxyOf(t) && `frontend.proxy is not ${listOf(Object.keys(proxies), 'or')}`,
  proxyDecides: (t) => t.frontend.proxy && PROXY_DECIDES,
  commandDecides: (t) => t.frontend.proxy?.name === 'command' && PROXY_DECIDES,
  proxyIsNotModelled: (t) => t.frontend.proxy && PROXY_IS_REAL,
  proxyHasNoSpeed: (t) => t.frontend.proxy && t.frontend.cpuSpeed !== 'unlimited' && PROXY_IS_REAL,

  // Caches
  noScale: (t) =>
    t.workload &&
    !('scale' in t.workload.source || 'like' in t.workload.source) &&
    'only workload.like and preset: wide have a scale',
  noRegions: (t) => cooperationOf(t) !== 'dns' && 'only ring-dns has regions',
  noOrigin: (t) => !hasOrigin(t) && `architecture: ${t.architecture} has no origin`,
  cachesIgnoreLoads: (t) => hasOrigin(t) && 'caches do not look at loads',
  cachesHaveNoDisk: (t) => hasOrigin(t) && 'a cache fetches from the origin, not from a disk',
  cachesAreBuiltIn: (t) =>
    hasOrigin(t) && `the caches are built in, and the origin is ${servers[DEFAULT_SERVER].label}`,
  cachesAnswerClients: (t) => hasOrigin(t) && 'a cache answers its clients itself',
  noQueries: (t) => optionsOf(t).query === 0 && 'policy.query is false',
  noWorkload: (t) => !t.workload && "they are counted in a workload's requests",

  // Hardware and architectures
  nativeHardware: (t) => !t.hardware.costs && NATIVE,
  storageIsReal: (t, path) =>
    groupAt(path, t).storage && 'with storage: real, Linux runs the cache and the disk',
  allStorageIsReal: (t) => hasOnlyRealStorage(t) && 'storage is real: see backends.disk',
  storageIsModelled: (t, path) =>
    !groupAt(path, t).storage &&
    'it is for storage: real. The hardware profile sets the speed of a modelled disk',
  serverIsOwn: (t, path) => groupAt(path, t).own && 'the group runs your own server',
  nativeStorage: (t, path) => !t.hardware.costs && !hasOrigin(t) && !groupAt(path, t).storage && NATIVE,
  backendCpuIsFree: (t) =>
    t.backends.every(({ cpuSpeed }) => cpuSpeed === 'unlimited') && 'backends.cpuSpeed is unlimited',
  noFrontend: (t) => !hasFrontend(t) && `architecture: ${t.architecture} has no front-end`,
  noDispatcher: (t) =>
    architectureOf(t).decider?.role !== 'dispatcher' && `architecture: ${t.architecture} has no dispatcher`,
  nobodyAdmits: (t) => !deciderOf(t) && `architecture: ${t.architecture} has no node that admits requests`,
  nothingWaits: (t) => t.admission === 'none' && 'admission is none',
  everyNodeDecides: (t) =>
    architectureOf(t).everyNodeDecides && 'each node hears of loads by broadcast: see policy.loadStep',
  oneNodeDecides: (t) => !architectureOf(t).everyNodeDecides && 'one node decides for all',

  // Mechanisms and transports
  repliesAreRelayed: (t) => relaysToFrontend(t) && RELAYED,
  hostsRepliesAreRelayed: (t, [, fault]) =>
    relaysToFrontend(t) && isBackend(t.faults![Number(fault)].host, t) && RELAYED,
  noSan: (t) => !transportOf(t).isSan && `communication is ${t.communication}`,
  noTcpMessages: (t) => transportOf(t).isSan && !hasOrigin(t) && `communication is ${t.communication}`,
  noHandoffCosts: (t, [, transport]) => !movesConnection(t) && onlyMechanismOver(transport, t),
  noRelayCosts: (t, [, transport]) => movesConnection(t) && onlyMechanismOver(transport, t),
  noAcksToForward: (t) => !movesConnection(t) && `the mechanism is ${t.mechanism}`,
  backendsAcceptNothing: (t) =>
    hasFrontend(t) &&
    !t.frontend.proxy &&
    !t.hardware.costs?.repeatsConnection &&
    (t.workload?.protocol === 'http/1.0' || t.hardware.costs?.laterRequestMs !== undefined) &&
    `only the front-end accepts, and with ${t.hardware.base} a back-end pays forward or handoff in its place`,
  noHandoff: (t) => !handsOff(t) && 'no connection is handed off',
  nothingIsPassedOn: (t) => isTraditional(t) && LOCAL,
  talksOverSan: (t) => talksOnlyOverSan(t) && OVER_SAN,
  relaysOverSan: (t) => talksOnlyOverSan(t) && !movesConnection(t) && OVER_SAN,

  // Policies
  policyIgnoresWeights: (t) =>
    ignoresWeights(t) && `${stockProxyOf(t)?.label ?? t.policy.name} takes no weights`,
  policyIgnoresLoads: (t) => !usedByPolicy(t).includes('loads') && `${t.policy.name} does not look at loads`,
  notTheModel: (t) => t.engine !== 'model' && 'only the model is told how much to replicate',

  // Workloads
  openLoop: ({ workload }) =>
    workload &&
    isOpenLoop(workload) &&
    `workload.${workload.recordedSpeed ? 'timing' : 'rate'} makes the loop open`,
  attemptEndsFirst: (t) =>
    t.workload && attemptTimeoutMsOf(t) <= t.clients.hedgeMs! && 'an attempt times out before then',
  nothingIsCacheable: ({ workload }) =>
    workload?.service?.share === 1 && !workload.service.isCacheable && 'no request is cacheable',
  timeoutComesFirst: ({ workload, clients }) =>
    workload && workload.timeoutMs < (clients.retries?.afterMs ?? 0) && 'workload.timeout is shorter',
  noRecordedTimes: (t) => !t.workload?.recordedSpeed && 'workload.timing is not recorded',
  noTrace: (t) => !logFilesOf(t.workload) && 'the workload is not a trace',
  workloadIsEndless: (t) => t.workload && 'zipf' in t.workload.source && 'workload.zipf never ends',
  noDuration: (t) => t.workload?.durationMs === undefined && 'workload.duration is not set',
  noWarmup: (t) => t.workload && Object.values(t.workload.warmup)[0] === 0 && 'workload.warmup is 0',

  // Persistent connections
  relayDecidesEach: (t) => !movesConnection(t) && `${t.mechanism} decides for each request`,
  noLaterRequestIsPassedOn: (t) => isTraditional(t) && LOCAL,
  laterRequestsStay: (t) => !t.persistent && 'it is for persistent: rehandoff or forward',
  noDiskQueue: (t) =>
    'diskQueue' in t.policy.options &&
    !t.hardware.costs &&
    `${t.policy.name} keeps a request while the disk is idle, and hardware: native has none`,
  notPersistent: (t) => t.workload?.protocol === 'http/1.0' && 'workload.protocol is http/1.0',
  noLaterRequests: (t) =>
    t.workload?.protocol === 'http/1.0' &&
    'workload.protocol is http/1.0, unless a command of your own keeps its connection open',
  nothingIsFetched: (t) => t.persistent !== 'forward' && 'persistent is not forward',
  logHasPages: (t) => hasTrace(t) && 'a log has its own pages: see workload.grouping',
  workloadHasPages: (t) => !hasTrace(t) && 'the workload is not a trace: see workload.pages',

  // Faults
  noFaults: (t) =>
    !t.heartbeat && (t.faults ? 'a slow host still answers' : 'there are no faults and no standby'),
  noStandby: (t) => !t.frontend.standby && 'there is no standby',
  modelHasNoTimeline: (t) => t.engine === 'model' && STEADY,

  // The simulator and the model
  noPackets: (t) => unlessEmulated(t, 'has no packets'),
  modelHasNoPackets: (t) => t.engine === 'model' && 'the model has no packets',
  noRealClients: (t) => unlessEmulated(t, 'has only its own clients'),
  noPacketsToWatch: (t) => unlessEmulated(t, 'has no packets'),
  noRealNetwork: (t) => unlessEmulated(t, 'has no packets'),
  noRealServer: (t) => unlessEmulated(t, 'runs no server'),
  serversAreAlike: (t) => ignoresServers(t) && unlessEmulated(t, 'runs no server'),
  noRealTime: (t) => t.slowdown !== 1 && unlessEmulated(t, 'has no host to keep up'),

  // The model
  modelIsSteady: (t) => t.engine === 'model' && STEADY,
  modelHasNoRequests: (t) => t.engine === 'model' && 'the model has no single requests',
  modelRunsOnce: (t) => t.engine === 'model' && t.repeat > 1 && STEADY,
  modelHasNoSeed: (t) => t.engine === 'model' && t.seed !== 1 && STEADY,
  modelHasNoDelay: (t) => t.engine === 'model' && FEW_PARTS,
  modelLacksClientLink: (t, [host]) => t.engine === 'model' && host === 'clients' && FEW_PARTS,
  modelLacksIt: (t) => t.engine === 'model' && FEW_PARTS,
  modelLacksHandoffLink: (t) => t.engine === 'model' && movesConnection(t) && FEW_PARTS,
  modelIsIdeal: (t) =>
    t.engine === 'model' && 'in the model, load is even and the most popular files are cached',
} satisfies Record<string, Reason>;

export type ReasonName = keyof typeof reasons;

function unlessEmulated({ engine }: Topology, what: string): string | false {
  return engine !== 'emulate' && `the ${engine === 'model' ? 'model' : 'simulator'} ${what}`;
}

/** Global memory and forwarded requests are relayed, whatever the mechanism. */
function onlyMechanismOver(
  transport: string,
  { communication, mechanism, backends, persistent }: Topology,
): string | false {
  return (
    transport === communication &&
    !backends[0].gms &&
    persistent !== 'forward' &&
    `the mechanism is ${mechanism}`
  );
}

/** The group of back-ends that a key is in. A file with only one need not list it. */
function groupAt([, place]: readonly string[], { backends }: Topology): BackendGroup {
  return backends[Number(place) || 0];
}

function hasOrigin(topology: Topology): boolean {
  return architectureOf(topology).hasOrigin;
}

function movesConnection(topology: Topology): boolean {
  return mechanismOf(topology).movesConnection;
}

function hasTrace({ workload }: Topology): boolean {
  return workload !== undefined && 'trace' in workload.source;
}

function isBackend(host: string, topology: Topology): boolean {
  return backendsOf(topology).some((_, node) => backendName(node) === host);
}

function relaysToFrontend(topology: Topology): boolean {
  return hasFrontend(topology) && !movesConnection(topology) && topology.workload !== undefined;
}

/** Heartbeats and ICP use the internal links. */
function talksOnlyOverSan(topology: Topology): boolean {
  return transportOf(topology).isSan && !topology.heartbeat && !hasOrigin(topology);
}

function ignoresWeights(topology: Topology): boolean {
  const { frontend, backends } = topology;
  const takesWeights = frontend.proxy
    ? stockProxyOf(topology)?.heaviestWeight !== undefined
    : usedByPolicy(topology).includes('weights');
  return !takesWeights && backends.some(({ weight }) => weight !== backends[0].weight);
}

/** Servers differ in the size of their replies' heads, which the simulator puts on links that have a rate. */
function ignoresServers(topology: Topology): boolean {
  const carriesHeads =
    topology.engine === 'simulate' && linksOf(topology).some(({ bitsPerSecond }) => bitsPerSecond);
  return !carriesHeads && topology.backends.some(({ server }) => server !== DEFAULT_SERVER);
}

import type { Mapping } from '../keys/fields.ts';
import { backendName } from '../hosts.ts';
import { LOG_KEYS } from '../keys/log-schema.ts';
import { valueAt } from '../loader/overrides.ts';
import { placeAt } from '../loader/places.ts';
import { profileOf } from '../hardware/profiles.ts';
import { type Finding, groupPath } from './rules.ts';
import type { Path } from '../loader/source.ts';
import {
  backendsOf,
  cooperationOf,
  forwardsInKernel,
  handsOff,
  isOpenLoop,
  isTraditional,
  linksOf,
  type Topology,
  usedByPolicy,
} from '../topology.ts';

/** Names those of the keys that are written. A key is dotted, and `backends` stands for each group. */
type NoEffect = (keys: string[], because: string) => void;

const under = (prefix: string, keys: string): string[] => keys.split(' ').map((key) => `${prefix}.${key}`);
const LINKS = [
  'clients.link',
  ...under('frontend', 'link internalLink'),
  'dispatcher.internalLink',
  'origin.link',
  ...under('backends', 'link internalLink'),
];
const INTERNAL_LINKS = LINKS.filter((key) => key.endsWith('internalLink'));
const NEUTRAL = /^(auto|none|single|false)$/i;
const ZERO = /^0( ?([a-zµ]?s|%))?$/i;

/** Settings that are written but have no effect on this point. */
export function cautionsIn(topology: Topology, written: Mapping): Finding[] {
  const findings = new Map<string, Finding>();
  const pathsOf = ([first, ...rest]: Path): Path[] =>
    first === 'backends'
      ? topology.backends.map((_, index) => [...groupPath(written, index), ...rest])
      : [[first, ...rest]];
  const noEffect: NoEffect = (keys, because) => {
    for (const path of keys.flatMap((key) => pathsOf(key.split('.')))) {
      const value = valueAt(written, path);
      if (value === undefined || asksForNothing(value, path, topology) || findings.has(path.join('.')))
        continue;
      findings.set(path.join('.'), { path, message: `this has no effect, because ${because}.` });
    }
  };
  for (const check of [
    checkProxy,
    checkCaches,
    checkArchitecture,
    checkPolicy,
    checkWorkload,
    checkPersistence,
    checkFaults,
    checkEngine,
  ])
    check(topology, noEffect);
  const message = 'the simulator does not charge this link for the files that global memory moves.';
  const unchargedLinks = topology.backends[0].gms
    ? pathsOf(['backends', 'internalLink']).filter((path) => valueAt(written, path))
    : [];
  return [
    ...findings.values(),
    ...unchargedLinks.map((path) => ({ path, message })),
    ...bypassedLimits(topology, written),
  ];
}

/** The kernel forwards a packet on its sender's CPU time, outside the cgroup of the host that accepts. */
function bypassedLimits(topology: Topology, written: Mapping): Finding[] {
  if (!forwardsInKernel(topology)) return [];
  const accepting =
    topology.architecture === 'frontend'
      ? [['frontend']]
      : topology.backends.map((_, index) => groupPath(written, index));
  const message =
    'this leaves out what the kernel forwards, which Linux charges to the client that sent it. To limit that too, use frontend.forwarder: userspace.';
  return accepting
    .map((host) => ({ path: [...host, 'limits', 'cpu'], message }))
    .filter(({ path }) => valueAt(written, path) !== undefined);
}

/** A zero does ask for something where it is not the default, as in `cache: 0`. */
function asksForNothing(value: unknown, path: Path, { hardware }: Topology): boolean {
  if (!ZERO.test(String(value))) return NEUTRAL.test(String(value));
  const defaults =
    path[0] === 'hardware' ? [valueAt(profileOf(hardware.base), path.slice(1))] : placeAt(path)?.defaults;
  return defaults?.some((usual) => ZERO.test(String(usual))) ?? false;
}

function checkProxy({ frontend: { proxy, cpuSpeed } }: Topology, noEffect: NoEffect): void {
  if (proxy?.name !== 'haproxy') noEffect(['frontend.balance'], 'frontend.proxy is not haproxy');
  if (proxy === undefined) return;
  noEffect(
    [
      ...under('policy', 'name module staleness'),
      'frontend.queue',
      ...(proxy.name === 'command' ? ['frontend.headTimeout'] : []),
    ],
    'the proxy decides by itself',
  );
  noEffect(
    [
      'hardware.frontendConnection',
      'hardware.slow',
      ...(cpuSpeed === 'unlimited' ? [] : ['frontend.cpuSpeed']),
    ],
    "a proxy's work is not modelled",
  );
}

function checkCaches(topology: Topology, noEffect: NoEffect): void {
  const { architecture, policy, workload } = topology;
  if (workload && !('scale' in workload.source)) noEffect(['workload.scale'], 'workload.preset is not wide');
  if (cooperationOf(topology) !== 'dns') noEffect(['backends.region'], 'only ring-dns has regions');
  if (architecture !== 'caches') return noEffect(['origin'], `architecture: ${architecture} has no origin`);
  noEffect(
    under('policy', 'tLow tHigh delayBound serviceTime staleness loadStep'),
    'caches do not look at loads',
  );
  noEffect(
    ['backends.disks', ...under('hardware', 'diskLatency diskSeek diskPerKB block')],
    'a cache fetches from the origin, not from a disk',
  );
  noEffect(['backends.server'], 'the caches are built in, and the origin is Apache');
  noEffect(['persistent'], 'a cache answers its clients itself');
  if (policy.name === 'duplicated' && !policy.options.query)
    noEffect(['policy.queryTimeout'], 'policy.query is false');
  if (workload === undefined) noEffect(['failures'], "they are counted in a workload's requests");
}

function checkArchitecture(topology: Topology, noEffect: NoEffect): void {
  const { architecture, mechanism, communication, hardware } = topology;
  if (hardware.costs === undefined) {
    noEffect(
      [
        'frontend.cpuSpeed',
        'dispatcher.cpuSpeed',
        'policy.missThreshold',
        ...under(
          'backends',
          architecture === 'caches'
            ? 'cpuSpeed'
            : 'cache totalCache replacement largestCached cpuSpeed disks',
        ),
      ],
      'hardware: native models nothing',
    );
  }
  if (architecture !== 'frontend') {
    noEffect(
      [
        ...under('frontend', 'cpuSpeed queue link internalLink limits standby'),
        'hardware.frontendConnection',
      ],
      `architecture: ${architecture} has no front-end`,
    );
  }
  if (architecture !== 'dispatcher')
    noEffect(['dispatcher'], `architecture: ${architecture} has no dispatcher`);
  if (architecture === 'distributed')
    noEffect(['policy.staleness'], 'each node hears of loads by broadcast: see policy.loadStep');
  else noEffect(under('policy', 'loadStep missThreshold'), 'one node decides for all');

  if (architecture === 'frontend' && mechanism === 'relay' && topology.workload) {
    const backends = backendsOf(topology).map((_, node) => backendName(node));
    const reshaped = (topology.faults ?? []).flatMap(({ host }, at) =>
      backends.includes(host) ? [`faults.${at}.link`] : [],
    );
    noEffect(
      ['backends.link', ...reshaped],
      'under relay, replies go to the front-end by backends.internalLink',
    );
  }
  noEffect(
    communication === 'slow' ? ['hardware.fast'] : architecture === 'caches' ? [] : ['hardware.slow'],
    `communication is ${communication}`,
  );
  const unused =
    mechanism === 'relay' ? ['handoff'] : ['forward', 'send', 'sendPerKB', 'receive', 'receivePerKB'];
  if (!topology.backends[0].gms && topology.persistent !== 'forward')
    noEffect(
      unused.map((key) => `hardware.${communication}.${key}`),
      `the mechanism is ${mechanism}`,
    );
  if (mechanism === 'relay') noEffect(['hardware.forwardAck'], 'the mechanism is relay');
  if (!handsOff(topology)) noEffect(['frontend.forwarder'], 'no connection is handed off');
  if (isTraditional(topology)) noEffect(INTERNAL_LINKS, 'policy: local passes nothing on');
  // Heartbeats and ICP use the internal links.
  if (communication === 'fast' && topology.heartbeat === undefined && architecture !== 'caches') {
    noEffect(
      mechanism === 'relay' ? INTERNAL_LINKS : ['dispatcher.internalLink'],
      'nodes talk over the SAN: see hardware.fast',
    );
  }
}

function checkPolicy(topology: Topology, noEffect: NoEffect): void {
  const { engine, policy, backends } = topology;
  const uses = usedByPolicy(topology);
  const takesWeights = topology.frontend.proxy
    ? topology.frontend.proxy.name === 'haproxy'
    : uses.includes('weights');
  if (!takesWeights && backends.some(({ weight }) => weight !== backends[0].weight))
    noEffect(['backends.weight'], `${policy.name} takes no weights`);
  if (!uses.includes('loads'))
    noEffect(under('policy', 'staleness loadStep'), `${policy.name} does not look at loads`);
  if (engine !== 'model') noEffect(['policy.replication'], 'only the model is told how much to replicate');
}

function checkWorkload({ workload }: Topology, noEffect: NoEffect): void {
  if (workload === undefined) return;
  if (isOpenLoop(workload))
    noEffect(
      ['clients.connections'],
      `workload.${workload.recordedSpeed ? 'timing' : 'rate'} makes the loop open`,
    );
  if (workload.recordedSpeed === undefined) noEffect(['workload.speed'], 'workload.timing is not recorded');
  if (!('trace' in workload.source))
    noEffect(under('workload', Object.keys(LOG_KEYS).join(' ')), 'the workload is not a trace');
  if (Object.values(workload.warmup)[0] === 0) noEffect(['workload.warmupEngine'], 'workload.warmup is 0');
}

function checkPersistence(topology: Topology, noEffect: NoEffect): void {
  const { workload, mechanism, persistent, policy, hardware } = topology;
  const laterRequests = under('policy', 'lIdle lOverload missCost diskQueue');
  if (mechanism === 'relay') noEffect(['persistent'], 'relay decides for each request');
  if (isTraditional(topology)) noEffect(['persistent'], 'policy: local passes nothing on');
  if (persistent === undefined) noEffect(laterRequests, 'it is for persistent: rehandoff or forward');
  if (policy.name === 'lard-ext' && hardware.costs === undefined)
    noEffect(
      ['persistent', ...laterRequests],
      'lard-ext keeps a request while the disk is idle, and hardware: native has none',
    );
  if (workload === undefined) return;
  if (workload.protocol === 'http/1.0') {
    noEffect(['workload.grouping', 'workload.pages'], 'workload.protocol is http/1.0');
    noEffect(
      ['persistent', ...laterRequests],
      'workload.protocol is http/1.0, unless a command of your own keeps its connection open',
    );
  }
  if ('trace' in workload.source)
    noEffect(['workload.pages'], 'a log has its own pages: see workload.grouping');
  else noEffect(['workload.grouping'], 'the workload is not a trace: see workload.pages');
}

function checkFaults({ heartbeat, frontend, engine }: Topology, noEffect: NoEffect): void {
  if (heartbeat === undefined) noEffect(['heartbeat'], 'there are no faults and no standby');
  if (!frontend.standby) noEffect(['heartbeat.mapInterval'], 'there is no standby');
  if (engine === 'model') noEffect(['timeline'], 'the model is of a steady state');
}

function checkEngine(topology: Topology, noEffect: NoEffect): void {
  const { engine, mechanism, backends, slowdown, repeat, seed, faults = [] } = topology;
  if (engine === 'emulate') return;
  const name = engine === 'model' ? 'the model' : 'the simulator';
  noEffect(
    [...LINKS, ...faults.flatMap((_, at) => under(`faults.${at}`, 'link internalLink'))].flatMap((link) =>
      under(link, engine === 'model' ? 'jitter loss queue' : 'jitter loss'),
    ),
    `${name} has no packets`,
  );
  noEffect(
    ['frontend.headTimeout', 'backends.docroot', 'backends.accessLog'],
    `${name} has only its own clients`,
  );
  noEffect(['capture', 'monitor', 'clients.ports', 'frontend.forwarder'], `${name} has no packets`);
  noEffect(under('backends', 'processes sockets backlog'), `${name} runs no server`);
  // Servers differ in the size of their replies' heads.
  const carriesHeads = engine === 'simulate' && linksOf(topology).some(({ bitsPerSecond }) => bitsPerSecond);
  if (!carriesHeads && backends.some(({ server }) => server !== 'apache'))
    noEffect(['backends.server'], `${name} runs no server`);
  if (slowdown !== 1) noEffect(['slowdown'], `${name} has no host to keep up`);
  if (engine !== 'model') return;

  const steady = under('workload', 'warmup warmupEngine requests duration timeout');
  noEffect(
    [...steady, ...(repeat > 1 ? ['repeat'] : []), ...(seed === 1 ? [] : ['seed'])],
    'the model is of a steady state',
  );
  noEffect(
    [
      ...LINKS.map((link) => `${link}.delay`),
      'clients.link.rate',
      'clients.connections',
      'dispatcher.queue',
      'dispatcher.internalLink',
      ...(mechanism === 'handoff' ? ['backends.internalLink'] : []),
    ],
    'the model has only CPUs, disks, and the links that carry replies',
  );
  noEffect(
    [
      ...under('backends', 'replacement largestCached'),
      ...under('policy', 't largeFile loadStep tLow tHigh delayBound'),
    ],
    'in the model, load is even and the most popular files are cached',
  );
}

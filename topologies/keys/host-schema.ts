import { profileOf } from '../hardware/profiles.ts';
import type { ProxyKind } from '../parts/proxies/proxy.ts';
import { proxies } from '../parts/proxies/registry.ts';
import type { Topology } from '../topology.ts';
import {
  choice,
  count,
  dependingOnKey,
  type Field,
  flag,
  type Key,
  key,
  nameIn,
  number,
  numberOr,
  quantity,
  section,
  text,
} from './fields.ts';
import { externalLink, internalLink } from './link-schema.ts';
import { LIMITS_PAGE } from './monitor-schema.ts';
import { pluggedInto } from './network-schema.ts';
import { BYTES, MILLISECONDS, SHARE } from './units.ts';

// The keys of the clients, the front-end and the dispatcher.

const MOST_FRONTENDS = 100;
const PROXIES_PAGE = '[Proxies](proxies.md)';

export const limits = key(
  section({
    cpu: key(number({ least: 0.05, most: 1024 }).optional(), 'How many cores, such as 0.5.'),
    memory: key(quantity(BYTES, '16MB', '1000000GB').optional(), 'Such as `256MB`. The host has no swap.'),
  })
    .resolve(({ cpu, memory, ...rest }) => ({ cores: cpu, memoryBytes: memory, ...rest }))
    .optional(),
  "Each host's [CPU and memory](hardware.md#limits), with `hardware: native`.",
);

export const cpuSpeed = key(
  numberOr('unlimited', { least: 0.001, most: 1_000_000 }).prefault(1),
  "Times the profile's speed, or `unlimited`.",
  { unusedIf: ['nativeHardware'] },
);

export const cores = key(
  count(1, 4096).optional(),
  'Modelled [cores](servers.md#cores), with one queue for all.',
  {
    byDefault: "the profile's",
    unusedIf: ['nativeHardware'],
  },
);

/** A host's cores, or else its profile's. Absent if there is one. */
export function coresIn(
  host: { cores?: number },
  { hardware }: Pick<Topology, 'hardware'>,
): { cores?: number } {
  const cores = host.cores ?? profileOf(hardware.base).cores;
  return cores > 1 ? { cores } : {};
}

const queue = key(
  count(0, 10_000_000).prefault(10_000),
  'How many requests may wait for admission. The next gets a 503, or [is refused](latency.md#over-this-machines-capacity).',
);

const retries = section({
  count: key(count(0, 100).prefault(2), 'The most retries of one request.'),
  after: key(
    quantity(MILLISECONDS, '1us', '1000h').optional(),
    'An attempt with no answer after so long is given up. It holds for the last one too.',
    { byDefault: '`workload.timeout`', unusedIf: ['timeoutComesFirst'] },
  ),
  backoff: key(
    quantity(MILLISECONDS, '0ms', '1h').prefault(0),
    'The longest pause before the first retry. It doubles with each further one, and the pause is a random share of it.',
  ),
  budget: key(
    quantity(SHARE, '0%', '10000%').optional(),
    'The most retries, as a share of recent requests.',
    {
      byDefault: 'no limit',
    },
  ),
}).resolve(({ count, after, backoff, budget }) => ({ count, afterMs: after, backoffMs: backoff, budget }));

export const clients = section({
  count: key(count(1, 250).prefault(2), 'Client hosts, up to 250.'),
  connections: key(
    numberOr('auto', { least: 1, most: 1_000_000, whole: true }).prefault('auto'),
    'Of all clients together, in a closed loop. `auto` is the admission limit.',
    { unusedIf: ['openLoop', 'modelLacksIt'] },
  ),
  ports: key(count(10, 55_536).optional(), 'How many ports each host connects from, TIME_WAIT included.', {
    see: LIMITS_PAGE,
    unusedIf: ['noRealNetwork'],
  }),
  switch: pluggedInto,
  link: externalLink,
  limits,
  retries: key(retries.optional(), '[Asks again](clients.md#retries) after a timeout or an error.'),
  hedge: key(
    quantity(MILLISECONDS, '1us', '1000h').optional(),
    'After so long with no answer, [sends a second copy](clients.md#hedging) and takes the first answer.',
    { unusedIf: ['attemptEndsFirst'] },
  ),
}).resolve(({ hedge, ...rest }) => ({ ...rest, ...(hedge !== undefined && { hedgeMs: hedge }) }));

export const dispatcher = section({
  cpuSpeed,
  cores,
  queue: { ...queue, unusedIf: ['modelLacksIt', 'nothingWaits'] },
  internalLink: { ...internalLink, unusedIf: ['nothingIsPassedOn', 'talksOverSan', 'modelLacksIt'] },
  limits,
});

/** With no proxy named, the key has no effect, and takes any proxy's algorithms. */
function balanceOf(proxyName?: string): Key<Field<string>> {
  const chosen = Object.entries<ProxyKind>(proxies).filter(([name]) => name === (proxyName ?? name));
  const balances = [...new Set(chosen.flatMap(([, proxy]) => proxy.balances))];
  return key(choice(balances).prefault(balances[0]), "The proxy's algorithm.", {
    see: PROXIES_PAGE,
    unusedIf: ['noStockProxy'],
  });
}

export const frontend = dependingOnKey('proxy', Object.keys(proxies), (proxyName) =>
  section({
    count: key(
      count(1, MOST_FRONTENDS).optional(),
      '[Front-ends](architectures.md#several-front-ends) that share the clients. Each decides alone.',
      { byDefault: '`1`', unusedIf: ['noFrontend'] },
    ),
    cpuSpeed: { ...cpuSpeed, unusedIf: ['proxyHasNoSpeed', 'nativeHardware', 'noFrontend'] },
    cores: { ...cores, unusedIf: ['proxyIsNotModelled', 'nativeHardware', 'noFrontend'] },
    queue: { ...queue, unusedIf: ['proxyDecides', 'noFrontend', 'nothingWaits'] },
    internalLink: { ...internalLink, unusedIf: ['noFrontend', 'nothingIsPassedOn', 'relaysOverSan'] },
    limits: { ...limits, unusedIf: ['noFrontend'] },
    headTimeout: key(
      quantity(MILLISECONDS, '10ms', '1h').prefault('10s'),
      "How long a client has to send a request's head, and to close after the last reply. It holds for back-ends that accept, too.",
      { unusedIf: ['commandDecides', 'noRealClients'] },
    ),
    forwarder: key(
      choice(['userspace', 'kernel']).prefault('userspace'),
      "What [sends on a client's packets](how-it-works.md#the-two-forwarders) after handoff: `userspace` or `kernel`. It holds for back-ends that accept, too. What the kernel forwards does not count towards the accepting host's `limits.cpu`, and a warning says so.",
      { unusedIf: ['noHandoff', 'noRealNetwork'] },
    ),
    link: { ...externalLink, unusedIf: ['noFrontend'] },
    standby: key(flag().prefault(false), 'Adds [a second front-end](faults.md#a-standby).', {
      unusedIf: ['noFrontend'],
    }),
    proxy: key(nameIn(proxies).optional(), 'A stock proxy as the front-end.', { see: PROXIES_PAGE }),
    balance: balanceOf(proxyName),
    command: key(text().optional(), 'A shell command as the front-end. It gets `$SERVICE` and `$BACKENDS`.', {
      see: PROXIES_PAGE,
    }),
  }).resolve(({ count, headTimeout, forwarder, standby, proxy, balance, command, ...rest }, refuse) => {
    if (proxy && command) refuse(undefined, 'it has proxy and command. Keep one.');
    const own = command === undefined ? undefined : { name: 'command' as const, command, folder: '.' };
    return {
      ...rest,
      headTimeoutMs: headTimeout,
      /** Present if another program does the front-end's work. */
      proxy: proxy ? { name: proxy, balance } : own,
      ...(standby && { standby: true as const }),
      ...(forwarder === 'kernel' && { forwarder }),
      ...(count !== undefined && count > 1 && { count }),
    };
  }),
);

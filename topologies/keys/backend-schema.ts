import { z } from 'zod';
import { replacementKinds } from '../../policies/registry.ts';
import { profileOf, profiles } from '../hardware/profiles.ts';
import { architectureOf } from '../parts/architectures.ts';
import { DEFAULT_SERVER, namedServers, type ServerName } from '../parts/servers.ts';
import { optionsOf, type Topology } from '../topology.ts';
import { region, scaleOf } from './cache-schema.ts';
import {
  choice,
  count,
  depending,
  flag,
  key,
  type More,
  nameIn,
  namesIn,
  number,
  quantity,
  section,
  text,
} from './fields.ts';
import { cores, coresIn, cpuSpeed, limits } from './host-schema.ts';
import { externalLink, internalLink } from './link-schema.ts';
import { LIMITS_PAGE, processes } from './monitor-schema.ts';
import { replacement } from './replacement-schema.ts';
import { disk, storage } from './storage-schema.ts';
import { BYTES, MILLISECONDS, SHARE } from './units.ts';

const memory = quantity(BYTES, '0B', '1000000GB');
const serverLimit: More = { see: LIMITS_PAGE, unusedIf: ['noRealServer'] };

const spell = quantity(MILLISECONDS, '1ms', '1000h');
const neighbour = section({
  takes: key(quantity(SHARE, '0%', '99%').prefault('50%'), 'Its share of each core while it is there.'),
  stays: key(spell.prefault('1s'), 'The mean length of a visit.'),
  away: key(spell.prefault('1s'), 'The mean time between visits.'),
}).resolve(({ takes, stays, away }) => ({ takes, staysMs: stays, awayMs: away }));

const group = section({
  count: key(count(1, 10_000).prefault(4), 'Back-end hosts.'),
  server: key(
    nameIn(namedServers).prefault(DEFAULT_SERVER),
    `[Servers](architectures.md#servers): ${namesIn(namedServers)}.`,
    { unusedIf: ['serverIsOwn', 'cachesAreBuiltIn', 'serversAreAlike'] },
  ),
  command: key(text().optional(), 'A shell command that starts [your own server](own-server.md) on `$PORT`.'),
  image: key(text().optional(), 'The same from a Docker image, with `--runtime docker`.'),
  weight: key(
    number({ least: 0.01, most: 100 }).prefault(1),
    'From 0.01 to 100. Its share of the targets, for the [policies that take weights](policies.md).',
    { unusedIf: ['policyIgnoresWeights'] },
  ),
  gms: key(
    flag().prefault(false),
    'Pools the caches in [global memory](simulator.md#idealisations). Simulator only.',
  ),
  storage,
  disk,
  cache: key(memory.optional(), "Each node's memory cache.", {
    byDefault: Object.entries(profiles)
      .map(([name, { cache }]) => `\`${cache}\` with \`${name}\``)
      .join('; '),
    unusedIf: ['nativeStorage', 'nothingIsCacheable'],
  }),
  totalCache: key(
    memory.optional(),
    "In place of `cache`: the group's caches together, times any `workload.scale`.",
    {
      unusedIf: ['nativeStorage', 'nothingIsCacheable'],
    },
  ),
  replacement: key(
    replacement.optional(),
    `[What is evicted](replacement.md): ${namesIn(replacementKinds)}.`,
    {
      byDefault: '`gds` (Greedy-Dual-Size); `lru` with caches',
      unusedIf: ['storageIsReal', 'nativeStorage', 'nothingIsCacheable', 'modelIsIdeal'],
    },
  ),
  largestCached: key(memory.optional(), 'Larger files are never cached.', {
    byDefault: "the cache's size; `500KB` with `lru`; under a tenth of the cache with `s3-fifo`",
    unusedIf: ['storageIsReal', 'nativeStorage', 'nothingIsCacheable', 'modelIsIdeal'],
  }),
  cpuSpeed,
  cores,
  scheduling: key(
    choice(['fifo', 'shared']).optional(),
    'How the cores take work: `fifo` (first come, first served) or `shared` (processor sharing).',
    { byDefault: '`fifo`', unusedIf: ['nativeHardware'] },
  ),
  neighbour: key(
    neighbour.optional(),
    'A [noisy neighbour](servers.md#a-noisy-neighbour) that comes and goes.',
    {
      unusedIf: ['nativeHardware', 'backendCpuIsFree'],
    },
  ),
  disks: key(count(1, 1000).prefault(1), 'Files are striped over them by popularity.', {
    unusedIf: ['cachesHaveNoDisk', 'storageIsReal', 'nativeStorage', 'nothingIsCacheable'],
  }),
  diskDepth: key(count(1, 65_536).optional(), 'How many reads a disk [serves at once](servers.md#disks).', {
    byDefault: "the profile's",
    unusedIf: ['cachesHaveNoDisk', 'storageIsReal', 'nativeStorage', 'nothingIsCacheable'],
  }),
  link: { ...externalLink, unusedIf: ['repliesAreRelayed'] },
  internalLink: {
    ...internalLink,
    unusedIf: ['nothingIsPassedOn', 'relaysOverSan', 'modelLacksHandoffLink'],
  },
  docroot: key(text().optional(), "A folder to serve as well, under its files' own names.", {
    byDefault: 'a one-line page',
    unusedIf: ['noRealClients'],
  }),
  accessLog: key(flag().optional(), 'Apache or nginx logs to `/run/batonnet/HOST/access.log`, for `exec`.', {
    byDefault: '`false`',
    unusedIf: ['noRealClients'],
  }),
  region,
  processes: key(processes.optional(), 'Runs prefork Apache, with these limits.', serverLimit),
  sockets: key(
    count(10, 10_000_000).optional(),
    'With this many TCP sockets, TIME_WAIT included, the host drops new connections.',
    serverLimit,
  ),
  backlog: key(
    count(1, 65_535).optional(),
    'With this many waiting, the host drops new connections.',
    serverLimit,
  ),
  limits,
}).resolve((written, refuse) => {
  if (written.cache !== undefined && written.totalCache !== undefined)
    refuse('totalCache', 'the group has cache too. Keep one.');
  return written;
});

/** The `backends` key. */
export const backends = depending([{}, []], (value) =>
  Array.isArray(value)
    ? z.array(group).min(1, 'the list is empty. Give at least one group of back-ends.')
    : group.transform((only) => [only]),
);

/** Fills in the defaults that depend on keys outside the group. */
export function resolveGroup(
  {
    cache,
    totalCache,
    largestCached,
    replacement: given,
    cores,
    scheduling,
    diskDepth,
    command,
    image,
    storage,
    disk,
    ...rest
  }: z.output<typeof group>,
  topology: Pick<Topology, 'hardware' | 'policy' | 'architecture' | 'workload'>,
) {
  const shareBytes = totalCache && Math.floor((totalCache * scaleOf(topology.workload)) / rest.count);
  const cacheBytes = cache ?? shareBytes ?? memory.parse(profileOf(topology.hardware.base).cache);
  // The paper on duplicated hash routing has plain LRU.
  const isCache = architectureOf(topology).hasOrigin;
  // The simulator takes Linux's page cache for an LRU cache that keeps any file.
  const isReal = storage === 'real';
  const { name, module } = (isReal ? undefined : given) ?? { name: isCache || isReal ? 'lru' : 'gds' };
  const kind = module ? undefined : replacementKinds[name];
  const largestBytes = largestCached ?? kind?.largestCachedBytes?.(cacheBytes, isCache) ?? cacheBytes;
  const depth = diskDepth ?? profileOf(topology.hardware.base).diskDepth;
  // PRESS serves large files, but does not cache them.
  const { largeFile = Infinity } = optionsOf(topology);
  const own = (command ?? image) === undefined ? undefined : { command, image, folder: '.' };
  const server: ServerName = own ? 'own' : isCache ? DEFAULT_SERVER : rest.server;
  return {
    ...rest,
    server,
    ...(own && { own, cpuSpeed: 1, neighbour: undefined }),
    replacement: name,
    ...(module && { replacementModule: module }),
    cacheBytes,
    largestCachedBytes: isReal ? cacheBytes : Math.min(largestBytes, Math.ceil(largeFile) - 1),
    ...coresIn({ cores }, topology),
    ...(scheduling === 'shared' && { scheduling }),
    ...(depth > 1 && !isReal && { diskDepth: depth }),
    ...(isReal && { storage, disk, disks: 1 }),
  };
}

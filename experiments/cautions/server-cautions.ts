import { countOf, formatBytes, formatPercent } from '../../common/numbers.ts';
import type { Measurement } from '../../reports/results.ts';
import { backendName } from '../../topologies/hosts.ts';
import { architectureOf } from '../../topologies/parts/architectures.ts';
import {
  backendsOf,
  hasOwnServer,
  hasRealStorage,
  relays,
  type Topology,
  usedByPolicy,
} from '../../topologies/topology.ts';

/** How far a real cache's mean size may be from `cache` without a warning. */
const MOST_CACHE_DIFFERENCE = 0.1;
/** Of the bytes that miss. Some share a read, and some are partly cached, so not all are read. */
const LEAST_MISSES_READ = 0.25;

/** About the user's own server, and about real storage. */
export function serverCautions(result: Measurement, topology: Topology): string[] {
  if (result.engine !== 'emulate') return [];
  return [wrongFiles, fullListenQueue, unusedDisk, otherCacheSize, unseenByPeers].flatMap((check) =>
    check(result, topology),
  );
}

function wrongFiles({ corrupt, errorCauses }: Measurement, topology: Topology): string[] {
  if (!hasOwnServer(topology)) return [];
  if (topology.workload!.urls === 'logged')
    return 'status 404' in errorCauses
      ? [
          "Clients ask for the log's own URLs, and Batonnet makes no files for those. Your server must answer them, or backends.docroot must hold the site.",
        ]
      : [];
  if (corrupt > 0)
    return [
      "Clients compare each reply with Batonnet's own file. If your server makes its own replies, set workload.check to status.",
    ];
  return 'status 404' in errorCauses
    ? [
        'Clients ask for /_batonnet/0, /_batonnet/1 and so on. Have your server answer those, as one that serves $DOCROOT does if there is no backends.docroot. Or set workload.urls to logged.',
      ]
    : [];
}

function fullListenQueue({ listenOverflows = 0 }: Measurement): string[] {
  if (listenOverflows === 0) return [];
  return [
    `Your server's listen queue was full ${countOf(listenOverflows, 'time')}, and each time TCP waited a second or more to try again. ` +
      'Raise its backlog, or lower clients.connections.',
  ];
}

/** The agent counts a miss from the request alone, whatever the user's own server then does. */
function unusedDisk({ byteHitRatio, diskReadRatio = 0 }: Measurement, { backends }: Topology): string[] {
  if (!backends.some(({ own, storage }) => own && storage)) return [];
  if (typeof byteHitRatio !== 'number')
    return [
      'No request named a file in $DOCROOT, so no hits were counted. Only what your server reads there is on the throttled disk.',
    ];
  if (diskReadRatio >= LEAST_MISSES_READ * (1 - byteHitRatio)) return [];
  return [
    `The hit ratio is of the page cache, and says little here: ${formatPercent(1 - byteHitRatio)} of the bytes asked for were not in it, but only ${formatPercent(diskReadRatio)} came from the disk. ` +
      'Your server may have a cache of its own, or may not read its files from $DOCROOT.',
  ];
}

/** A cache that was never full had room for all that was asked of it, so its size made no difference. */
function otherCacheSize({ hosts }: Measurement, topology: Topology): string[] {
  const texts = backendsOf(topology).flatMap(({ cacheBytes }, node) => {
    const { name, realCacheBytes, timesCacheFull } = hosts.find((host) => host.name === backendName(node))!;
    if (!timesCacheFull || Math.abs(realCacheBytes! / cacheBytes - 1) <= MOST_CACHE_DIFFERENCE) return [];
    const remedy = realCacheBytes! < cacheBytes ? ' If it was still filling, warm up for longer.' : '';
    return `The page cache of ${name} held ${formatBytes(realCacheBytes!)} on average, and backends.cache is ${formatBytes(cacheBytes)}.${remedy}`;
  });
  return texts.length > 1
    ? [`${texts[0]} It was as far off on ${countOf(texts.length - 1, 'other back-end')}.`]
    : texts;
}

function unseenByPeers(_: Measurement, topology: Topology): string[] {
  const uses = usedByPolicy(topology);
  const hasStockServer = topology.backends.some(({ own, storage }) => storage && !own);
  return [
    uses.includes('server sets') &&
      (hasRealStorage(topology) || hasOwnServer(topology)) &&
      `${topology.policy.name} does not hear what a real cache evicts, so it takes a node to have every file that it has served.`,
    hasStockServer &&
      uses.includes('loads') &&
      architectureOf(topology).everyNodeDecides &&
      relays(topology) &&
      "A relayed request does not count in its server's load while it waits for a real disk. Use mechanism: handoff.",
  ].filter((text) => text !== false);
}

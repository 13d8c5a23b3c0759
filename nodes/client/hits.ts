import { backendsIn } from '../../topologies/hosts.ts';
import { backendsOf } from '../../topologies/topology.ts';
import type { Context } from '../host/program.ts';
import { saysHit } from '../http/cache-status.ts';
import { fieldOf, type ReplyHead } from '../http/head.ts';
import { mapFile } from '../native/shared-memory.ts';
import { type Asked, HitLog } from '../protocol/hit-log.ts';
import { CACHE_HEADER, CACHE_VERDICTS, hitLogFile, SERVED_BY_HEADER } from '../protocol/layout.ts';

/** Says whether a reply that has just begun is of a hit, if that can be known. */
export type HitFinder = (head: ReplyHead, asked: Asked) => boolean | undefined;

export function hitFinderFor({ topology, hosts }: Context): HitFinder {
  if (topology.origin) return (head) => fieldOf(head, CACHE_HEADER.toLowerCase()) !== CACHE_VERDICTS.origin;
  const groups = backendsOf(topology);
  const logs = new Map(
    backendsIn(hosts)
      .filter(({ index }) => topology.hardware.costs ?? groups[index].storage)
      .map(({ name }) => [name, new HitLog(mapFile(hitLogFile(name)))]),
  );
  return (head, asked) => {
    const log = logs.get(fieldOf(head, SERVED_BY_HEADER.toLowerCase()) ?? '');
    if (log === undefined) return saysHit(head);
    return head.status === 200 ? log.claim(asked) : undefined;
  };
}
